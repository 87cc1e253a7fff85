package org.chirpgate.internal.receive;

import java.util.List;
import java.util.function.IntConsumer;
import org.chirpgate.internal.kernels.Kernels;

/** For devices: takes all channels through each stage of a round together, so that they share their launches. */
final class LockstepDrive implements Drive {
    private final Kernels kernels;
    private final List<ChannelReceiver> receivers;
    private final Round round;
    private final IntConsumer processChannel = this::process;
    private long finished;
    private long frameNanos;

    /** Every round must be this one. */
    LockstepDrive(Kernels kernels, List<ChannelReceiver> receivers, Round round) {
        this.kernels = kernels;
        this.receivers = receivers;
        this.round = round;
    }

    @Override
    public void start(long number) {
        for (int i = 0; i < receivers.size(); i++) {
            receivers.get(i).updateFilter();
        }
        kernels.ingest(round.batches());
        long began = System.nanoTime();
        kernels.forEachChannel(processChannel);
        frameNanos += System.nanoTime() - began;
        finished = number + 1;
    }

    private void process(int channel) {
        receivers.get(channel).process(round);
    }

    @Override
    public long finished() {
        return finished;
    }

    @Override
    public long frameNanos() {
        return frameNanos;
    }
}

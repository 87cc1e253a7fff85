package org.chirpgate.internal.receive;

import java.util.List;
import java.util.function.LongFunction;
import org.chirpgate.internal.kernels.Backlog;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.Steps;
import org.chirpgate.internal.kernels.Stopwatch;
import org.chirpgate.internal.kernels.Workers;

/**
 * For the CPU: the caller and any idle threads split a round's blocks while their bytes are in the cache, and the caller goes back for more samples.
 * Meanwhile the other threads take each channel through all later stages, at its own pace.
 */
final class FlowDrive implements Drive {
    private final Steps steps;
    private final Workers workers;
    private final List<ChannelReceiver> receivers;
    private final LongFunction<Round> rounds;
    private final Backlog backlog;
    private final Stopwatch frames;
    private final Workers.Task splitTask = this::split;
    private List<Batch> splitting = List.of();

    FlowDrive(Steps steps, Workers workers, List<ChannelReceiver> receivers, LongFunction<Round> rounds) {
        this.steps = steps;
        this.workers = workers;
        this.receivers = receivers;
        this.rounds = rounds;
        frames = new Stopwatch(workers.threads());
        backlog = new Backlog(workers, receivers.size(), this::advance);
    }

    @Override
    public void start(long number) {
        splitting = rounds.apply(number).batches();
        workers.run(Batch.blocksOf(splitting), splitTask);
        backlog.publish();
    }

    private void split(int index, int worker) {
        steps.split(splitting, index, worker);
    }

    private void advance(int channel, long number, int worker) {
        ChannelReceiver receiver = receivers.get(channel);
        Round round = rounds.apply(number);
        receiver.updateFilter();
        steps.advance(channel, receiver.batchOf(round), worker);
        long began = System.nanoTime();
        receiver.process(round);
        frames.add(worker, began);
    }

    @Override
    public long finished() {
        return backlog.finished();
    }

    @Override
    public void await(long count) {
        backlog.await(count);
    }

    @Override
    public void settle() {
        backlog.settle();
    }

    @Override
    public long frameNanos() {
        return frames.nanos();
    }
}

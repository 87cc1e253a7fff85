package org.chirpgate.internal.live;

import java.io.IOException;
import java.util.List;
import java.util.function.BiConsumer;
import org.chirpgate.internal.radio.SampleBlock;

/** Moves samples from the radios' queues into the receiver, a round at a time. */
final class ReceiverFeeder {
    /** The most air that a radio has in one round, so that a backlog holds up neither the others nor a stop. */
    private static final double ROUND_AIR_SECONDS = 0.25;

    private final List<LiveRadio> radios;
    private final RadioSink receiver;
    private final BiConsumer<LiveRadio, SampleBlock> watcher;

    /** The watcher sees each block before the receiver does. */
    ReceiverFeeder(List<LiveRadio> radios, RadioSink receiver, BiConsumer<LiveRadio, SampleBlock> watcher) {
        this.radios = radios;
        this.receiver = receiver;
        this.watcher = watcher;
    }

    /** Runs one round, and returns whether any radio had more waiting than the round could take. */
    boolean round() {
        boolean behind = false;
        for (LiveRadio radio : radios) {
            behind |= serve(radio);
        }
        receiver.flush();
        return behind;
    }

    /** Returns whether every source has ended, and all its samples have been taken. */
    boolean exhausted() {
        return radios.stream().allMatch(radio -> radio.queue().exhausted());
    }

    /** Throws if a file or pipe has failed before its end. */
    void requireCleanEnds() throws IOException {
        for (LiveRadio radio : radios) {
            if (radio.queue().exhausted() && !radio.queue().problem().isEmpty()) {
                throw new IOException(
                        radio.queue().name() + ": " + radio.queue().problem());
            }
        }
    }

    private boolean serve(LiveRadio radio) {
        int waiting = radio.queue().backlog();
        if (waiting == 0 && (radio.queue().isDown() || radio.stalls())) {
            interrupt(radio);
        }
        for (double airSeconds = 0; waiting > 0 && airSeconds < ROUND_AIR_SECONDS; waiting--) {
            SampleBlock block = radio.queue().poll();
            if (block != null) {
                airSeconds += take(radio, block);
                radio.queue().recycle(block);
            }
        }
        return waiting > 0;
    }

    private double take(LiveRadio radio, SampleBlock block) {
        if (block.restarts()) {
            interrupt(radio);
        }
        if (!block.tuning().equals(radio.tuning())) {
            if (radio.hasLeft(block)) {
                return 0;
            }
            receiver.reconfigure(List.of(radio), () -> radio.configure(radio.setup(), block.tuning()));
        }
        double airSeconds = radio.advance(block);
        watcher.accept(radio, block);
        receiver.push(radio, block);
        return airSeconds;
    }

    private void interrupt(LiveRadio radio) {
        if (radio.interrupt()) {
            receiver.drain(radio);
        }
    }
}

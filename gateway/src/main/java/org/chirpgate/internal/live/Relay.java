package org.chirpgate.internal.live;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.radio.SampleBlock;
import org.chirpgate.internal.status.RadioStatus;

/** A gateway's radios and clock without its receiver. It hands on their samples, for another machine to decode. */
public final class Relay {
    /**
     * A run of a radio's samples, which is valid until the call that it is given to returns.
     *
     * @param missingBefore the samples lost since the radio's previous block
     * @param counterSeconds the gateway's time of the first sample
     * @param time the wall time of that sample
     */
    public record Block(
            int radio,
            RadioDescription band,
            double rssiOffsetDb,
            long missingBefore,
            double counterSeconds,
            Instant time,
            ByteBuffer samples) {}

    /** Where the samples go. It must not block. */
    public interface Outlet {
        void accept(Block block);

        /** Notes that a radio's next block, if there is one, will not follow on from the last. */
        void end(int radio);
    }

    /** Is asked before each round. */
    @FunctionalInterface
    public interface Supervisor {
        boolean goesOn() throws IOException;
    }

    private final List<LiveRadio> radios = new ArrayList<>();

    public Relay(List<RadioSetup> setups) throws IOException {
        GatewayClock clock = new GatewayClock();
        for (RadioSetup setup : setups) {
            radios.add(new LiveRadio(radios.size(), setup, clock));
        }
    }

    /**
     * Runs until every source has ended or the supervisor says so.
     *
     * @throws IOException if a port or a file cannot be opened, or a file or pipe failed before its end
     */
    public void run(Outlet outlet, Supervisor supervisor) throws IOException {
        radios.forEach(radio -> radio.configure(radio.setup(), radio.tuning()));
        ReceiverFeeder feeder = new ReceiverFeeder(radios, new Sink(outlet), (radio, block) -> {});
        Sources sources = Sources.open(radios.stream().map(LiveRadio::feed).toList());
        try {
            while (!feeder.exhausted() && supervisor.goesOn()) {
                if (!feeder.round()) {
                    LockSupport.parkNanos(Gateway.ROUND.toNanos());
                }
            }
        } finally {
            sources.close();
        }
        boolean behind = true;
        while (behind) {
            behind = feeder.round();
        }
        radios.forEach(radio -> outlet.end(radio.index()));
        feeder.requireCleanEnds();
    }

    /** Is safe on any thread. */
    public List<RadioStatus> status() {
        return radios.stream().map(LiveRadio::status).toList();
    }

    private record Sink(Outlet outlet) implements RadioSink {
        @Override
        public void reconfigure(List<LiveRadio> changing, Runnable change) {
            for (LiveRadio radio : changing) {
                drain(radio);
                radio.rebase();
            }
            change.run();
        }

        @Override
        public void push(LiveRadio radio, SampleBlock block) {
            RadioDescription band = radio.radio();
            if (band != null) {
                int samples = block.bytes().remaining() / band.bytesPerSample();
                double seconds = radio.seconds() - samples / band.sampleRateHz();
                outlet.accept(new Block(
                        radio.index(),
                        band,
                        radio.setup().rssiOffsetDb(),
                        block.missingBefore(),
                        seconds,
                        radio.wallTime(seconds),
                        block.bytes()));
            }
        }

        @Override
        public void drain(LiveRadio radio) {
            outlet.end(radio.index());
        }

        @Override
        public void flush() {}
    }
}

package org.chirpgate.internal.receive;

import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.chirpgate.AnyChannel;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.kernels.Placement;
import org.chirpgate.internal.lora.Techniques;
import org.chirpgate.internal.simulate.Air;

/**
 * Times a whole receiver on noise, for {@code auto}: so the host's share of a device's work counts too. Frames would
 * cost the same on every back end.
 */
final class SpeedTrial {
    private static final double NOISE_RMS = 0.05;

    /** Played in a loop. It is prime, so that the noise does not repeat from symbol to symbol as a preamble does. */
    private static final int LOOP_SAMPLES = 1_000_003;

    /** A lap is this many chips of the widest channel: 2 s at 125 kHz, which is several full batches. */
    private static final int LAP_CHIPS = 1 << 18;

    /** Or this many samples of the fastest radio, if that is less. Batches of so fast a radio are shorter too. */
    private static final int MAX_LAP_SAMPLES = 1 << 25;

    /** Radios take turns this often in a lap, so that their samples share batches as live ones do. */
    private static final int PIECES = 64;

    /** The JIT speeds the CPU's kernels up in steps, which come less than this apart. */
    private static final long SETTLED_NANOS = 1_000_000_000L;

    /** A lap that takes over this share of the best one's time is no such step. */
    private static final double STEP_SHARE = 0.9;

    /** No lap begins later, but for the second: the first pays for whatever is done once. */
    private static final long MAX_NANOS = 4_000_000_000L;

    private SpeedTrial() {}

    /** Returns the nanoseconds that a second of air takes, by a clock that counts them. */
    static long nanosPerSecond(List<RadioDescription> radios, Placement placement, int threads, LongSupplier clock) {
        double seconds = lapSeconds(radios);
        Map<SampleFormat, ByteBuffer> loops = new EnumMap<>(SampleFormat.class);
        List<ByteBuffer> noise = radios.stream()
                .map(radio ->
                        loops.computeIfAbsent(radio.format(), SpeedTrial::noise).duplicate())
                .toList();
        try (Pipeline pipeline = new Pipeline(radios, placement::open, false, threads, Techniques.ALL, packet -> {})) {
            Runnable lap = () -> {
                for (int piece = 0; piece < PIECES; piece++) {
                    for (int index = 0; index < radios.size(); index++) {
                        RadioDescription radio = radios.get(index);
                        push(
                                pipeline,
                                index,
                                noise.get(index),
                                Math.round(seconds / PIECES * radio.sampleRateHz()) * radio.bytesPerSample());
                    }
                }
                pipeline.flush();
            };
            return (long) Math.ceil(fastest(lap, clock) / seconds);
        }
    }

    /** Runs laps until they stop getting faster, and returns the time of the best, which is at least 1. */
    static long fastest(Runnable lap, LongSupplier clock) {
        long start = clock.getAsLong();
        long now = start;
        long lastStep = start;
        long best = Long.MAX_VALUE;
        for (int laps = 0; laps < 2 || (now - lastStep < SETTLED_NANOS && now - start < MAX_NANOS); laps++) {
            long before = now;
            lap.run();
            now = clock.getAsLong();
            if (now - before < STEP_SHARE * best) {
                lastStep = now;
            }
            best = Math.min(best, now - before);
        }
        return Math.max(1, best);
    }

    private static ByteBuffer noise(SampleFormat format) {
        return new Air(1, 0, NOISE_RMS, List.of(), 1).next(LOOP_SAMPLES, format);
    }

    private static double lapSeconds(List<RadioDescription> radios) {
        double seconds = Double.MAX_VALUE;
        for (RadioDescription radio : radios) {
            seconds = Math.min(seconds, MAX_LAP_SAMPLES / radio.sampleRateHz() / radio.antennas());
            for (AnyChannel channel : radio.channels()) {
                seconds = Math.min(seconds, LAP_CHIPS / channel.bandwidthHz());
            }
        }
        return seconds;
    }

    /** Pushes the next bytes of a loop, whose position says where it has got to. */
    private static void push(Pipeline pipeline, int radio, ByteBuffer loop, long bytes) {
        for (long left = bytes; left > 0; ) {
            int count = (int) Math.min(left, loop.remaining());
            pipeline.push(radio, loop.slice(loop.position(), count));
            loop.position((loop.position() + count) % loop.limit());
            left -= count;
        }
    }
}

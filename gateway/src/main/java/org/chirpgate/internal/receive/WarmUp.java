package org.chirpgate.internal.receive;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.chirpgate.Channel;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.kernels.Backends;
import org.chirpgate.internal.lora.Techniques;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Transmission;

/**
 * Runs simulated frames through a receiver that is then thrown away, so that the JIT has compiled the whole path before
 * a live radio's first frame needs it within its deadline.
 */
public final class WarmUp {
    private static final double BANDWIDTH_HZ = 125e3;
    private static final double NOISE_RMS = 0.05;
    private static final int FRAMES = 12;
    private static final int REPEATS = 12;
    private static final int PUSH_BYTES = 1 << 13;

    /** For callers that know no radio's band yet. */
    private static final RadioDescription STAND_IN =
            new RadioDescription(2e6, 0, SampleFormat.CS16, List.of(Channel.of(100_000, BANDWIDTH_HZ)));

    private WarmUp() {}

    /** Warms up for radios like these, if any are known. It takes a second or two. */
    public static void run(List<RadioDescription> radios, BackendChoice backend, int threads) {
        if (radios.isEmpty()) {
            // No receiver has been built yet, and a wrong device should not wait for a radio to be noticed.
            Backends.requirePresent(backend);
            run(List.of(STAND_IN), backend, threads);
            return;
        }
        // A stand-in plan is nothing for auto to time. Whatever it picks, the frames and its fallback run on the CPU.
        BackendChoice fixed = backend.isAuto() ? BackendChoice.of(Backends.cpu().name()) : backend;
        List<Transmission> frames = frames();
        List<RadioDescription> small =
                radios.stream().map(WarmUp::smallLike).distinct().toList();

        try (Pipeline pipeline = new Pipeline(small, fixed, threads, Techniques.ALL, packet -> {})) {
            for (int index = 0; index < small.size(); index++) {
                RadioDescription radio = small.get(index);
                int samples = (int) (frames.getLast().endSeconds() * radio.sampleRateHz());
                ByteBuffer air = new Air(radio.sampleRateHz(), 0, NOISE_RMS, frames, 1).next(samples, radio.format());
                for (int repeat = 0; repeat < REPEATS; repeat++) {
                    for (int at = 0; at < air.limit(); at += PUSH_BYTES) {
                        pipeline.push(index, air.slice(at, Math.min(PUSH_BYTES, air.limit() - at)));
                        pipeline.flush();
                    }
                }
            }
        }
    }

    /** Keeps what chooses the code that runs: the format, and whether a block is a plain FFT. */
    private static RadioDescription smallLike(RadioDescription radio) {
        double ratio = radio.sampleRateHz() / radio.channels().getFirst().bandwidthHz();
        boolean powerOfTwo = ratio == Integer.highestOneBit((int) ratio);
        return new RadioDescription(
                powerOfTwo ? 250e3 : 240e3, 0, radio.format(), List.of(Channel.of(0, BANDWIDTH_HZ)));
    }

    /** Strong, weak and overlapping frames, so that the rarer paths run too. */
    private static List<Transmission> frames() {
        Random random = new Random(1);
        List<Transmission> frames = new ArrayList<>();
        double start = 0;
        for (int i = 0; i < FRAMES; i++) {
            int sf = i == FRAMES - 1 ? 11 : 7 + i % 3;
            byte[] payload = new byte[12];
            random.nextBytes(payload);
            frames.add(Transmission.of(sf, payload)
                    .channel(0, BANDWIDTH_HZ)
                    .startSeconds(start)
                    .snrDb(i % 2 == 0 ? 4 : 10 - 2.8 * sf)
                    .cfoHz(random.nextDouble(-15e3, 15e3))
                    .build());
            start += (frames.getLast().endSeconds() - start) * random.nextDouble(0.8, 1.2);
        }
        return frames;
    }
}

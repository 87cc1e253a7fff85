package org.chirpgate.internal.bench.speed;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.kernels.Signal;

/** Random symbols 3 dB above the noise, at one sample a chip: the input of every transform benchmark. */
record Symbols(int chips, int[] shifts, Signal samples) {
    /** Half a megabyte, which like a channel's newest samples is in the second-level cache and not in the first. */
    static final int SAMPLES = 1 << 16;

    static Symbols random(int sf, long seed) {
        int chips = 1 << sf;
        SplittableRandom random = new SplittableRandom(seed);
        int[] shifts = random.ints(SAMPLES / chips, 0, chips).toArray();
        Signal samples = Signal.polar(SAMPLES, 1, n -> Chirp.phase(chips, shifts[n / chips], n % chips));
        for (int n = 0; n < SAMPLES; n++) {
            samples.re()[n] += (float) random.nextGaussian(0, 0.5);
            samples.im()[n] += (float) random.nextGaussian(0, 0.5);
        }
        return new Symbols(chips, shifts, samples);
    }

    /** Throws unless these are the symbols that were sent. */
    void check(int[] read) {
        int wrong = Arrays.mismatch(shifts, read);
        if (wrong >= 0) {
            throw new IllegalStateException("symbol " + shifts[wrong] + " was read as " + read[wrong]);
        }
    }
}

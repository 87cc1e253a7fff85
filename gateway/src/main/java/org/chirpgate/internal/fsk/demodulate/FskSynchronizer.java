package org.chirpgate.internal.fsk.demodulate;

import org.chirpgate.internal.kernels.Signal;

/** Refines the search's rough lock, by fitting the known waveform of the {@link Pattern} to the samples. */
final class FskSynchronizer {
    /** Each pass leaves about a fifth of the error in timing, and moves the start by at most half a bit. */
    static final int PASSES = 2;

    /** In radians a bit: 8 kHz, which is over three times the search's error at an Eb/N0 of 8 dB. */
    private static final double SPAN = 1;

    /** An eighth of the width of the pattern's spectral line, which leaves at most 0.2 rad at the pattern's ends. */
    private static final double RESOLUTION = 2 * Math.PI / Pattern.BITS / 8;

    private static final double MIDDLE = (Pattern.BITS - 1) / 2.0;

    private final BitFilter filter = new BitFilter();

    /** Each bit's amplitude with the modulation taken off, which leaves what is wrong with the carrier. */
    private final Signal amplitudes = Signal.zeros(Pattern.BITS);

    /** Those amplitudes summed at one frequency, for the ones and for the zeros. */
    private final Signal sums = Signal.zeros(2);

    FskLock refine(Signal samples, FskLock rough) {
        FskLock lock = rough;
        for (int pass = 0; pass < PASSES; pass++) {
            lock = pass(samples, lock);
        }
        return lock;
    }

    private FskLock pass(Signal samples, FskLock lock) {
        Pattern pattern = lock.pattern();
        for (int bit = 0; bit < Pattern.BITS; bit++) {
            double radians = bit * (lock.radiansPerBit() + Math.PI);
            filter.load(samples, lock.start() + bit * BitFilter.SAMPLES, radians, lock.radiansPerBit());
            amplitudes.re()[bit] = (float) filter.re(pattern.triple(bit));
            amplitudes.im()[bit] = (float) filter.im(pattern.triple(bit));
        }
        double error = frequencyError(pattern);
        power(pattern, error);
        double low = Math.atan2(sums.im()[0], sums.re()[0]);
        // A bit that is taken late has turned on: a one forwards and a zero backwards, by half a cycle a bit.
        double apart = Math.IEEEremainder(Math.atan2(sums.im()[1], sums.re()[1]) - low, 2 * Math.PI);
        double lateBits = apart / (2 * Math.PI);
        double radiansPerBit = lock.radiansPerBit() + error;
        return new FskLock(
                pattern,
                lock.start() - lateBits * BitFilter.SAMPLES,
                low + apart / 2 - error * (MIDDLE + 0.5) - lateBits * radiansPerBit,
                radiansPerBit);
    }

    private double frequencyError(Pattern pattern) {
        double best = 0;
        double bestPower = 0;
        for (double error = -SPAN; error <= SPAN; error += RESOLUTION) {
            double power = power(pattern, error);
            if (power > bestPower) {
                bestPower = power;
                best = error;
            }
        }
        return best;
    }

    /** Fills in the {@link #sums} for a frequency, with the phase of the pattern's middle, and returns their total's power. */
    private double power(Pattern pattern, double radiansPerBit) {
        Oscillator carrier = new Oscillator(-radiansPerBit * MIDDLE, radiansPerBit);
        sums.re()[0] = sums.re()[1] = sums.im()[0] = sums.im()[1] = 0;
        for (int bit = 0; bit < Pattern.BITS; bit++, carrier.step()) {
            sums.re()[pattern.bit(bit)] += (float) carrier.mixRe(amplitudes, bit);
            sums.im()[pattern.bit(bit)] += (float) carrier.mixIm(amplitudes, bit);
        }
        double x = sums.re()[0] + sums.re()[1];
        double y = sums.im()[0] + sums.im()[1];
        return x * x + y * y;
    }
}

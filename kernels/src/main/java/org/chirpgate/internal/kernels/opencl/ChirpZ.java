package org.chirpgate.internal.kernels.opencl;

import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Signal;

/**
 * Bluestein's tables for the spectrum of a block whose length is not a power of two.
 *
 * <p>Multiply the block's samples by {@code before} and pad them to {@code size}. Take the FFT, multiply by {@code
 * kernel}, and take the unscaled inverse FFT. Output {@code j}, times {@code after[j]}, is bin {@code k = firstBin + j}
 * with time counted from the block's first sample. A last turn by {@code -k (firstSample - blockTime) / period} cycles
 * counts it from the block's start.
 *
 * @param size of the FFTs: a power of two
 */
record ChirpZ(int size, Signal before, Signal kernel, Signal after) {
    /** Builds the tables of a bank. */
    static ChirpZ of(BankPlan bank) {
        int samples = bank.blockSamples();
        int size = Integer.highestOneBit(samples + bank.bins() - 2) * 2;
        double period = bank.period();
        Signal before = Signal.polar(samples, 1, n -> -n * (n / 2.0 + bank.firstBin()) / period);
        Signal after = Signal.polar(bank.bins(), 1 / period, j -> -(j / 2.0) * j / period);
        Signal kernel = Signal.polar(size, 1.0 / size, i -> {
            double lag = i < bank.bins() ? i : i - size;
            return lag * lag / (2 * period);
        });
        return new ChirpZ(size, before, kernel.spectrum(), after);
    }
}

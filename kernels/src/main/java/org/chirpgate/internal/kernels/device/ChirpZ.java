package org.chirpgate.internal.kernels.device;

import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Signal;

/**
 * Bluestein's tables for the spectrum of a block whose length is not a power of two.
 *
 * <p>Multiply the block's samples by {@code before} and pad them to {@code size}. Take the FFT, multiply by {@code
 * chirp}, and take the unscaled inverse FFT. Output {@code j}, times {@code after[j]}, is bin {@code k = firstBin + j}
 * with time counted from the block's first sample. A last turn by {@code -k (firstSample - blockTime) / period} cycles
 * counts it from the block's start.
 */
record ChirpZ(BankPlan bank) {
    /** Returns the size of the FFTs: a power of two. */
    int size() {
        return Integer.highestOneBit(bank.blockSamples() + bank.bins() - 2) * 2;
    }

    Signal before() {
        return Signal.polar(bank.blockSamples(), 1, n -> -n * (n / 2.0 + bank.firstBin()) / bank.period());
    }

    Signal chirp() {
        int size = size();
        Signal lags = Signal.polar(size, 1.0 / size, i -> {
            double lag = i < bank.bins() ? i : i - size;
            return lag * lag / (2 * bank.period());
        });
        return lags.spectrum();
    }

    Signal after() {
        return Signal.polar(bank.bins(), 1 / bank.period(), j -> -(j / 2.0) * j / bank.period());
    }
}

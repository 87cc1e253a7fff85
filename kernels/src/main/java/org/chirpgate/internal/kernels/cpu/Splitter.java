package org.chirpgate.internal.kernels.cpu;

import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Segment;
import org.chirpgate.internal.kernels.Signal;

/** One thread's means to transform a block of one bank, and split its bins among the channels. */
public final class Splitter {
    private final Arithmetic math;
    private final BlockSpectrum transform;

    /** For each of the bank's channels, where its lowest bin lies in the spectrum. */
    private final int[] lowestBins;

    private final Signal spectrum;
    private final Aligned scratch;
    private long block;

    public Splitter(Arithmetic math, BankPlan bank) {
        this(math, new BlockSpectrum(bank, math.lanes()));
        JitPrimer.prime(math, bank);
    }

    Splitter(Arithmetic math, BlockSpectrum transform) {
        this.math = math;
        this.transform = transform;
        lowestBins = transform.bank().channels().stream()
                .mapToInt(transform::indexOf)
                .toArray();
        spectrum = Aligned.zeros(transform.length()).signal();
        scratch = Aligned.zeros(transform.scratchLength());
    }

    /** Takes the spectrum of one of a segment's blocks, for the other methods to read. */
    public void transform(Segment segment, long number) {
        block = number;
        transform.compute(math, segment, block, scratch, spectrum);
    }

    /** Writes the powers of the {@code 2C} bins of one of the bank's channels, before its filter. */
    public void binPowers(int indexInBank, float[] powers) {
        math.power(spectrum, lowestBins[indexInBank], powers.length, powers, 0);
    }

    void storeBins(int indexInBank, SampleRing ring) {
        ring.storeBins(block, spectrum, lowestBins[indexInBank], math);
    }
}

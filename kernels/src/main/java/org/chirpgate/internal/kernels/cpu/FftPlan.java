package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.RADIX;

import java.util.Arrays;

/** The tables of a {@link VectorFft} of one size, which all threads share. */
final class FftPlan {
    static final Tables<FftPlan> PLANS = new Tables<>(order -> new FftPlan(1 << order));

    /**
     * A pass between the first and the last.
     *
     * @param stride the values from one leg to the next
     * @param twiddles for each run, and each of its legs but the first
     */
    record Pass(int radix, int stride, float[] twiddles) {}

    final Pass[] middle;
    final float[] lastTwiddles;

    /** Where in the work space the last pass finds its runs: the passes in place leave their digits reversed. */
    final int[] order;

    private FftPlan(int size) {
        int runs = size / (RADIX * LANES);
        int bits = Integer.numberOfTrailingZeros(runs);
        middle = new Pass[(bits + 1) / 2];
        // For each run, the bin that its first lane is on the way to, as far as the passes before have told bins apart.
        int[] bins = {0};
        for (int pass = 0; pass < middle.length; pass++) {
            int radix = pass == 0 && bits % 2 == 1 ? 2 : 4;
            int[] before = bins;
            int stride = size / before.length / radix;
            int samples = stride / LANES;
            middle[pass] = new Pass(
                    radix,
                    stride,
                    Lanes.twiddles(
                            before.length * (radix - 1),
                            (vector, lane) -> -(1.0 + vector % (radix - 1))
                                    * samples
                                    * (before[vector / (radix - 1)] + lane)
                                    / size));
            bins = new int[radix * before.length];
            Arrays.setAll(bins, run -> before[run / radix] + run % radix * before.length * LANES);
        }
        order = new int[runs];
        for (int run = 0; run < runs; run++) {
            order[bins[run] / LANES] = 2 * RADIX * LANES * run;
        }
        lastTwiddles = Lanes.twiddles(
                size / LANES,
                (vector, lane) -> -(double) VectorFft.sample(vector, lane) * (vector / RADIX * LANES + lane) / size);
    }
}

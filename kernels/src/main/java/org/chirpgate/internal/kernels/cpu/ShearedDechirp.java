package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.RADIX;

import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.kernels.Signal;

/**
 * Dechirp, FFT and power. Like {@link VectorFft} it transposes values by three shears, and here two are free. With 8
 * lanes:
 *
 * <ol>
 *   <li>From one eighth of a window to the next, the chirp turns lane {@code l} by {@code l} eighths of a cycle. So in
 *       a radix-8 butterfly of the raw samples, lane {@code l} of leg {@code s} is already output {@code s - l}.
 *   <li>One shuffle of each leg moves that value to lane {@code s - l}.
 *   <li>The last butterfly then gets its 8 inputs in a rotated order, which changes phases but no power.
 * </ol>
 *
 * <p>With 16 lanes each half is sheared alone, and the last pass joins them. With 4, read quarters for eighths.
 */
final class ShearedDechirp {
    /** In a shorter window the chirp does more from leg to leg than turn the lanes. */
    static final int MIN_SF = RADIX == 4 ? 5 : 7;

    /** The values in a butterfly of the first or the last pass. */
    private static final int RUN = RADIX * LANES;

    static final Tables<ShearedDechirp> PLANS = new Tables<>(ShearedDechirp::new);

    private final int size;
    private final float[] firstTwiddles;

    /** For each radix-4 pass. */
    private final float[][] twiddles;

    /** For the radix-2 pass, which every second SF needs after those. */
    private final float[] pairTwiddles = middleTwiddles(2, 2 * RUN);

    /** Where in the work space the last pass finds its runs: the passes in place leave their digits reversed. */
    private final int[] order = new int[Arithmetic.MAX_DECHIRP / RUN];

    private ShearedDechirp(int sf) {
        size = 1 << sf;
        firstTwiddles = Lanes.twiddles(size / LANES, (vector, lane) -> {
            int n = position(vector, lane);
            return -Chirp.phase(size, 0, n) - (double) n * (lane % RADIX) / size;
        });
        int runs = size / RUN;
        twiddles = new float[Integer.numberOfTrailingZeros(runs) / 2][];
        for (int pass = 0; pass < twiddles.length; pass++) {
            twiddles[pass] = middleTwiddles(4, size >> (2 * pass));
        }
        for (int i = 0; i < order.length; i++) {
            int run = i % runs;
            // The even runs go first, so that sorting the halves can work in place.
            int digits = LANES == RADIX ? run : 2 * run % runs + 2 * run / runs;
            int reversed = 0;
            for (int left = runs; left > 1; digits /= 4, left /= 4) {
                reversed = Math.min(4, left) * reversed + digits % Math.min(4, left);
            }
            order[i] = 2 * RUN * (i - run + reversed);
        }
    }

    void dechirp(Signal in, int from, int count, float[] work, float[] powers) {
        if (RADIX == 4) {
            FourLanePasses.firstOfDechirp(in.re(), in.im(), from, firstTwiddles, work, count, size / RADIX);
        } else {
            ShearedPasses.first(in.re(), in.im(), from, firstTwiddles, work, count, size / RADIX);
        }
        int run = size;
        for (int pass = 0; pass < twiddles.length; pass++, run /= 4) {
            ShearedPasses.radix4(work, twiddles[pass], count, run / 4);
        }
        if (run > RUN) {
            ShearedPasses.radix2(work, pairTwiddles, count);
        }
        if (RADIX == 4) {
            FourLanePasses.lastOfDechirp(work, order, powers, count, size / RADIX);
        } else {
            ShearedPasses.last(work, order, powers, count, size / RADIX);
        }
        if (LANES > RADIX && size > RUN) {
            ShearedPasses.sortHalves(powers, count, size / LANES);
        }
    }

    /** Returns which input of its lane's shorter transform a value in the work space is. */
    static int position(int vector, int lane) {
        return vector / RADIX * LANES + (lane & RADIX) + Math.floorMod(vector - lane, RADIX);
    }

    /** Returns the twiddles of every leg but the first, for a pass on runs of this many values. */
    private static float[] middleTwiddles(int radix, int run) {
        int legs = radix - 1;
        return Lanes.twiddles(
                run / radix / LANES * legs,
                (vector, lane) -> -(1.0 + vector % legs) * position(vector / legs, lane) * RADIX / run);
    }
}

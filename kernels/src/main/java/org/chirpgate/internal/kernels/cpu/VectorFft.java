package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;
import static org.chirpgate.internal.kernels.cpu.FftPasses.GROUP;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.chirpgate.internal.kernels.Signal;

/**
 * An FFT that decimates in frequency, radix 4 with a last pass of radix 4 or 8. Neighbouring lanes hold neighbouring values of one
 * transform, so input and output are in natural order and a single window is as fast as a batch.
 */
final class VectorFft {
    /** The passes that shuffle lanes must come before the last. */
    static final int MIN_SIZE = LANES == 4 ? 32 : 64;

    private static final AtomicReferenceArray<VectorFft> PLANS = new AtomicReferenceArray<>(Integer.SIZE);

    private final int size;

    /** For each pass but the last, the real and imaginary parts of its three twiddles, in the order of use. */
    private final float[][] twiddles;

    /** Where the last pass's groups belong in the output: the passes in place leave their digits reversed. */
    private final int[] order;

    private VectorFft(int size) {
        this.size = size;
        twiddles = new float[(Integer.numberOfTrailingZeros(size) - 2) / 2][];
        Signal roots = Signal.polar(3 * size / 4, 1, k -> -(double) k / size);
        for (int pass = 0; pass < twiddles.length; pass++) {
            int stride = 1 << (2 * pass);
            twiddles[pass] = stride < GROUP ? laneTwiddles(roots, stride) : groupTwiddles(roots, stride);
        }
        order = new int[(1 << (2 * twiddles.length)) / GROUP];
        for (int group = 0; group < order.length; group++) {
            for (int digits = group, left = order.length; left > 1; digits /= 4, left /= 4) {
                order[group] = 4 * order[group] + GROUP * (digits % 4);
            }
        }
    }

    /** Returns the plan for a size, which all threads share. */
    static VectorFft of(int size) {
        int index = Integer.numberOfTrailingZeros(size);
        VectorFft plan = PLANS.get(index);
        if (plan == null) {
            plan = new VectorFft(size);
            PLANS.set(index, plan);
        }
        return plan;
    }

    /** Returns how many floats of work space a size needs. */
    static int workFloats(int size) {
        return ORIGIN + 4 * size;
    }

    void run(Signal in, int from, Aligned window, float[] work, Signal out, int to) {
        FftPasses.first(in.re(), in.im(), from, window.re(), window.im(), twiddles[0], work, size / 4);
        int origin = ORIGIN;
        int pass = 1;
        if (GROUP > 4) {
            origin += 2 * size;
            FftPasses.second(work, ORIGIN, origin, twiddles[pass++], size / 4);
        }
        int run = size;
        for (; pass < twiddles.length; pass++, run /= 4) {
            FftPasses.middle(work, origin, twiddles[pass], size, run / 4);
        }
        if (run == 4 * GROUP) {
            FftLastPasses.radix4(work, origin, order, out.re(), out.im(), to, size / 4);
        } else {
            FftLastPasses.radix8(work, origin, order, out.re(), out.im(), to, size / 8);
        }
    }

    /** Returns a vector of cosines and one of sines for each leg. A twiddle holds for {@code stride} lanes in a row. */
    private float[] laneTwiddles(Signal roots, int stride) {
        float[] table = new float[ORIGIN + 6 * size / 4];
        for (int i = 0; i < size / 4; i++) {
            for (int leg = 1; leg < 4; leg++) {
                int at = ORIGIN + 6 * (i & -LANES) + 2 * (leg - 1) * LANES + i % LANES;
                table[at] = roots.re()[leg * (i & -stride)];
                table[at + LANES] = roots.im()[leg * (i & -stride)];
            }
        }
        return table;
    }

    /** Returns a cosine, a sine and its negative for each leg. The last saves a subtraction, for want of a fused one. */
    private float[] groupTwiddles(Signal roots, int stride) {
        float[] table = new float[ORIGIN + 9 * size / 4 / stride];
        for (int i = 0, at = ORIGIN; i < size / 4; i += stride) {
            for (int leg = 1; leg < 4; leg++) {
                table[at++] = roots.re()[leg * i];
                table[at++] = roots.im()[leg * i];
                table[at++] = -roots.im()[leg * i];
            }
        }
        return table;
    }
}

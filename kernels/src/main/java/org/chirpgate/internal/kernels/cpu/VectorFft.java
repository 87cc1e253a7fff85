package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.FftPasses.GROUP;
import static org.chirpgate.internal.kernels.cpu.FftPasses.ORIGIN;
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
            twiddles[pass] = twiddles(roots, 1 << (2 * pass));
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

    void run(Signal in, int from, Signal window, float[] work, Signal out, int to) {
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

    /** A twiddle holds for {@code stride} values in a row: a vector where that is under the width, else a scalar. */
    private float[] twiddles(Signal roots, int stride) {
        int width = stride < LANES ? LANES : 1;
        float[] table = new float[ORIGIN + 6 * width * size / 4 / Math.max(stride, LANES)];
        int at = ORIGIN;
        for (int i = 0; i < size / 4; i += Math.max(stride, LANES)) {
            for (int leg = 1; leg < 4; leg++, at += 2 * width) {
                for (int lane = 0; lane < width; lane++) {
                    int root = leg * ((i + lane) & -stride);
                    table[at + lane] = roots.re()[root];
                    table[at + width + lane] = roots.im()[root];
                }
            }
        }
        return table;
    }
}

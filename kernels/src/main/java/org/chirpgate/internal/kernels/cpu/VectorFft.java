package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;
import static org.chirpgate.internal.kernels.cpu.FftPasses.GROUP;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;

import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.kernels.Signal;

/**
 * An FFT that decimates in frequency, radix 4 with a last pass of radix 4 or 8. Neighbouring lanes hold neighbouring
 * values of one transform, so input and output are in natural order and it needs no batch to be fast. The first one or
 * two passes interleave lanes until each holds a shorter transform of its own; the rest never move a lane. In the work
 * space a vector of real parts is followed by its imaginary parts.
 */
final class VectorFft {
    /** The passes that shuffle lanes must come before the last. */
    static final int MIN_SIZE = LANES == 4 ? 32 : 64;

    static final Tables<VectorFft> PLANS = new Tables<>(order -> new VectorFft(1 << order));

    /** This many values stay in the first-level cache from one pass to the next. */
    private static final int CACHED = 2048;

    /** Floats after the work space that nothing uses. The passes' long strides take prefetchers far past its end. */
    private static final int OVERRUN = 1 << 15;

    private static final float[] NONE = {};

    private final int size;

    /** For each pass but the last, in the order of use. */
    private final float[][] twiddles;

    /** The first pass's twiddles with the dechirp multiplied in; empty where {@link #dechirp} is not used. */
    private final float[] chirpTwiddles;

    /** Where in the work space the last pass finds its groups: the passes in place leave their digits reversed. */
    private final int[] order;

    private final int[] slots;

    private VectorFft(int size) {
        this.size = size;
        twiddles = new float[(Integer.numberOfTrailingZeros(size) - 2) / 2][];
        Signal roots = Signal.polar(3 * size / 4, 1, k -> -(double) k / size);
        for (int pass = 0; pass < twiddles.length; pass++) {
            int stride = 1 << (2 * pass);
            twiddles[pass] = stride < GROUP ? laneTwiddles(roots, stride) : groupTwiddles(roots, stride);
        }
        chirpTwiddles = LANES == 4 && size <= Arithmetic.MAX_DECHIRP ? chirpTwiddles() : NONE;
        slots = FftFirstPasses.slots(size);
        int groups = (1 << (2 * twiddles.length)) / GROUP;
        order = new int[groups * Math.max(1, Arithmetic.MAX_DECHIRP / size)];
        for (int group = 0; group < order.length; group++) {
            int reversed = 0;
            for (int digits = group, left = groups; left > 1; digits /= 4, left /= 4) {
                reversed = 4 * reversed + digits % 4;
            }
            order[group] = 2 * (group / groups * size + reversed * (size / groups));
        }
    }

    /** Returns how many floats of work space this many values need. */
    static int workFloats(int count) {
        return ORIGIN + 2 * count + OVERRUN;
    }

    void transform(Signal in, int from, Aligned window, float[] work, Signal out, int to) {
        FftFirstPasses.windowed(
                in.re(),
                in.im(),
                from,
                window.re(),
                window.im(),
                window.length() == Arithmetic.MIN_WINDOW ? Arithmetic.MIN_WINDOW - 1 : size - 1,
                twiddles[0],
                slots,
                work,
                size / 4);
        finish(work, size, out.re(), out.im(), to);
    }

    /** Only for 4 lanes: wider vectors have {@link ShearedDechirp}. */
    void dechirp(Signal in, int from, int count, float[] work, float[] powers) {
        FftFirstPasses.dechirped(in.re(), in.im(), from, chirpTwiddles, slots, work, count, size / 4);
        finish(work, count, powers, NONE, ORIGIN);
    }

    private void finish(float[] work, int count, float[] outRe, float[] outIm, int to) {
        int pass = 1;
        if (GROUP > 4) {
            FftPasses.second(work, twiddles[pass++], count, size / 4);
        }
        middle(work, pass, size, 0, count);
        if (Integer.numberOfTrailingZeros(size) % 2 == 0) {
            FftLastPasses.radix4(work, order, outRe, outIm, to, count, size / 4);
        } else {
            FftLastPasses.radix8(work, order, outRe, outIm, to, count, size / 8);
        }
    }

    /** Takes some values through the middle passes from one on. Long runs are finished one by one. */
    private void middle(float[] work, int firstPass, int firstRun, int from, int count) {
        for (int pass = firstPass, run = firstRun; pass < twiddles.length; pass++, run /= 4) {
            if (count > run && count > CACHED) {
                for (int part = 0; part < count; part += run) {
                    middle(work, pass, run, from + part, run);
                }
                return;
            }
            FftPasses.middle(work, twiddles[pass], from, count, run / 4);
        }
    }

    private float[] chirpTwiddles() {
        return Lanes.twiddles(size / LANES, (vector, lane) -> {
            int i = vector / 4 * LANES + lane;
            return -Chirp.phase(size, 0, i) - (double) ((vector - i) & 3) * i / size;
        });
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

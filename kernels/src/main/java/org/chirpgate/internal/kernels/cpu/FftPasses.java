package org.chirpgate.internal.kernels.cpu;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;
import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.bounded;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/** The radix-4 passes of {@link VectorFft} that work in place, on {@code count} values of one or more transforms. */
final class FftPasses {
    /** Once the lanes have been interleaved, this many shorter transforms lie side by side. */
    static final int GROUP = LANES > 4 ? 16 : 4;

    private static final int GROUP_ORDER = Integer.numberOfTrailingZeros(GROUP);
    private static final float[] ZIP_LOW = Lanes.zip(4, 0);
    private static final float[] ZIP_HIGH = Lanes.zip(4, LANES / 2);
    private static final VectorMask<Float> UPPER_HALF = VectorMask.fromLong(FLOATS, -1L << (LANES / 2));
    private static final VectorShuffle<Float> SWAP_HALVES = VectorShuffle.fromOp(FLOATS, lane -> lane ^ (LANES / 2));

    private FftPasses() {}

    /** On four vectors in a row, of 8 or 16 lanes. It interleaves its results in runs of 4. */
    static void second(float[] work, float[] twiddles, int count, int quarter) {
        FloatVector low = fromArray(FLOATS, ZIP_LOW, 0), high = fromArray(FLOATS, ZIP_HIGH, 0);
        for (int i = 0; i < count / 4; i += LANES) {
            int at = bounded(ORIGIN + 8 * i);
            int t = bounded(ORIGIN + 6 * (i & (quarter - 1)));
            FloatVector ar = fromArray(FLOATS, work, at), ai = fromArray(FLOATS, work, at + LANES);
            FloatVector br = fromArray(FLOATS, work, at + 2 * LANES), bi = fromArray(FLOATS, work, at + 3 * LANES);
            FloatVector cr = fromArray(FLOATS, work, at + 4 * LANES), ci = fromArray(FLOATS, work, at + 5 * LANES);
            FloatVector dr = fromArray(FLOATS, work, at + 6 * LANES), di = fromArray(FLOATS, work, at + 7 * LANES);

            FloatVector sumAcr = ar.add(cr), sumAci = ai.add(ci);
            FloatVector difAcr = ar.sub(cr), difAci = ai.sub(ci);
            FloatVector sumBdr = br.add(dr), sumBdi = bi.add(di);
            FloatVector difBdr = br.sub(dr), difBdi = bi.sub(di);
            FloatVector y0r = sumAcr.add(sumBdr), y0i = sumAci.add(sumBdi);
            FloatVector x1r = difAcr.add(difBdi), x1i = difAci.sub(difBdr);
            FloatVector w1r = fromArray(FLOATS, twiddles, t), w1i = fromArray(FLOATS, twiddles, t + LANES);
            FloatVector y1r = x1r.mul(w1r).sub(x1i.mul(w1i)), y1i = x1r.fma(w1i, x1i.mul(w1r));
            FloatVector x2r = sumAcr.sub(sumBdr), x2i = sumAci.sub(sumBdi);
            FloatVector w2r = fromArray(FLOATS, twiddles, t + 2 * LANES),
                    w2i = fromArray(FLOATS, twiddles, t + 3 * LANES);
            FloatVector y2r = x2r.mul(w2r).sub(x2i.mul(w2i)), y2i = x2r.fma(w2i, x2i.mul(w2r));
            FloatVector x3r = difAcr.sub(difBdi), x3i = difAci.add(difBdr);
            FloatVector w3r = fromArray(FLOATS, twiddles, t + 4 * LANES),
                    w3i = fromArray(FLOATS, twiddles, t + 5 * LANES);
            FloatVector y3r = x3r.mul(w3r).sub(x3i.mul(w3i)), y3i = x3r.fma(w3i, x3i.mul(w3r));

            if (LANES == 16) {
                FloatVector even = low.selectFrom(y0r, y2r), odd = low.selectFrom(y1r, y3r);
                low.selectFrom(even, odd).intoArray(work, at);
                high.selectFrom(even, odd).intoArray(work, at + 2 * LANES);
                even = high.selectFrom(y0r, y2r);
                odd = high.selectFrom(y1r, y3r);
                low.selectFrom(even, odd).intoArray(work, at + 4 * LANES);
                high.selectFrom(even, odd).intoArray(work, at + 6 * LANES);
                even = low.selectFrom(y0i, y2i);
                odd = low.selectFrom(y1i, y3i);
                low.selectFrom(even, odd).intoArray(work, at + LANES);
                high.selectFrom(even, odd).intoArray(work, at + 3 * LANES);
                even = high.selectFrom(y0i, y2i);
                odd = high.selectFrom(y1i, y3i);
                low.selectFrom(even, odd).intoArray(work, at + 5 * LANES);
                high.selectFrom(even, odd).intoArray(work, at + 7 * LANES);
            } else {
                FloatVector crossed = y1r.blend(y0r, UPPER_HALF).rearrange(SWAP_HALVES);
                y0r.blend(crossed, UPPER_HALF).intoArray(work, at);
                crossed.blend(y1r, UPPER_HALF).intoArray(work, at + 4 * LANES);
                crossed = y1i.blend(y0i, UPPER_HALF).rearrange(SWAP_HALVES);
                y0i.blend(crossed, UPPER_HALF).intoArray(work, at + LANES);
                crossed.blend(y1i, UPPER_HALF).intoArray(work, at + 5 * LANES);
                crossed = y3r.blend(y2r, UPPER_HALF).rearrange(SWAP_HALVES);
                y2r.blend(crossed, UPPER_HALF).intoArray(work, at + 2 * LANES);
                crossed.blend(y3r, UPPER_HALF).intoArray(work, at + 6 * LANES);
                crossed = y3i.blend(y2i, UPPER_HALF).rearrange(SWAP_HALVES);
                y2i.blend(crossed, UPPER_HALF).intoArray(work, at + 3 * LANES);
                crossed.blend(y3i, UPPER_HALF).intoArray(work, at + 7 * LANES);
            }
        }
    }

    /** On runs of {@code 4 quarter} values. One twiddle holds for a {@link #GROUP}. */
    static void middle(float[] work, float[] twiddles, int from, int count, int quarter) {
        int runs = count >> Integer.numberOfTrailingZeros(4 * quarter);
        for (int within = 0, t = ORIGIN; within < quarter; within += GROUP, t += 9) {
            FloatVector w1r = FloatVector.broadcast(FLOATS, twiddles[t]);
            FloatVector w1i = FloatVector.broadcast(FLOATS, twiddles[t + 1]);
            FloatVector w1n = FloatVector.broadcast(FLOATS, twiddles[t + 2]);
            FloatVector w2r = FloatVector.broadcast(FLOATS, twiddles[t + 3]);
            FloatVector w2i = FloatVector.broadcast(FLOATS, twiddles[t + 4]);
            FloatVector w2n = FloatVector.broadcast(FLOATS, twiddles[t + 5]);
            FloatVector w3r = FloatVector.broadcast(FLOATS, twiddles[t + 6]);
            FloatVector w3i = FloatVector.broadcast(FLOATS, twiddles[t + 7]);
            FloatVector w3n = FloatVector.broadcast(FLOATS, twiddles[t + 8]);
            for (int i = 0; i < GROUP * runs; i += LANES) {
                int a = bounded(ORIGIN + 2 * (from + within + (i & (GROUP - 1))) + 8 * quarter * (i >> GROUP_ORDER));
                int b = bounded(a + 2 * quarter);
                int c = bounded(a + 4 * quarter);
                int d = bounded(a + 6 * quarter);
                FloatVector ar = fromArray(FLOATS, work, a), ai = fromArray(FLOATS, work, a + LANES);
                FloatVector br = fromArray(FLOATS, work, b), bi = fromArray(FLOATS, work, b + LANES);
                FloatVector cr = fromArray(FLOATS, work, c), ci = fromArray(FLOATS, work, c + LANES);
                FloatVector dr = fromArray(FLOATS, work, d), di = fromArray(FLOATS, work, d + LANES);

                FloatVector sumAcr = ar.add(cr), sumAci = ai.add(ci);
                FloatVector difAcr = ar.sub(cr), difAci = ai.sub(ci);
                FloatVector sumBdr = br.add(dr), sumBdi = bi.add(di);
                FloatVector difBdr = br.sub(dr), difBdi = bi.sub(di);
                FloatVector y0r = sumAcr.add(sumBdr), y0i = sumAci.add(sumBdi);
                FloatVector x1r = difAcr.add(difBdi), x1i = difAci.sub(difBdr);
                FloatVector y1r = x1r.fma(w1r, x1i.mul(w1n)), y1i = x1r.fma(w1i, x1i.mul(w1r));
                FloatVector x2r = sumAcr.sub(sumBdr), x2i = sumAci.sub(sumBdi);
                FloatVector y2r = x2r.fma(w2r, x2i.mul(w2n)), y2i = x2r.fma(w2i, x2i.mul(w2r));
                FloatVector x3r = difAcr.sub(difBdi), x3i = difAci.add(difBdr);
                FloatVector y3r = x3r.fma(w3r, x3i.mul(w3n)), y3i = x3r.fma(w3i, x3i.mul(w3r));

                y0r.intoArray(work, a);
                y0i.intoArray(work, a + LANES);
                y1r.intoArray(work, b);
                y1i.intoArray(work, b + LANES);
                y2r.intoArray(work, c);
                y2i.intoArray(work, c + LANES);
                y3r.intoArray(work, d);
                y3i.intoArray(work, d + LANES);
            }
        }
    }
}

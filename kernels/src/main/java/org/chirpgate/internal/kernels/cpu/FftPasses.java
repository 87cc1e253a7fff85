package org.chirpgate.internal.kernels.cpu;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;
import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.bounded;

import jdk.incubator.vector.FloatVector;

/**
 * The radix-4 passes of {@link VectorFft}. Each takes the butterfly of four values a quarter apart. The first one or
 * two interleave their results until every lane holds a transform of its own; the rest never move a lane. In the work space a vector
 * of real parts is followed by its imaginary parts.
 */
final class FftPasses {

    /** Once the lanes have been interleaved, this many shorter transforms lie side by side. */
    static final int GROUP = LANES > 4 ? 16 : 4;

    private static final int GROUP_ORDER = Integer.numberOfTrailingZeros(GROUP);
    private static final float[] ZIP_1_LOW = zip(1, 0);
    private static final float[] ZIP_1_HIGH = zip(1, LANES / 2);
    private static final float[] ZIP_4_LOW = zip(4, 0);
    private static final float[] ZIP_4_HIGH = zip(4, LANES / 2);

    private FftPasses() {}

    /** Returns the lanes that take runs from two vectors in turn, beginning at lane {@code first} of each. */
    private static float[] zip(int run, int first) {
        return Lanes.table(lane -> first + lane / (2 * run) * run + lane % run + lane / run % 2 * LANES);
    }

    /** Interleaves single values, with the window multiplied in. It writes the first half of the work space. */
    static void first(
            float[] inRe,
            float[] inIm,
            int from,
            float[] windowRe,
            float[] windowIm,
            float[] twiddles,
            float[] work,
            int quarter) {
        FloatVector low = fromArray(FLOATS, ZIP_1_LOW, 0);
        FloatVector high = fromArray(FLOATS, ZIP_1_HIGH, 0);
        for (int i = 0; i < quarter; i += LANES) {
            int t = bounded(ORIGIN + 6 * i);
            int to = bounded(ORIGIN + 8 * i);
            FloatVector xr = fromArray(FLOATS, inRe, bounded(from + i));
            FloatVector xi = fromArray(FLOATS, inIm, bounded(from + i));
            FloatVector gr = fromArray(FLOATS, windowRe, ORIGIN + bounded(i));
            FloatVector gi = fromArray(FLOATS, windowIm, ORIGIN + bounded(i));
            FloatVector ar = xr.mul(gr).sub(xi.mul(gi));
            FloatVector ai = xr.fma(gi, xi.mul(gr));
            xr = fromArray(FLOATS, inRe, bounded(from + i + quarter));
            xi = fromArray(FLOATS, inIm, bounded(from + i + quarter));
            gr = fromArray(FLOATS, windowRe, ORIGIN + bounded(i + quarter));
            gi = fromArray(FLOATS, windowIm, ORIGIN + bounded(i + quarter));
            FloatVector br = xr.mul(gr).sub(xi.mul(gi));
            FloatVector bi = xr.fma(gi, xi.mul(gr));
            xr = fromArray(FLOATS, inRe, bounded(from + i + 2 * quarter));
            xi = fromArray(FLOATS, inIm, bounded(from + i + 2 * quarter));
            gr = fromArray(FLOATS, windowRe, ORIGIN + bounded(i + 2 * quarter));
            gi = fromArray(FLOATS, windowIm, ORIGIN + bounded(i + 2 * quarter));
            FloatVector cr = xr.mul(gr).sub(xi.mul(gi));
            FloatVector ci = xr.fma(gi, xi.mul(gr));
            xr = fromArray(FLOATS, inRe, bounded(from + i + 3 * quarter));
            xi = fromArray(FLOATS, inIm, bounded(from + i + 3 * quarter));
            gr = fromArray(FLOATS, windowRe, ORIGIN + bounded(i + 3 * quarter));
            gi = fromArray(FLOATS, windowIm, ORIGIN + bounded(i + 3 * quarter));
            FloatVector dr = xr.mul(gr).sub(xi.mul(gi));
            FloatVector di = xr.fma(gi, xi.mul(gr));

            FloatVector sumAcr = ar.add(cr);
            FloatVector sumAci = ai.add(ci);
            FloatVector difAcr = ar.sub(cr);
            FloatVector difAci = ai.sub(ci);
            FloatVector sumBdr = br.add(dr);
            FloatVector sumBdi = bi.add(di);
            FloatVector difBdr = br.sub(dr);
            FloatVector difBdi = bi.sub(di);
            FloatVector y0r = sumAcr.add(sumBdr);
            FloatVector y0i = sumAci.add(sumBdi);
            FloatVector re = difAcr.add(difBdi);
            FloatVector im = difAci.sub(difBdr);
            FloatVector wr = fromArray(FLOATS, twiddles, t);
            FloatVector wi = fromArray(FLOATS, twiddles, t + LANES);
            FloatVector y1r = re.mul(wr).sub(im.mul(wi));
            FloatVector y1i = re.fma(wi, im.mul(wr));
            re = sumAcr.sub(sumBdr);
            im = sumAci.sub(sumBdi);
            wr = fromArray(FLOATS, twiddles, t + 2 * LANES);
            wi = fromArray(FLOATS, twiddles, t + 3 * LANES);
            FloatVector y2r = re.mul(wr).sub(im.mul(wi));
            FloatVector y2i = re.fma(wi, im.mul(wr));
            re = difAcr.sub(difBdi);
            im = difAci.add(difBdr);
            wr = fromArray(FLOATS, twiddles, t + 4 * LANES);
            wi = fromArray(FLOATS, twiddles, t + 5 * LANES);
            FloatVector y3r = re.mul(wr).sub(im.mul(wi));
            FloatVector y3i = re.fma(wi, im.mul(wr));

            FloatVector even = low.selectFrom(y0r, y2r);
            FloatVector odd = low.selectFrom(y1r, y3r);
            low.selectFrom(even, odd).intoArray(work, to);
            high.selectFrom(even, odd).intoArray(work, to + 2 * LANES);
            even = high.selectFrom(y0r, y2r);
            odd = high.selectFrom(y1r, y3r);
            low.selectFrom(even, odd).intoArray(work, to + 4 * LANES);
            high.selectFrom(even, odd).intoArray(work, to + 6 * LANES);
            even = low.selectFrom(y0i, y2i);
            odd = low.selectFrom(y1i, y3i);
            low.selectFrom(even, odd).intoArray(work, to + LANES);
            high.selectFrom(even, odd).intoArray(work, to + 3 * LANES);
            even = high.selectFrom(y0i, y2i);
            odd = high.selectFrom(y1i, y3i);
            low.selectFrom(even, odd).intoArray(work, to + 5 * LANES);
            high.selectFrom(even, odd).intoArray(work, to + 7 * LANES);
        }
    }

    /** Interleaves runs of 4, on vectors of 8 or 16 lanes. */
    static void second(float[] work, int source, int target, float[] twiddles, int quarter) {
        FloatVector low = fromArray(FLOATS, ZIP_4_LOW, 0);
        FloatVector high = fromArray(FLOATS, ZIP_4_HIGH, 0);
        for (int i = 0; i < quarter; i += LANES) {
            int a = bounded(source + 2 * i);
            int b = bounded(a + 2 * quarter);
            int c = bounded(a + 4 * quarter);
            int d = bounded(a + 6 * quarter);
            int t = bounded(ORIGIN + 6 * i);
            int to = bounded(target + 8 * i);
            FloatVector ar = fromArray(FLOATS, work, a);
            FloatVector ai = fromArray(FLOATS, work, a + LANES);
            FloatVector br = fromArray(FLOATS, work, b);
            FloatVector bi = fromArray(FLOATS, work, b + LANES);
            FloatVector cr = fromArray(FLOATS, work, c);
            FloatVector ci = fromArray(FLOATS, work, c + LANES);
            FloatVector dr = fromArray(FLOATS, work, d);
            FloatVector di = fromArray(FLOATS, work, d + LANES);

            FloatVector sumAcr = ar.add(cr);
            FloatVector sumAci = ai.add(ci);
            FloatVector difAcr = ar.sub(cr);
            FloatVector difAci = ai.sub(ci);
            FloatVector sumBdr = br.add(dr);
            FloatVector sumBdi = bi.add(di);
            FloatVector difBdr = br.sub(dr);
            FloatVector difBdi = bi.sub(di);
            FloatVector y0r = sumAcr.add(sumBdr);
            FloatVector y0i = sumAci.add(sumBdi);
            FloatVector re = difAcr.add(difBdi);
            FloatVector im = difAci.sub(difBdr);
            FloatVector wr = fromArray(FLOATS, twiddles, t);
            FloatVector wi = fromArray(FLOATS, twiddles, t + LANES);
            FloatVector y1r = re.mul(wr).sub(im.mul(wi));
            FloatVector y1i = re.fma(wi, im.mul(wr));
            re = sumAcr.sub(sumBdr);
            im = sumAci.sub(sumBdi);
            wr = fromArray(FLOATS, twiddles, t + 2 * LANES);
            wi = fromArray(FLOATS, twiddles, t + 3 * LANES);
            FloatVector y2r = re.mul(wr).sub(im.mul(wi));
            FloatVector y2i = re.fma(wi, im.mul(wr));
            re = difAcr.sub(difBdi);
            im = difAci.add(difBdr);
            wr = fromArray(FLOATS, twiddles, t + 4 * LANES);
            wi = fromArray(FLOATS, twiddles, t + 5 * LANES);
            FloatVector y3r = re.mul(wr).sub(im.mul(wi));
            FloatVector y3i = re.fma(wi, im.mul(wr));

            if (LANES == 8) {
                low.selectFrom(y0r, y1r).intoArray(work, to);
                low.selectFrom(y0i, y1i).intoArray(work, to + LANES);
                low.selectFrom(y2r, y3r).intoArray(work, to + 2 * LANES);
                low.selectFrom(y2i, y3i).intoArray(work, to + 3 * LANES);
                high.selectFrom(y0r, y1r).intoArray(work, to + 4 * LANES);
                high.selectFrom(y0i, y1i).intoArray(work, to + 5 * LANES);
                high.selectFrom(y2r, y3r).intoArray(work, to + 6 * LANES);
                high.selectFrom(y2i, y3i).intoArray(work, to + 7 * LANES);
            } else {
                FloatVector even = low.selectFrom(y0r, y2r);
                FloatVector odd = low.selectFrom(y1r, y3r);
                low.selectFrom(even, odd).intoArray(work, to);
                high.selectFrom(even, odd).intoArray(work, to + 2 * LANES);
                even = high.selectFrom(y0r, y2r);
                odd = high.selectFrom(y1r, y3r);
                low.selectFrom(even, odd).intoArray(work, to + 4 * LANES);
                high.selectFrom(even, odd).intoArray(work, to + 6 * LANES);
                even = low.selectFrom(y0i, y2i);
                odd = low.selectFrom(y1i, y3i);
                low.selectFrom(even, odd).intoArray(work, to + LANES);
                high.selectFrom(even, odd).intoArray(work, to + 3 * LANES);
                even = high.selectFrom(y0i, y2i);
                odd = high.selectFrom(y1i, y3i);
                low.selectFrom(even, odd).intoArray(work, to + 5 * LANES);
                high.selectFrom(even, odd).intoArray(work, to + 7 * LANES);
            }
        }
    }

    /** In place, on runs of {@code 4 quarter} values. One twiddle holds for a {@link #GROUP}. */
    static void middle(float[] work, int origin, float[] twiddles, int size, int quarter) {
        for (int i = 0; i < size / 4; i += LANES) {
            int within = i & (quarter - 1);
            int a = bounded(origin + 8 * i - 6 * within);
            int b = bounded(a + 2 * quarter);
            int c = bounded(a + 4 * quarter);
            int d = bounded(a + 6 * quarter);
            int t = bounded(ORIGIN + 9 * (within >> GROUP_ORDER));
            FloatVector w1r = FloatVector.broadcast(FLOATS, twiddles[t]);
            FloatVector w1i = FloatVector.broadcast(FLOATS, twiddles[t + 1]);
            FloatVector w1n = FloatVector.broadcast(FLOATS, twiddles[t + 2]);
            FloatVector w2r = FloatVector.broadcast(FLOATS, twiddles[t + 3]);
            FloatVector w2i = FloatVector.broadcast(FLOATS, twiddles[t + 4]);
            FloatVector w2n = FloatVector.broadcast(FLOATS, twiddles[t + 5]);
            FloatVector w3r = FloatVector.broadcast(FLOATS, twiddles[t + 6]);
            FloatVector w3i = FloatVector.broadcast(FLOATS, twiddles[t + 7]);
            FloatVector w3n = FloatVector.broadcast(FLOATS, twiddles[t + 8]);
            FloatVector ar = fromArray(FLOATS, work, a);
            FloatVector ai = fromArray(FLOATS, work, a + LANES);
            FloatVector br = fromArray(FLOATS, work, b);
            FloatVector bi = fromArray(FLOATS, work, b + LANES);
            FloatVector cr = fromArray(FLOATS, work, c);
            FloatVector ci = fromArray(FLOATS, work, c + LANES);
            FloatVector dr = fromArray(FLOATS, work, d);
            FloatVector di = fromArray(FLOATS, work, d + LANES);

            FloatVector sumAcr = ar.add(cr);
            FloatVector sumAci = ai.add(ci);
            FloatVector difAcr = ar.sub(cr);
            FloatVector difAci = ai.sub(ci);
            FloatVector sumBdr = br.add(dr);
            FloatVector sumBdi = bi.add(di);
            FloatVector difBdr = br.sub(dr);
            FloatVector difBdi = bi.sub(di);
            FloatVector y0r = sumAcr.add(sumBdr);
            FloatVector y0i = sumAci.add(sumBdi);
            FloatVector re = difAcr.add(difBdi);
            FloatVector im = difAci.sub(difBdr);
            FloatVector y1r = re.fma(w1r, im.mul(w1n));
            FloatVector y1i = re.fma(w1i, im.mul(w1r));
            re = sumAcr.sub(sumBdr);
            im = sumAci.sub(sumBdi);
            FloatVector y2r = re.fma(w2r, im.mul(w2n));
            FloatVector y2i = re.fma(w2i, im.mul(w2r));
            re = difAcr.sub(difBdi);
            im = difAci.add(difBdr);
            FloatVector y3r = re.fma(w3r, im.mul(w3n));
            FloatVector y3i = re.fma(w3i, im.mul(w3r));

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

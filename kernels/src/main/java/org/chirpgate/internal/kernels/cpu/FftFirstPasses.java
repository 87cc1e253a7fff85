package org.chirpgate.internal.kernels.cpu;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;
import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.bounded;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;

/**
 * The first pass of {@link VectorFft}, from the input into the work space. It takes the butterfly of four values a
 * quarter apart, and interleaves the results value by value.
 */
final class FftFirstPasses {
    private static final int LANE_ORDER = Integer.numberOfTrailingZeros(LANES);
    private static final float[] ZIP_LOW = Lanes.zip(1, 0);
    private static final float[] ZIP_HIGH = Lanes.zip(1, LANES / 2);

    /**
     * The tables of {@link #dechirped}, apart so that wider vectors never build them. Four lanes may have no shuffle of
     * two sources, and spreading each leg so that no two want one lane takes fewer of the others.
     */
    private static final class FourLanes {
        static final float[] ODD_LANES = Lanes.table(lane -> lane % 2);
        static final float[] ODD_PAIRS = Lanes.table(lane -> lane / 2);
        static final float[] SPREAD_0 = spread(0);
        static final float[] SPREAD_1 = spread(1);
        static final float[] SPREAD_2 = spread(2);
        static final float[] SPREAD_3 = spread(3);
        static final float[] GATHER_0 = gather(0);
        static final float[] GATHER_1 = gather(1);
        static final float[] GATHER_2 = gather(2);
        static final float[] GATHER_3 = gather(3);

        private FourLanes() {}

        private static float[] spread(int output) {
            return Lanes.table(lane -> lane ^ output);
        }

        private static float[] gather(int vector) {
            return Lanes.table(lane -> ((lane + vector) % 4) ^ vector);
        }
    }

    private FftFirstPasses() {}

    /** One transform, with a window multiplied in, whose index wraps by a mask. */
    static void windowed(
            float[] inRe,
            float[] inIm,
            int from,
            float[] windowRe,
            float[] windowIm,
            int windowMask,
            float[] twiddles,
            int[] slots,
            float[] work,
            int quarter) {
        int near = slots[slots.length - 2];
        int far = slots[slots.length - 1];
        FloatVector low = fromArray(FLOATS, ZIP_LOW, 0), high = fromArray(FLOATS, ZIP_HIGH, 0);
        for (int i = 0; i < quarter; i += LANES) {
            int t = bounded(ORIGIN + 6 * i);
            FloatVector xr = fromArray(FLOATS, inRe, bounded(from + i));
            FloatVector xi = fromArray(FLOATS, inIm, bounded(from + i));
            FloatVector gr = fromArray(FLOATS, windowRe, ORIGIN + bounded(i & windowMask));
            FloatVector gi = fromArray(FLOATS, windowIm, ORIGIN + bounded(i & windowMask));
            FloatVector ar = xr.mul(gr).sub(xi.mul(gi)), ai = xr.fma(gi, xi.mul(gr));
            xr = fromArray(FLOATS, inRe, bounded(from + i + quarter));
            xi = fromArray(FLOATS, inIm, bounded(from + i + quarter));
            gr = fromArray(FLOATS, windowRe, ORIGIN + bounded((i + quarter) & windowMask));
            gi = fromArray(FLOATS, windowIm, ORIGIN + bounded((i + quarter) & windowMask));
            FloatVector br = xr.mul(gr).sub(xi.mul(gi)), bi = xr.fma(gi, xi.mul(gr));
            xr = fromArray(FLOATS, inRe, bounded(from + i + 2 * quarter));
            xi = fromArray(FLOATS, inIm, bounded(from + i + 2 * quarter));
            gr = fromArray(FLOATS, windowRe, ORIGIN + bounded((i + 2 * quarter) & windowMask));
            gi = fromArray(FLOATS, windowIm, ORIGIN + bounded((i + 2 * quarter) & windowMask));
            FloatVector cr = xr.mul(gr).sub(xi.mul(gi)), ci = xr.fma(gi, xi.mul(gr));
            xr = fromArray(FLOATS, inRe, bounded(from + i + 3 * quarter));
            xi = fromArray(FLOATS, inIm, bounded(from + i + 3 * quarter));
            gr = fromArray(FLOATS, windowRe, ORIGIN + bounded((i + 3 * quarter) & windowMask));
            gi = fromArray(FLOATS, windowIm, ORIGIN + bounded((i + 3 * quarter) & windowMask));
            FloatVector dr = xr.mul(gr).sub(xi.mul(gi)), di = xr.fma(gi, xi.mul(gr));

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

            int to0 = bounded(ORIGIN + slots[i >> LANE_ORDER]);
            int to1 = bounded(to0 + near), to2 = bounded(to0 + far), to3 = bounded(to2 + near);
            FloatVector even = low.selectFrom(y0r, y2r), odd = low.selectFrom(y1r, y3r);
            low.selectFrom(even, odd).intoArray(work, to0);
            high.selectFrom(even, odd).intoArray(work, to1);
            even = high.selectFrom(y0r, y2r);
            odd = high.selectFrom(y1r, y3r);
            low.selectFrom(even, odd).intoArray(work, to2);
            high.selectFrom(even, odd).intoArray(work, to3);
            even = low.selectFrom(y0i, y2i);
            odd = low.selectFrom(y1i, y3i);
            low.selectFrom(even, odd).intoArray(work, to0 + LANES);
            high.selectFrom(even, odd).intoArray(work, to1 + LANES);
            even = high.selectFrom(y0i, y2i);
            odd = high.selectFrom(y1i, y3i);
            low.selectFrom(even, odd).intoArray(work, to2 + LANES);
            high.selectFrom(even, odd).intoArray(work, to3 + LANES);
        }
    }

    /**
     * Dechirps and starts the transforms of {@code count} values, for 4 lanes. A quarter further on, the chirp at {@code i} has only
     * turned by {@code i} quarters of a cycle. So it joins the twiddles, and leg {@code r} is the butterfly's output
     * {@code r + i}, which the interleaving undoes at no cost.
     */
    static void dechirped(
            float[] inRe, float[] inIm, int from, float[] twiddles, int[] slots, float[] work, int count, int quarter) {
        int near = slots[slots.length - 2];
        int far = slots[slots.length - 1];
        FloatVector spread0 = fromArray(FLOATS, FourLanes.SPREAD_0, 0),
                spread1 = fromArray(FLOATS, FourLanes.SPREAD_1, 0);
        FloatVector spread2 = fromArray(FLOATS, FourLanes.SPREAD_2, 0),
                spread3 = fromArray(FLOATS, FourLanes.SPREAD_3, 0);
        FloatVector gather0 = fromArray(FLOATS, FourLanes.GATHER_0, 0),
                gather1 = fromArray(FLOATS, FourLanes.GATHER_1, 0);
        FloatVector gather2 = fromArray(FLOATS, FourLanes.GATHER_2, 0),
                gather3 = fromArray(FLOATS, FourLanes.GATHER_3, 0);
        VectorMask<Float> oddLanes = fromArray(FLOATS, FourLanes.ODD_LANES, 0).eq(1);
        VectorMask<Float> oddPairs = fromArray(FLOATS, FourLanes.ODD_PAIRS, 0).eq(1);
        for (int i = 0; i < count / 4; i += LANES) {
            int within = i & (quarter - 1);
            int start = 4 * (i - within);
            int at = from + start + within;
            int t = bounded(ORIGIN + 8 * within);
            FloatVector ar = fromArray(FLOATS, inRe, bounded(at)), ai = fromArray(FLOATS, inIm, bounded(at));
            FloatVector br = fromArray(FLOATS, inRe, bounded(at + quarter));
            FloatVector bi = fromArray(FLOATS, inIm, bounded(at + quarter));
            FloatVector cr = fromArray(FLOATS, inRe, bounded(at + 2 * quarter));
            FloatVector ci = fromArray(FLOATS, inIm, bounded(at + 2 * quarter));
            FloatVector dr = fromArray(FLOATS, inRe, bounded(at + 3 * quarter));
            FloatVector di = fromArray(FLOATS, inIm, bounded(at + 3 * quarter));

            FloatVector sumAcr = ar.add(cr), sumAci = ai.add(ci);
            FloatVector difAcr = ar.sub(cr), difAci = ai.sub(ci);
            FloatVector sumBdr = br.add(dr), sumBdi = bi.add(di);
            FloatVector difBdr = br.sub(dr), difBdi = bi.sub(di);
            FloatVector x0r = sumAcr.add(sumBdr), x0i = sumAci.add(sumBdi);
            FloatVector w0r = fromArray(FLOATS, twiddles, t), w0i = fromArray(FLOATS, twiddles, t + LANES);
            FloatVector y0r = x0r.mul(w0r).sub(x0i.mul(w0i)), y0i = x0r.fma(w0i, x0i.mul(w0r));
            FloatVector x1r = difAcr.add(difBdi), x1i = difAci.sub(difBdr);
            FloatVector w1r = fromArray(FLOATS, twiddles, t + 2 * LANES),
                    w1i = fromArray(FLOATS, twiddles, t + 3 * LANES);
            FloatVector y1r = x1r.mul(w1r).sub(x1i.mul(w1i)), y1i = x1r.fma(w1i, x1i.mul(w1r));
            FloatVector x2r = sumAcr.sub(sumBdr), x2i = sumAci.sub(sumBdi);
            FloatVector w2r = fromArray(FLOATS, twiddles, t + 4 * LANES),
                    w2i = fromArray(FLOATS, twiddles, t + 5 * LANES);
            FloatVector y2r = x2r.mul(w2r).sub(x2i.mul(w2i)), y2i = x2r.fma(w2i, x2i.mul(w2r));
            FloatVector x3r = difAcr.sub(difBdi), x3i = difAci.add(difBdr);
            FloatVector w3r = fromArray(FLOATS, twiddles, t + 6 * LANES),
                    w3i = fromArray(FLOATS, twiddles, t + 7 * LANES);
            FloatVector y3r = x3r.mul(w3r).sub(x3i.mul(w3i)), y3i = x3r.fma(w3i, x3i.mul(w3r));

            int to0 = bounded(ORIGIN + 2 * start + slots[within >> LANE_ORDER]);
            int to1 = bounded(to0 + near), to2 = bounded(to0 + far), to3 = bounded(to2 + near);
            y0r = spread0.selectFrom(y0r);
            y1r = spread1.selectFrom(y1r);
            y2r = spread2.selectFrom(y2r);
            y3r = spread3.selectFrom(y3r);
            FloatVector first = y0r.blend(y1r, oddLanes), second = y2r.blend(y3r, oddLanes);
            gather0.selectFrom(first.blend(second, oddPairs)).intoArray(work, to0);
            gather2.selectFrom(second.blend(first, oddPairs)).intoArray(work, to2);
            first = y1r.blend(y0r, oddLanes);
            second = y3r.blend(y2r, oddLanes);
            gather1.selectFrom(first.blend(second, oddPairs)).intoArray(work, to1);
            gather3.selectFrom(second.blend(first, oddPairs)).intoArray(work, to3);
            y0i = spread0.selectFrom(y0i);
            y1i = spread1.selectFrom(y1i);
            y2i = spread2.selectFrom(y2i);
            y3i = spread3.selectFrom(y3i);
            first = y0i.blend(y1i, oddLanes);
            second = y2i.blend(y3i, oddLanes);
            gather0.selectFrom(first.blend(second, oddPairs)).intoArray(work, to0 + LANES);
            gather2.selectFrom(second.blend(first, oddPairs)).intoArray(work, to2 + LANES);
            first = y1i.blend(y0i, oddLanes);
            second = y3i.blend(y2i, oddLanes);
            gather1.selectFrom(first.blend(second, oddPairs)).intoArray(work, to1 + LANES);
            gather3.selectFrom(second.blend(first, oddPairs)).intoArray(work, to3 + LANES);
        }
    }

    /**
     * Returns where in the work space each step's first vector of results goes, then how far from it the second and the
     * third go. Each lands beside those from the other quarters that the second pass takes with it.
     */
    static int[] slots(int size) {
        int steps = size / 4 / LANES;
        IntUnaryOperator place = vector -> 2 * LANES * (LANES == 4 ? vector : 4 * (vector % steps) + vector / steps);
        int[] slots = new int[steps + 2];
        Arrays.setAll(slots, step -> place.applyAsInt(step < steps ? 4 * step : step - steps + 1));
        return slots;
    }
}

package org.chirpgate.internal.kernels.cpu;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;
import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.bounded;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;

/**
 * The first and last passes of {@link VectorFft} and {@link ShearedDechirp} for 4 lanes: radix 4, on legs that lie {@code
 * stride} apart.
 */
final class FourLanePasses {
    private static final int LANE_ORDER = Integer.numberOfTrailingZeros(LANES);
    private static final float[] UNSHEAR = VectorFft.unshear();
    private static final VectorShuffle<Float> SHEAR_0 = VectorFft.shear(0);
    private static final VectorShuffle<Float> SHEAR_1 = VectorFft.shear(1);
    private static final VectorShuffle<Float> SHEAR_2 = VectorFft.shear(2);
    private static final VectorShuffle<Float> SHEAR_3 = VectorFft.shear(3);

    private FourLanePasses() {}

    /** Mixes the input, and takes it into the work space. */
    static void first(float[] inRe, float[] inIm, int from, float[] mixer, float[] work, int stride) {
        for (int i = 0; i < stride; i += LANES) {
            int to = bounded(ORIGIN + 8 * i);
            int at0 = bounded(from + i), at1 = bounded(at0 + stride);
            int at2 = bounded(at1 + stride), at3 = bounded(at2 + stride);
            FloatVector r0 = fromArray(FLOATS, inRe, at0), i0 = fromArray(FLOATS, inIm, at0);
            FloatVector c0 = fromArray(FLOATS, mixer, ORIGIN), s0 = fromArray(FLOATS, mixer, ORIGIN + LANES);
            FloatVector x0r = r0.mul(c0).sub(i0.mul(s0)), x0i = i0.fma(c0, r0.mul(s0));
            FloatVector r2 = fromArray(FLOATS, inRe, at2), i2 = fromArray(FLOATS, inIm, at2);
            FloatVector c2 = fromArray(FLOATS, mixer, ORIGIN + 4 * LANES),
                    s2 = fromArray(FLOATS, mixer, ORIGIN + 5 * LANES);
            FloatVector x2r = r2.mul(c2).sub(i2.mul(s2)), x2i = i2.fma(c2, r2.mul(s2));
            FloatVector ar = x0r.add(x2r), ai = x0i.add(x2i), cr = x0r.sub(x2r), ci = x0i.sub(x2i);
            FloatVector r1 = fromArray(FLOATS, inRe, at1), i1 = fromArray(FLOATS, inIm, at1);
            FloatVector c1 = fromArray(FLOATS, mixer, ORIGIN + 2 * LANES),
                    s1 = fromArray(FLOATS, mixer, ORIGIN + 3 * LANES);
            FloatVector x1r = r1.mul(c1).sub(i1.mul(s1)), x1i = i1.fma(c1, r1.mul(s1));
            FloatVector r3 = fromArray(FLOATS, inRe, at3), i3 = fromArray(FLOATS, inIm, at3);
            FloatVector c3 = fromArray(FLOATS, mixer, ORIGIN + 6 * LANES),
                    s3 = fromArray(FLOATS, mixer, ORIGIN + 7 * LANES);
            FloatVector x3r = r3.mul(c3).sub(i3.mul(s3)), x3i = i3.fma(c3, r3.mul(s3));
            FloatVector br = x1r.add(x3r), bi = x1i.add(x3i), dr = x1r.sub(x3r), di = x1i.sub(x3i);

            ar.add(br).rearrange(SHEAR_0).intoArray(work, to);
            ai.add(bi).rearrange(SHEAR_0).intoArray(work, to + LANES);
            ar.sub(br).rearrange(SHEAR_2).intoArray(work, to + 4 * LANES);
            ai.sub(bi).rearrange(SHEAR_2).intoArray(work, to + 5 * LANES);
            cr.add(di).rearrange(SHEAR_1).intoArray(work, to + 2 * LANES);
            ci.sub(dr).rearrange(SHEAR_1).intoArray(work, to + 3 * LANES);
            cr.sub(di).rearrange(SHEAR_3).intoArray(work, to + 6 * LANES);
            ci.add(dr).rearrange(SHEAR_3).intoArray(work, to + 7 * LANES);
        }
    }

    /** Leaves the work space. It takes each butterfly's vectors from where {@code order} says. */
    static void last(float[] work, int[] order, float[] twiddles, float[] outRe, float[] outIm, int to, int stride) {
        for (int i = 0; i < stride; i += LANES) {
            int at = bounded(ORIGIN + order[i >> LANE_ORDER]);
            int t = bounded(ORIGIN + 8 * i);
            FloatVector r0 = fromArray(FLOATS, work, at), i0 = fromArray(FLOATS, work, at + LANES);
            FloatVector c0 = fromArray(FLOATS, twiddles, t), s0 = fromArray(FLOATS, twiddles, t + LANES);
            FloatVector x0r = r0.mul(c0).sub(i0.mul(s0)), x0i = i0.fma(c0, r0.mul(s0));
            FloatVector r2 = fromArray(FLOATS, work, at + 4 * LANES), i2 = fromArray(FLOATS, work, at + 5 * LANES);
            FloatVector c2 = fromArray(FLOATS, twiddles, t + 4 * LANES),
                    s2 = fromArray(FLOATS, twiddles, t + 5 * LANES);
            FloatVector x2r = r2.mul(c2).sub(i2.mul(s2)), x2i = i2.fma(c2, r2.mul(s2));
            FloatVector ar = x0r.add(x2r), ai = x0i.add(x2i), cr = x0r.sub(x2r), ci = x0i.sub(x2i);
            FloatVector r1 = fromArray(FLOATS, work, at + 2 * LANES), i1 = fromArray(FLOATS, work, at + 3 * LANES);
            FloatVector c1 = fromArray(FLOATS, twiddles, t + 2 * LANES),
                    s1 = fromArray(FLOATS, twiddles, t + 3 * LANES);
            FloatVector x1r = r1.mul(c1).sub(i1.mul(s1)), x1i = i1.fma(c1, r1.mul(s1));
            FloatVector r3 = fromArray(FLOATS, work, at + 6 * LANES), i3 = fromArray(FLOATS, work, at + 7 * LANES);
            FloatVector c3 = fromArray(FLOATS, twiddles, t + 6 * LANES),
                    s3 = fromArray(FLOATS, twiddles, t + 7 * LANES);
            FloatVector x3r = r3.mul(c3).sub(i3.mul(s3)), x3i = i3.fma(c3, r3.mul(s3));
            FloatVector br = x1r.add(x3r), bi = x1i.add(x3i), dr = x1r.sub(x3r), di = x1i.sub(x3i);

            int to0 = bounded(to + i), to1 = bounded(to0 + stride);
            int to2 = bounded(to1 + stride), to3 = bounded(to2 + stride);
            ar.add(br).intoArray(outRe, to0);
            ai.add(bi).intoArray(outIm, to0);
            FloatVector signs = fromArray(FLOATS, UNSHEAR, ORIGIN + 4 * LANES);
            ar.sub(br).mul(signs).intoArray(outRe, to2);
            ai.sub(bi).mul(signs).intoArray(outIm, to2);
            FloatVector y1r = cr.add(di), y1i = ci.sub(dr);
            FloatVector cos1 = fromArray(FLOATS, UNSHEAR, ORIGIN + 2 * LANES),
                    sin1 = fromArray(FLOATS, UNSHEAR, ORIGIN + 3 * LANES);
            y1r.mul(cos1).sub(y1i.mul(sin1)).intoArray(outRe, to1);
            y1i.fma(cos1, y1r.mul(sin1)).intoArray(outIm, to1);
            FloatVector y3r = cr.sub(di), y3i = ci.add(dr);
            FloatVector cos3 = fromArray(FLOATS, UNSHEAR, ORIGIN + 6 * LANES),
                    sin3 = fromArray(FLOATS, UNSHEAR, ORIGIN + 7 * LANES);
            y3r.mul(cos3).sub(y3i.mul(sin3)).intoArray(outRe, to3);
            y3i.fma(cos3, y3r.mul(sin3)).intoArray(outIm, to3);
        }
    }

    /** Does what {@link ShearedPasses#first} does for wider vectors. */
    static void firstOfDechirp(
            float[] inRe, float[] inIm, int from, float[] twiddles, float[] work, int count, int stride) {
        for (int i = 0; i < count / 4; i += LANES) {
            int within = i & (stride - 1);
            int t = bounded(ORIGIN + 8 * within);
            int to = bounded(ORIGIN + 8 * i);
            int at0 = bounded(from + 4 * i - 3 * within), at1 = bounded(at0 + stride);
            int at2 = bounded(at1 + stride), at3 = bounded(at2 + stride);
            FloatVector x0r = fromArray(FLOATS, inRe, at0), x0i = fromArray(FLOATS, inIm, at0);
            FloatVector x2r = fromArray(FLOATS, inRe, at2), x2i = fromArray(FLOATS, inIm, at2);
            FloatVector ar = x0r.add(x2r), ai = x0i.add(x2i), cr = x0r.sub(x2r), ci = x0i.sub(x2i);
            FloatVector x1r = fromArray(FLOATS, inRe, at1), x1i = fromArray(FLOATS, inIm, at1);
            FloatVector x3r = fromArray(FLOATS, inRe, at3), x3i = fromArray(FLOATS, inIm, at3);
            FloatVector br = x1r.add(x3r), bi = x1i.add(x3i), dr = x1r.sub(x3r), di = x1i.sub(x3i);

            FloatVector y0r = ar.add(br).rearrange(SHEAR_0), y0i = ai.add(bi).rearrange(SHEAR_0);
            FloatVector c0 = fromArray(FLOATS, twiddles, t), s0 = fromArray(FLOATS, twiddles, t + LANES);
            y0r.mul(c0).sub(y0i.mul(s0)).intoArray(work, to);
            y0i.fma(c0, y0r.mul(s0)).intoArray(work, to + LANES);
            FloatVector y2r = ar.sub(br).rearrange(SHEAR_2), y2i = ai.sub(bi).rearrange(SHEAR_2);
            FloatVector c2 = fromArray(FLOATS, twiddles, t + 4 * LANES),
                    s2 = fromArray(FLOATS, twiddles, t + 5 * LANES);
            y2r.mul(c2).sub(y2i.mul(s2)).intoArray(work, to + 4 * LANES);
            y2i.fma(c2, y2r.mul(s2)).intoArray(work, to + 5 * LANES);
            FloatVector y1r = cr.add(di).rearrange(SHEAR_1), y1i = ci.sub(dr).rearrange(SHEAR_1);
            FloatVector c1 = fromArray(FLOATS, twiddles, t + 2 * LANES),
                    s1 = fromArray(FLOATS, twiddles, t + 3 * LANES);
            y1r.mul(c1).sub(y1i.mul(s1)).intoArray(work, to + 2 * LANES);
            y1i.fma(c1, y1r.mul(s1)).intoArray(work, to + 3 * LANES);
            FloatVector y3r = cr.sub(di).rearrange(SHEAR_3), y3i = ci.add(dr).rearrange(SHEAR_3);
            FloatVector c3 = fromArray(FLOATS, twiddles, t + 6 * LANES),
                    s3 = fromArray(FLOATS, twiddles, t + 7 * LANES);
            y3r.mul(c3).sub(y3i.mul(s3)).intoArray(work, to + 6 * LANES);
            y3i.fma(c3, y3r.mul(s3)).intoArray(work, to + 7 * LANES);
        }
    }

    /** Does what {@link ShearedPasses#last} does for wider vectors. */
    static void lastOfDechirp(float[] work, int[] order, float[] powers, int count, int stride) {
        for (int i = 0; i < count / 4; i += LANES) {
            int at = bounded(ORIGIN + order[i >> LANE_ORDER]);
            int to = ORIGIN + 4 * i - 3 * (i & (stride - 1));
            FloatVector x0r = fromArray(FLOATS, work, at), x0i = fromArray(FLOATS, work, at + LANES);
            FloatVector x2r = fromArray(FLOATS, work, at + 4 * LANES), x2i = fromArray(FLOATS, work, at + 5 * LANES);
            FloatVector ar = x0r.add(x2r), ai = x0i.add(x2i), cr = x0r.sub(x2r), ci = x0i.sub(x2i);
            FloatVector x1r = fromArray(FLOATS, work, at + 2 * LANES), x1i = fromArray(FLOATS, work, at + 3 * LANES);
            FloatVector x3r = fromArray(FLOATS, work, at + 6 * LANES), x3i = fromArray(FLOATS, work, at + 7 * LANES);
            FloatVector br = x1r.add(x3r), bi = x1i.add(x3i), dr = x1r.sub(x3r), di = x1i.sub(x3i);

            FloatVector y0r = ar.add(br), y0i = ai.add(bi);
            y0r.fma(y0r, y0i.mul(y0i)).intoArray(powers, bounded(to));
            FloatVector y2r = ar.sub(br), y2i = ai.sub(bi);
            y2r.fma(y2r, y2i.mul(y2i)).intoArray(powers, bounded(to + 2 * stride));
            FloatVector y1r = cr.add(di), y1i = ci.sub(dr);
            y1r.fma(y1r, y1i.mul(y1i)).intoArray(powers, bounded(to + stride));
            FloatVector y3r = cr.sub(di), y3i = ci.add(dr);
            y3r.fma(y3r, y3i.mul(y3i)).intoArray(powers, bounded(to + 3 * stride));
        }
    }
}

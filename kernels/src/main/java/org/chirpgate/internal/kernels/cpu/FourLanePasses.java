package org.chirpgate.internal.kernels.cpu;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;
import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.II;
import static org.chirpgate.internal.kernels.cpu.Lanes.IR;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.RI;
import static org.chirpgate.internal.kernels.cpu.Lanes.RR;
import static org.chirpgate.internal.kernels.cpu.Lanes.bounded;
import static org.chirpgate.internal.kernels.cpu.Lanes.matrix;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;
import org.chirpgate.internal.kernels.Signal;

/**
 * The first and last passes of {@link VectorFft} and {@link ShearedDechirp} for 4 lanes: radix 4, on legs that lie {@code
 * stride} apart.
 */
final class FourLanePasses {
    private static final VectorShuffle<Float> SHEAR_0 = VectorFft.shear(0);
    private static final VectorShuffle<Float> SHEAR_1 = VectorFft.shear(1);
    private static final VectorShuffle<Float> SHEAR_2 = VectorFft.shear(2);
    private static final VectorShuffle<Float> SHEAR_3 = VectorFft.shear(3);

    private FourLanePasses() {}

    /** Mixes the input, and takes it into the work space. */
    static void first(float[] inRe, float[] inIm, int from, float[] mixer, float[] work, int stride) {
        int m0 = matrix(0), m1 = matrix(1), m2 = matrix(2), m3 = matrix(3);
        int first = bounded(from), apart = bounded(stride);
        for (int i = 0; i < apart; i += LANES) {
            int to = ORIGIN + 8 * i;
            int at0 = first + i, at1 = at0 + apart, at2 = at1 + apart, at3 = at2 + apart;
            FloatVector r0 = fromArray(FLOATS, inRe, at0), i0 = fromArray(FLOATS, inIm, at0);
            FloatVector x0r = r0.fma(fromArray(FLOATS, mixer, m0 + RR), i0.mul(fromArray(FLOATS, mixer, m0 + RI)));
            FloatVector x0i = r0.fma(fromArray(FLOATS, mixer, m0 + IR), i0.mul(fromArray(FLOATS, mixer, m0 + II)));
            FloatVector r2 = fromArray(FLOATS, inRe, at2), i2 = fromArray(FLOATS, inIm, at2);
            FloatVector x2r = r2.fma(fromArray(FLOATS, mixer, m2 + RR), i2.mul(fromArray(FLOATS, mixer, m2 + RI)));
            FloatVector x2i = r2.fma(fromArray(FLOATS, mixer, m2 + IR), i2.mul(fromArray(FLOATS, mixer, m2 + II)));
            FloatVector ar = x0r.add(x2r), ai = x0i.add(x2i), cr = x0r.sub(x2r), ci = x0i.sub(x2i);
            FloatVector r1 = fromArray(FLOATS, inRe, at1), i1 = fromArray(FLOATS, inIm, at1);
            FloatVector x1r = r1.fma(fromArray(FLOATS, mixer, m1 + RR), i1.mul(fromArray(FLOATS, mixer, m1 + RI)));
            FloatVector x1i = r1.fma(fromArray(FLOATS, mixer, m1 + IR), i1.mul(fromArray(FLOATS, mixer, m1 + II)));
            FloatVector r3 = fromArray(FLOATS, inRe, at3), i3 = fromArray(FLOATS, inIm, at3);
            FloatVector x3r = r3.fma(fromArray(FLOATS, mixer, m3 + RR), i3.mul(fromArray(FLOATS, mixer, m3 + RI)));
            FloatVector x3i = r3.fma(fromArray(FLOATS, mixer, m3 + IR), i3.mul(fromArray(FLOATS, mixer, m3 + II)));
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

    /** Leaves the work space. It takes each butterfly's vectors from where {@code order} says, and turns its legs. */
    static void last(float[] work, int[] order, float[] twiddles, float[] turns, Signal out, int to) {
        float[] outRe = out.re(), outIm = out.im();
        int m1 = matrix(1), m2 = matrix(2), m3 = matrix(3);
        int first = bounded(to), apart = bounded(order.length * LANES), runs = apart / LANES;
        for (int run = 0; run < runs; run++) {
            int at = ORIGIN + bounded(order[run]), t = ORIGIN + 8 * LANES * run;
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

            int to0 = first + LANES * run, to1 = to0 + apart, to2 = to1 + apart, to3 = to2 + apart;
            ar.add(br).intoArray(outRe, to0);
            ai.add(bi).intoArray(outIm, to0);
            FloatVector signs = fromArray(FLOATS, turns, m2 + RR);
            ar.sub(br).mul(signs).intoArray(outRe, to2);
            ai.sub(bi).mul(signs).intoArray(outIm, to2);
            FloatVector y1r = cr.add(di), y1i = ci.sub(dr);
            FloatVector z1r = y1r.fma(fromArray(FLOATS, turns, m1 + RR), y1i.mul(fromArray(FLOATS, turns, m1 + RI)));
            FloatVector z1i = y1r.fma(fromArray(FLOATS, turns, m1 + IR), y1i.mul(fromArray(FLOATS, turns, m1 + II)));
            z1r.intoArray(outRe, to1);
            z1i.intoArray(outIm, to1);
            FloatVector y3r = cr.sub(di), y3i = ci.add(dr);
            FloatVector z3r = y3r.fma(fromArray(FLOATS, turns, m3 + RR), y3i.mul(fromArray(FLOATS, turns, m3 + RI)));
            FloatVector z3i = y3r.fma(fromArray(FLOATS, turns, m3 + IR), y3i.mul(fromArray(FLOATS, turns, m3 + II)));
            z3r.intoArray(outRe, to3);
            z3i.intoArray(outIm, to3);
        }
    }

    /** Does what {@link ShearedPasses#first} does for wider vectors. */
    static void firstOfDechirp(
            float[] inRe, float[] inIm, int from, float[] twiddles, float[] work, int count, int stride) {
        int first = bounded(from), apart = bounded(stride), mask = bounded(stride - 1), end = bounded(count) / 4;
        for (int i = 0; i < end; i += LANES) {
            int within = i & mask, t = ORIGIN + 8 * within, to = ORIGIN + 8 * i;
            int at0 = first + bounded(4 * (i - within) + within),
                    at1 = at0 + apart,
                    at2 = at1 + apart,
                    at3 = at2 + apart;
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
        int apart = bounded(stride), runs = bounded(count) / (4 * LANES);
        for (int run = 0; run < runs; run++) {
            int at = ORIGIN + bounded(order[run]), i = LANES * run;
            int to0 = ORIGIN + bounded(i + 3 * (i & -apart)), to1 = to0 + apart, to2 = to1 + apart, to3 = to2 + apart;
            FloatVector x0r = fromArray(FLOATS, work, at), x0i = fromArray(FLOATS, work, at + LANES);
            FloatVector x2r = fromArray(FLOATS, work, at + 4 * LANES), x2i = fromArray(FLOATS, work, at + 5 * LANES);
            FloatVector ar = x0r.add(x2r), ai = x0i.add(x2i), cr = x0r.sub(x2r), ci = x0i.sub(x2i);
            FloatVector x1r = fromArray(FLOATS, work, at + 2 * LANES), x1i = fromArray(FLOATS, work, at + 3 * LANES);
            FloatVector x3r = fromArray(FLOATS, work, at + 6 * LANES), x3i = fromArray(FLOATS, work, at + 7 * LANES);
            FloatVector br = x1r.add(x3r), bi = x1i.add(x3i), dr = x1r.sub(x3r), di = x1i.sub(x3i);

            FloatVector y0r = ar.add(br), y0i = ai.add(bi);
            y0r.fma(y0r, y0i.mul(y0i)).intoArray(powers, to0);
            FloatVector y2r = ar.sub(br), y2i = ai.sub(bi);
            y2r.fma(y2r, y2i.mul(y2i)).intoArray(powers, to2);
            FloatVector y1r = cr.add(di), y1i = ci.sub(dr);
            y1r.fma(y1r, y1i.mul(y1i)).intoArray(powers, to1);
            FloatVector y3r = cr.sub(di), y3i = ci.add(dr);
            y3r.fma(y3r, y3i.mul(y3i)).intoArray(powers, to3);
        }
    }
}

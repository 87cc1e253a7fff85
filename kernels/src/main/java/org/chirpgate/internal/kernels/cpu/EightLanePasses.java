package org.chirpgate.internal.kernels.cpu;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;
import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.bounded;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;

/** The first and last passes of {@link VectorFft} for 8 or 16 lanes: radix 8, on legs that lie {@code stride} apart. */
final class EightLanePasses {
    private static final float HALF_ROOT_2 = (float) Math.sqrt(0.5);
    private static final int LANE_ORDER = Integer.numberOfTrailingZeros(LANES);
    private static final float[] UNSHEAR = VectorFft.unshear();
    private static final VectorShuffle<Float> SHEAR_0 = VectorFft.shear(0);
    private static final VectorShuffle<Float> SHEAR_1 = VectorFft.shear(1);
    private static final VectorShuffle<Float> SHEAR_2 = VectorFft.shear(2);
    private static final VectorShuffle<Float> SHEAR_3 = VectorFft.shear(3);
    private static final VectorShuffle<Float> SHEAR_4 = VectorFft.shear(4);
    private static final VectorShuffle<Float> SHEAR_5 = VectorFft.shear(5);
    private static final VectorShuffle<Float> SHEAR_6 = VectorFft.shear(6);
    private static final VectorShuffle<Float> SHEAR_7 = VectorFft.shear(7);

    private EightLanePasses() {}

    /** Mixes the input, and takes it into the work space. */
    static void first(float[] inRe, float[] inIm, int from, float[] mixer, float[] work, int stride) {
        FloatVector root = broadcast(FLOATS, HALF_ROOT_2);
        for (int i = 0; i < stride; i += LANES) {
            int to = bounded(ORIGIN + 16 * i);
            int at0 = bounded(from + i), at1 = bounded(at0 + stride);
            int at2 = bounded(at1 + stride), at3 = bounded(at2 + stride);
            int at4 = bounded(at3 + stride), at5 = bounded(at4 + stride);
            int at6 = bounded(at5 + stride), at7 = bounded(at6 + stride);
            FloatVector r0 = fromArray(FLOATS, inRe, at0), i0 = fromArray(FLOATS, inIm, at0);
            FloatVector c0 = fromArray(FLOATS, mixer, ORIGIN), s0 = fromArray(FLOATS, mixer, ORIGIN + LANES);
            FloatVector x0r = r0.mul(c0).sub(i0.mul(s0)), x0i = i0.fma(c0, r0.mul(s0));
            FloatVector r4 = fromArray(FLOATS, inRe, at4), i4 = fromArray(FLOATS, inIm, at4);
            FloatVector c4 = fromArray(FLOATS, mixer, ORIGIN + 8 * LANES),
                    s4 = fromArray(FLOATS, mixer, ORIGIN + 9 * LANES);
            FloatVector x4r = r4.mul(c4).sub(i4.mul(s4)), x4i = i4.fma(c4, r4.mul(s4));
            FloatVector ar = x0r.add(x4r), ai = x0i.add(x4i), er = x0r.sub(x4r), ei = x0i.sub(x4i);
            FloatVector r2 = fromArray(FLOATS, inRe, at2), i2 = fromArray(FLOATS, inIm, at2);
            FloatVector c2 = fromArray(FLOATS, mixer, ORIGIN + 4 * LANES),
                    s2 = fromArray(FLOATS, mixer, ORIGIN + 5 * LANES);
            FloatVector x2r = r2.mul(c2).sub(i2.mul(s2)), x2i = i2.fma(c2, r2.mul(s2));
            FloatVector r6 = fromArray(FLOATS, inRe, at6), i6 = fromArray(FLOATS, inIm, at6);
            FloatVector c6 = fromArray(FLOATS, mixer, ORIGIN + 12 * LANES),
                    s6 = fromArray(FLOATS, mixer, ORIGIN + 13 * LANES);
            FloatVector x6r = r6.mul(c6).sub(i6.mul(s6)), x6i = i6.fma(c6, r6.mul(s6));
            FloatVector cr = x2r.add(x6r), ci = x2i.add(x6i), gr = x2r.sub(x6r), gi = x2i.sub(x6i);
            FloatVector r1 = fromArray(FLOATS, inRe, at1), i1 = fromArray(FLOATS, inIm, at1);
            FloatVector c1 = fromArray(FLOATS, mixer, ORIGIN + 2 * LANES),
                    s1 = fromArray(FLOATS, mixer, ORIGIN + 3 * LANES);
            FloatVector x1r = r1.mul(c1).sub(i1.mul(s1)), x1i = i1.fma(c1, r1.mul(s1));
            FloatVector r5 = fromArray(FLOATS, inRe, at5), i5 = fromArray(FLOATS, inIm, at5);
            FloatVector c5 = fromArray(FLOATS, mixer, ORIGIN + 10 * LANES),
                    s5 = fromArray(FLOATS, mixer, ORIGIN + 11 * LANES);
            FloatVector x5r = r5.mul(c5).sub(i5.mul(s5)), x5i = i5.fma(c5, r5.mul(s5));
            FloatVector br = x1r.add(x5r), bi = x1i.add(x5i), fr = x1r.sub(x5r), fi = x1i.sub(x5i);
            FloatVector r3 = fromArray(FLOATS, inRe, at3), i3 = fromArray(FLOATS, inIm, at3);
            FloatVector c3 = fromArray(FLOATS, mixer, ORIGIN + 6 * LANES),
                    s3 = fromArray(FLOATS, mixer, ORIGIN + 7 * LANES);
            FloatVector x3r = r3.mul(c3).sub(i3.mul(s3)), x3i = i3.fma(c3, r3.mul(s3));
            FloatVector r7 = fromArray(FLOATS, inRe, at7), i7 = fromArray(FLOATS, inIm, at7);
            FloatVector c7 = fromArray(FLOATS, mixer, ORIGIN + 14 * LANES),
                    s7 = fromArray(FLOATS, mixer, ORIGIN + 15 * LANES);
            FloatVector x7r = r7.mul(c7).sub(i7.mul(s7)), x7i = i7.fma(c7, r7.mul(s7));
            FloatVector dr = x3r.add(x7r), di = x3i.add(x7i), hr = x3r.sub(x7r), hi = x3i.sub(x7i);

            FloatVector pr = ar.add(cr), pi = ai.add(ci), qr = br.add(dr), qi = bi.add(di);
            pr.add(qr).rearrange(SHEAR_0).intoArray(work, to);
            pi.add(qi).rearrange(SHEAR_0).intoArray(work, to + LANES);
            pr.sub(qr).rearrange(SHEAR_4).intoArray(work, to + 8 * LANES);
            pi.sub(qi).rearrange(SHEAR_4).intoArray(work, to + 9 * LANES);
            FloatVector sr = ar.sub(cr), si = ai.sub(ci), tr = br.sub(dr), ti = bi.sub(di);
            sr.add(ti).rearrange(SHEAR_2).intoArray(work, to + 4 * LANES);
            si.sub(tr).rearrange(SHEAR_2).intoArray(work, to + 5 * LANES);
            sr.sub(ti).rearrange(SHEAR_6).intoArray(work, to + 12 * LANES);
            si.add(tr).rearrange(SHEAR_6).intoArray(work, to + 13 * LANES);
            FloatVector jr = er.add(gi), ji = ei.sub(gr), kr = fr.add(hi), ki = fi.sub(hr);
            FloatVector ur = kr.add(ki).mul(root), ui = ki.sub(kr).mul(root);
            jr.add(ur).rearrange(SHEAR_1).intoArray(work, to + 2 * LANES);
            ji.add(ui).rearrange(SHEAR_1).intoArray(work, to + 3 * LANES);
            jr.sub(ur).rearrange(SHEAR_5).intoArray(work, to + 10 * LANES);
            ji.sub(ui).rearrange(SHEAR_5).intoArray(work, to + 11 * LANES);
            FloatVector mr = er.sub(gi), mi = ei.add(gr), nr = fr.sub(hi), ni = fi.add(hr);
            FloatVector vr = ni.sub(nr).mul(root), vi = nr.add(ni).mul(root);
            mr.add(vr).rearrange(SHEAR_3).intoArray(work, to + 6 * LANES);
            mi.sub(vi).rearrange(SHEAR_3).intoArray(work, to + 7 * LANES);
            mr.sub(vr).rearrange(SHEAR_7).intoArray(work, to + 14 * LANES);
            mi.add(vi).rearrange(SHEAR_7).intoArray(work, to + 15 * LANES);
        }
    }

    /** Leaves the work space. It takes each butterfly's vectors from where {@code order} says. */
    static void last(float[] work, int[] order, float[] twiddles, float[] outRe, float[] outIm, int to, int stride) {
        FloatVector root = broadcast(FLOATS, HALF_ROOT_2);
        for (int i = 0; i < stride; i += LANES) {
            int at = bounded(ORIGIN + order[i >> LANE_ORDER]);
            int t = bounded(ORIGIN + 16 * i);
            FloatVector r0 = fromArray(FLOATS, work, at), i0 = fromArray(FLOATS, work, at + LANES);
            FloatVector c0 = fromArray(FLOATS, twiddles, t), s0 = fromArray(FLOATS, twiddles, t + LANES);
            FloatVector x0r = r0.mul(c0).sub(i0.mul(s0)), x0i = i0.fma(c0, r0.mul(s0));
            FloatVector r4 = fromArray(FLOATS, work, at + 8 * LANES), i4 = fromArray(FLOATS, work, at + 9 * LANES);
            FloatVector c4 = fromArray(FLOATS, twiddles, t + 8 * LANES),
                    s4 = fromArray(FLOATS, twiddles, t + 9 * LANES);
            FloatVector x4r = r4.mul(c4).sub(i4.mul(s4)), x4i = i4.fma(c4, r4.mul(s4));
            FloatVector ar = x0r.add(x4r), ai = x0i.add(x4i), er = x0r.sub(x4r), ei = x0i.sub(x4i);
            FloatVector r2 = fromArray(FLOATS, work, at + 4 * LANES), i2 = fromArray(FLOATS, work, at + 5 * LANES);
            FloatVector c2 = fromArray(FLOATS, twiddles, t + 4 * LANES),
                    s2 = fromArray(FLOATS, twiddles, t + 5 * LANES);
            FloatVector x2r = r2.mul(c2).sub(i2.mul(s2)), x2i = i2.fma(c2, r2.mul(s2));
            FloatVector r6 = fromArray(FLOATS, work, at + 12 * LANES), i6 = fromArray(FLOATS, work, at + 13 * LANES);
            FloatVector c6 = fromArray(FLOATS, twiddles, t + 12 * LANES),
                    s6 = fromArray(FLOATS, twiddles, t + 13 * LANES);
            FloatVector x6r = r6.mul(c6).sub(i6.mul(s6)), x6i = i6.fma(c6, r6.mul(s6));
            FloatVector cr = x2r.add(x6r), ci = x2i.add(x6i), gr = x2r.sub(x6r), gi = x2i.sub(x6i);
            FloatVector r1 = fromArray(FLOATS, work, at + 2 * LANES), i1 = fromArray(FLOATS, work, at + 3 * LANES);
            FloatVector c1 = fromArray(FLOATS, twiddles, t + 2 * LANES),
                    s1 = fromArray(FLOATS, twiddles, t + 3 * LANES);
            FloatVector x1r = r1.mul(c1).sub(i1.mul(s1)), x1i = i1.fma(c1, r1.mul(s1));
            FloatVector r5 = fromArray(FLOATS, work, at + 10 * LANES), i5 = fromArray(FLOATS, work, at + 11 * LANES);
            FloatVector c5 = fromArray(FLOATS, twiddles, t + 10 * LANES),
                    s5 = fromArray(FLOATS, twiddles, t + 11 * LANES);
            FloatVector x5r = r5.mul(c5).sub(i5.mul(s5)), x5i = i5.fma(c5, r5.mul(s5));
            FloatVector br = x1r.add(x5r), bi = x1i.add(x5i), fr = x1r.sub(x5r), fi = x1i.sub(x5i);
            FloatVector r3 = fromArray(FLOATS, work, at + 6 * LANES), i3 = fromArray(FLOATS, work, at + 7 * LANES);
            FloatVector c3 = fromArray(FLOATS, twiddles, t + 6 * LANES),
                    s3 = fromArray(FLOATS, twiddles, t + 7 * LANES);
            FloatVector x3r = r3.mul(c3).sub(i3.mul(s3)), x3i = i3.fma(c3, r3.mul(s3));
            FloatVector r7 = fromArray(FLOATS, work, at + 14 * LANES), i7 = fromArray(FLOATS, work, at + 15 * LANES);
            FloatVector c7 = fromArray(FLOATS, twiddles, t + 14 * LANES),
                    s7 = fromArray(FLOATS, twiddles, t + 15 * LANES);
            FloatVector x7r = r7.mul(c7).sub(i7.mul(s7)), x7i = i7.fma(c7, r7.mul(s7));
            FloatVector dr = x3r.add(x7r), di = x3i.add(x7i), hr = x3r.sub(x7r), hi = x3i.sub(x7i);

            FloatVector pr = ar.add(cr), pi = ai.add(ci), qr = br.add(dr), qi = bi.add(di);
            int to0 = bounded(to + i), to1 = bounded(to0 + stride);
            int to2 = bounded(to1 + stride), to3 = bounded(to2 + stride);
            int to4 = bounded(to3 + stride), to5 = bounded(to4 + stride);
            int to6 = bounded(to5 + stride), to7 = bounded(to6 + stride);
            pr.add(qr).intoArray(outRe, to0);
            pi.add(qi).intoArray(outIm, to0);
            FloatVector signs = fromArray(FLOATS, UNSHEAR, ORIGIN + 8 * LANES);
            pr.sub(qr).mul(signs).intoArray(outRe, to4);
            pi.sub(qi).mul(signs).intoArray(outIm, to4);
            FloatVector sr = ar.sub(cr), si = ai.sub(ci), tr = br.sub(dr), ti = bi.sub(di);
            FloatVector y2r = sr.add(ti), y2i = si.sub(tr);
            FloatVector cos2 = fromArray(FLOATS, UNSHEAR, ORIGIN + 4 * LANES),
                    sin2 = fromArray(FLOATS, UNSHEAR, ORIGIN + 5 * LANES);
            y2r.mul(cos2).sub(y2i.mul(sin2)).intoArray(outRe, to2);
            y2i.fma(cos2, y2r.mul(sin2)).intoArray(outIm, to2);
            FloatVector y6r = sr.sub(ti), y6i = si.add(tr);
            FloatVector cos6 = fromArray(FLOATS, UNSHEAR, ORIGIN + 12 * LANES),
                    sin6 = fromArray(FLOATS, UNSHEAR, ORIGIN + 13 * LANES);
            y6r.mul(cos6).sub(y6i.mul(sin6)).intoArray(outRe, to6);
            y6i.fma(cos6, y6r.mul(sin6)).intoArray(outIm, to6);
            FloatVector jr = er.add(gi), ji = ei.sub(gr), kr = fr.add(hi), ki = fi.sub(hr);
            FloatVector ur = kr.add(ki).mul(root), ui = ki.sub(kr).mul(root);
            FloatVector y1r = jr.add(ur), y1i = ji.add(ui);
            FloatVector cos1 = fromArray(FLOATS, UNSHEAR, ORIGIN + 2 * LANES),
                    sin1 = fromArray(FLOATS, UNSHEAR, ORIGIN + 3 * LANES);
            y1r.mul(cos1).sub(y1i.mul(sin1)).intoArray(outRe, to1);
            y1i.fma(cos1, y1r.mul(sin1)).intoArray(outIm, to1);
            FloatVector y5r = jr.sub(ur), y5i = ji.sub(ui);
            FloatVector cos5 = fromArray(FLOATS, UNSHEAR, ORIGIN + 10 * LANES),
                    sin5 = fromArray(FLOATS, UNSHEAR, ORIGIN + 11 * LANES);
            y5r.mul(cos5).sub(y5i.mul(sin5)).intoArray(outRe, to5);
            y5i.fma(cos5, y5r.mul(sin5)).intoArray(outIm, to5);
            FloatVector mr = er.sub(gi), mi = ei.add(gr), nr = fr.sub(hi), ni = fi.add(hr);
            FloatVector vr = ni.sub(nr).mul(root), vi = nr.add(ni).mul(root);
            FloatVector y3r = mr.add(vr), y3i = mi.sub(vi);
            FloatVector cos3 = fromArray(FLOATS, UNSHEAR, ORIGIN + 6 * LANES),
                    sin3 = fromArray(FLOATS, UNSHEAR, ORIGIN + 7 * LANES);
            y3r.mul(cos3).sub(y3i.mul(sin3)).intoArray(outRe, to3);
            y3i.fma(cos3, y3r.mul(sin3)).intoArray(outIm, to3);
            FloatVector y7r = mr.sub(vr), y7i = mi.add(vi);
            FloatVector cos7 = fromArray(FLOATS, UNSHEAR, ORIGIN + 14 * LANES),
                    sin7 = fromArray(FLOATS, UNSHEAR, ORIGIN + 15 * LANES);
            y7r.mul(cos7).sub(y7i.mul(sin7)).intoArray(outRe, to7);
            y7i.fma(cos7, y7r.mul(sin7)).intoArray(outIm, to7);
        }
    }
}

package org.chirpgate.internal.kernels.cpu;

import static jdk.incubator.vector.FloatVector.broadcast;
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

/** The first and last passes of {@link VectorFft} for 8 or 16 lanes: radix 8, on legs that lie {@code stride} apart. */
final class EightLanePasses {
    private static final float HALF_ROOT_2 = (float) Math.sqrt(0.5);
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
        int m0 = matrix(0), m1 = matrix(1), m2 = matrix(2), m3 = matrix(3);
        int m4 = matrix(4), m5 = matrix(5), m6 = matrix(6), m7 = matrix(7);
        int first = bounded(from), apart = bounded(stride);
        for (int i = 0; i < apart; i += LANES) {
            int to = ORIGIN + 16 * i;
            int at0 = first + i, at1 = at0 + apart, at2 = at1 + apart, at3 = at2 + apart;
            int at4 = at3 + apart, at5 = at4 + apart, at6 = at5 + apart, at7 = at6 + apart;
            FloatVector r0 = fromArray(FLOATS, inRe, at0), i0 = fromArray(FLOATS, inIm, at0);
            FloatVector x0r = r0.fma(fromArray(FLOATS, mixer, m0 + RR), i0.mul(fromArray(FLOATS, mixer, m0 + RI)));
            FloatVector x0i = r0.fma(fromArray(FLOATS, mixer, m0 + IR), i0.mul(fromArray(FLOATS, mixer, m0 + II)));
            FloatVector r4 = fromArray(FLOATS, inRe, at4), i4 = fromArray(FLOATS, inIm, at4);
            FloatVector x4r = r4.fma(fromArray(FLOATS, mixer, m4 + RR), i4.mul(fromArray(FLOATS, mixer, m4 + RI)));
            FloatVector x4i = r4.fma(fromArray(FLOATS, mixer, m4 + IR), i4.mul(fromArray(FLOATS, mixer, m4 + II)));
            FloatVector ar = x0r.add(x4r), ai = x0i.add(x4i), er = x0r.sub(x4r), ei = x0i.sub(x4i);
            FloatVector r2 = fromArray(FLOATS, inRe, at2), i2 = fromArray(FLOATS, inIm, at2);
            FloatVector x2r = r2.fma(fromArray(FLOATS, mixer, m2 + RR), i2.mul(fromArray(FLOATS, mixer, m2 + RI)));
            FloatVector x2i = r2.fma(fromArray(FLOATS, mixer, m2 + IR), i2.mul(fromArray(FLOATS, mixer, m2 + II)));
            FloatVector r6 = fromArray(FLOATS, inRe, at6), i6 = fromArray(FLOATS, inIm, at6);
            FloatVector x6r = r6.fma(fromArray(FLOATS, mixer, m6 + RR), i6.mul(fromArray(FLOATS, mixer, m6 + RI)));
            FloatVector x6i = r6.fma(fromArray(FLOATS, mixer, m6 + IR), i6.mul(fromArray(FLOATS, mixer, m6 + II)));
            FloatVector cr = x2r.add(x6r), ci = x2i.add(x6i), gr = x2r.sub(x6r), gi = x2i.sub(x6i);
            FloatVector r1 = fromArray(FLOATS, inRe, at1), i1 = fromArray(FLOATS, inIm, at1);
            FloatVector x1r = r1.fma(fromArray(FLOATS, mixer, m1 + RR), i1.mul(fromArray(FLOATS, mixer, m1 + RI)));
            FloatVector x1i = r1.fma(fromArray(FLOATS, mixer, m1 + IR), i1.mul(fromArray(FLOATS, mixer, m1 + II)));
            FloatVector r5 = fromArray(FLOATS, inRe, at5), i5 = fromArray(FLOATS, inIm, at5);
            FloatVector x5r = r5.fma(fromArray(FLOATS, mixer, m5 + RR), i5.mul(fromArray(FLOATS, mixer, m5 + RI)));
            FloatVector x5i = r5.fma(fromArray(FLOATS, mixer, m5 + IR), i5.mul(fromArray(FLOATS, mixer, m5 + II)));
            FloatVector br = x1r.add(x5r), bi = x1i.add(x5i), fr = x1r.sub(x5r), fi = x1i.sub(x5i);
            FloatVector r3 = fromArray(FLOATS, inRe, at3), i3 = fromArray(FLOATS, inIm, at3);
            FloatVector x3r = r3.fma(fromArray(FLOATS, mixer, m3 + RR), i3.mul(fromArray(FLOATS, mixer, m3 + RI)));
            FloatVector x3i = r3.fma(fromArray(FLOATS, mixer, m3 + IR), i3.mul(fromArray(FLOATS, mixer, m3 + II)));
            FloatVector r7 = fromArray(FLOATS, inRe, at7), i7 = fromArray(FLOATS, inIm, at7);
            FloatVector x7r = r7.fma(fromArray(FLOATS, mixer, m7 + RR), i7.mul(fromArray(FLOATS, mixer, m7 + RI)));
            FloatVector x7i = r7.fma(fromArray(FLOATS, mixer, m7 + IR), i7.mul(fromArray(FLOATS, mixer, m7 + II)));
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

    /** Leaves the work space. It takes each butterfly's vectors from where {@code order} says, and turns its legs. */
    static void last(float[] work, int[] order, float[] twiddles, float[] turns, Signal out, int to) {
        float[] outRe = out.re(), outIm = out.im();
        FloatVector root = broadcast(FLOATS, HALF_ROOT_2);
        int m1 = matrix(1), m2 = matrix(2), m3 = matrix(3), m4 = matrix(4);
        int m5 = matrix(5), m6 = matrix(6), m7 = matrix(7);
        int first = bounded(to), apart = bounded(order.length * LANES), runs = apart / LANES;
        for (int run = 0; run < runs; run++) {
            int at = ORIGIN + bounded(order[run]), t = ORIGIN + 16 * LANES * run;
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
            int to0 = first + LANES * run, to1 = to0 + apart, to2 = to1 + apart, to3 = to2 + apart;
            int to4 = to3 + apart, to5 = to4 + apart, to6 = to5 + apart, to7 = to6 + apart;
            pr.add(qr).intoArray(outRe, to0);
            pi.add(qi).intoArray(outIm, to0);
            FloatVector signs = fromArray(FLOATS, turns, m4 + RR);
            pr.sub(qr).mul(signs).intoArray(outRe, to4);
            pi.sub(qi).mul(signs).intoArray(outIm, to4);
            FloatVector sr = ar.sub(cr), si = ai.sub(ci), tr = br.sub(dr), ti = bi.sub(di);
            FloatVector y2r = sr.add(ti), y2i = si.sub(tr);
            FloatVector z2r = y2r.fma(fromArray(FLOATS, turns, m2 + RR), y2i.mul(fromArray(FLOATS, turns, m2 + RI)));
            FloatVector z2i = y2r.fma(fromArray(FLOATS, turns, m2 + IR), y2i.mul(fromArray(FLOATS, turns, m2 + II)));
            z2r.intoArray(outRe, to2);
            z2i.intoArray(outIm, to2);
            FloatVector y6r = sr.sub(ti), y6i = si.add(tr);
            FloatVector z6r = y6r.fma(fromArray(FLOATS, turns, m6 + RR), y6i.mul(fromArray(FLOATS, turns, m6 + RI)));
            FloatVector z6i = y6r.fma(fromArray(FLOATS, turns, m6 + IR), y6i.mul(fromArray(FLOATS, turns, m6 + II)));
            z6r.intoArray(outRe, to6);
            z6i.intoArray(outIm, to6);
            FloatVector jr = er.add(gi), ji = ei.sub(gr), kr = fr.add(hi), ki = fi.sub(hr);
            FloatVector ur = kr.add(ki).mul(root), ui = ki.sub(kr).mul(root);
            FloatVector y1r = jr.add(ur), y1i = ji.add(ui);
            FloatVector z1r = y1r.fma(fromArray(FLOATS, turns, m1 + RR), y1i.mul(fromArray(FLOATS, turns, m1 + RI)));
            FloatVector z1i = y1r.fma(fromArray(FLOATS, turns, m1 + IR), y1i.mul(fromArray(FLOATS, turns, m1 + II)));
            z1r.intoArray(outRe, to1);
            z1i.intoArray(outIm, to1);
            FloatVector y5r = jr.sub(ur), y5i = ji.sub(ui);
            FloatVector z5r = y5r.fma(fromArray(FLOATS, turns, m5 + RR), y5i.mul(fromArray(FLOATS, turns, m5 + RI)));
            FloatVector z5i = y5r.fma(fromArray(FLOATS, turns, m5 + IR), y5i.mul(fromArray(FLOATS, turns, m5 + II)));
            z5r.intoArray(outRe, to5);
            z5i.intoArray(outIm, to5);
            FloatVector mr = er.sub(gi), mi = ei.add(gr), nr = fr.sub(hi), ni = fi.add(hr);
            FloatVector vr = ni.sub(nr).mul(root), vi = nr.add(ni).mul(root);
            FloatVector y3r = mr.add(vr), y3i = mi.sub(vi);
            FloatVector z3r = y3r.fma(fromArray(FLOATS, turns, m3 + RR), y3i.mul(fromArray(FLOATS, turns, m3 + RI)));
            FloatVector z3i = y3r.fma(fromArray(FLOATS, turns, m3 + IR), y3i.mul(fromArray(FLOATS, turns, m3 + II)));
            z3r.intoArray(outRe, to3);
            z3i.intoArray(outIm, to3);
            FloatVector y7r = mr.sub(vr), y7i = mi.add(vi);
            FloatVector z7r = y7r.fma(fromArray(FLOATS, turns, m7 + RR), y7i.mul(fromArray(FLOATS, turns, m7 + RI)));
            FloatVector z7i = y7r.fma(fromArray(FLOATS, turns, m7 + IR), y7i.mul(fromArray(FLOATS, turns, m7 + II)));
            z7r.intoArray(outRe, to7);
            z7i.intoArray(outIm, to7);
        }
    }
}

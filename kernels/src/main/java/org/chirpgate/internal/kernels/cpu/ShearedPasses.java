package org.chirpgate.internal.kernels.cpu;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;
import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.bounded;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;

/**
 * The passes of {@link ShearedDechirp}, on {@code count} values of one or more windows. A twiddle is a vector of
 * cosines and one of sines.
 */
final class ShearedPasses {
    private static final float HALF_ROOT_2 = (float) Math.sqrt(0.5);
    private static final VectorShuffle<Float> SHEAR_0 = shear(0);
    private static final VectorShuffle<Float> SHEAR_1 = shear(1);
    private static final VectorShuffle<Float> SHEAR_2 = shear(2);
    private static final VectorShuffle<Float> SHEAR_3 = shear(3);
    private static final VectorShuffle<Float> SHEAR_4 = shear(4);
    private static final VectorShuffle<Float> SHEAR_5 = shear(5);
    private static final VectorShuffle<Float> SHEAR_6 = shear(6);
    private static final VectorShuffle<Float> SHEAR_7 = shear(7);

    // For the radix-2 butterfly across the halves of 16 lanes.
    private static final VectorShuffle<Float> SWAP = VectorShuffle.fromOp(FLOATS, lane -> lane ^ (LANES / 2));
    private static final float[] HALF_SIGNS = Lanes.table(lane -> lane < LANES / 2 ? 1 : -1);
    private static final float[] HALF_TURNS =
            Lanes.twiddles(8, (leg, lane) -> -(lane >> 3) * (ShearedDechirp.position(leg, lane) & 7) / 16.0);
    private static final float[] LOW_HALVES = Lanes.zip(LANES / 2, 0);
    private static final float[] HIGH_HALVES = Lanes.zip(LANES / 2, LANES / 2);

    private ShearedPasses() {}

    private static VectorShuffle<Float> shear(int leg) {
        return VectorShuffle.fromOp(FLOATS, lane -> ShearedDechirp.position(leg, lane));
    }

    /** Radix 8, from the input into the work space. */
    static void first(float[] inRe, float[] inIm, int from, float[] twiddles, float[] work, int count, int eighth) {
        FloatVector root = broadcast(FLOATS, HALF_ROOT_2);
        int first = bounded(from), apart = bounded(eighth), mask = bounded(eighth - 1), end = bounded(count) / 8;
        for (int i = 0; i < end; i += LANES) {
            int within = i & mask, t = ORIGIN + 16 * within, to = ORIGIN + 16 * i;
            int at0 = first + bounded(8 * (i - within) + within),
                    at1 = at0 + apart,
                    at2 = at1 + apart,
                    at3 = at2 + apart;
            int at4 = at3 + apart, at5 = at4 + apart, at6 = at5 + apart, at7 = at6 + apart;
            FloatVector x0r = fromArray(FLOATS, inRe, at0), x0i = fromArray(FLOATS, inIm, at0);
            FloatVector x1r = fromArray(FLOATS, inRe, at1), x1i = fromArray(FLOATS, inIm, at1);
            FloatVector x2r = fromArray(FLOATS, inRe, at2), x2i = fromArray(FLOATS, inIm, at2);
            FloatVector x3r = fromArray(FLOATS, inRe, at3), x3i = fromArray(FLOATS, inIm, at3);
            FloatVector x4r = fromArray(FLOATS, inRe, at4), x4i = fromArray(FLOATS, inIm, at4);
            FloatVector x5r = fromArray(FLOATS, inRe, at5), x5i = fromArray(FLOATS, inIm, at5);
            FloatVector x6r = fromArray(FLOATS, inRe, at6), x6i = fromArray(FLOATS, inIm, at6);
            FloatVector x7r = fromArray(FLOATS, inRe, at7), x7i = fromArray(FLOATS, inIm, at7);

            FloatVector ar = x0r.add(x4r), ai = x0i.add(x4i), er = x0r.sub(x4r), ei = x0i.sub(x4i);
            FloatVector cr = x2r.add(x6r), ci = x2i.add(x6i), gr = x2r.sub(x6r), gi = x2i.sub(x6i);
            FloatVector br = x1r.add(x5r), bi = x1i.add(x5i), fr = x1r.sub(x5r), fi = x1i.sub(x5i);
            FloatVector dr = x3r.add(x7r), di = x3i.add(x7i), hr = x3r.sub(x7r), hi = x3i.sub(x7i);
            FloatVector pr = ar.add(cr), pi = ai.add(ci), qr = br.add(dr), qi = bi.add(di);
            FloatVector y0r = pr.add(qr).rearrange(SHEAR_0), y0i = pi.add(qi).rearrange(SHEAR_0);
            FloatVector c0 = fromArray(FLOATS, twiddles, t), s0 = fromArray(FLOATS, twiddles, t + LANES);
            y0r.mul(c0).sub(y0i.mul(s0)).intoArray(work, to);
            y0i.fma(c0, y0r.mul(s0)).intoArray(work, to + LANES);
            FloatVector y4r = pr.sub(qr).rearrange(SHEAR_4), y4i = pi.sub(qi).rearrange(SHEAR_4);
            FloatVector c4 = fromArray(FLOATS, twiddles, t + 8 * LANES),
                    s4 = fromArray(FLOATS, twiddles, t + 9 * LANES);
            y4r.mul(c4).sub(y4i.mul(s4)).intoArray(work, to + 8 * LANES);
            y4i.fma(c4, y4r.mul(s4)).intoArray(work, to + 9 * LANES);
            FloatVector sr = ar.sub(cr), si = ai.sub(ci), tr = br.sub(dr), ti = bi.sub(di);
            FloatVector y2r = sr.add(ti).rearrange(SHEAR_2), y2i = si.sub(tr).rearrange(SHEAR_2);
            FloatVector c2 = fromArray(FLOATS, twiddles, t + 4 * LANES),
                    s2 = fromArray(FLOATS, twiddles, t + 5 * LANES);
            y2r.mul(c2).sub(y2i.mul(s2)).intoArray(work, to + 4 * LANES);
            y2i.fma(c2, y2r.mul(s2)).intoArray(work, to + 5 * LANES);
            FloatVector y6r = sr.sub(ti).rearrange(SHEAR_6), y6i = si.add(tr).rearrange(SHEAR_6);
            FloatVector c6 = fromArray(FLOATS, twiddles, t + 12 * LANES),
                    s6 = fromArray(FLOATS, twiddles, t + 13 * LANES);
            y6r.mul(c6).sub(y6i.mul(s6)).intoArray(work, to + 12 * LANES);
            y6i.fma(c6, y6r.mul(s6)).intoArray(work, to + 13 * LANES);
            FloatVector jr = er.add(gi), ji = ei.sub(gr), kr = fr.add(hi), ki = fi.sub(hr);
            FloatVector ur = kr.add(ki).mul(root), ui = ki.sub(kr).mul(root);
            FloatVector y1r = jr.add(ur).rearrange(SHEAR_1), y1i = ji.add(ui).rearrange(SHEAR_1);
            FloatVector c1 = fromArray(FLOATS, twiddles, t + 2 * LANES),
                    s1 = fromArray(FLOATS, twiddles, t + 3 * LANES);
            y1r.mul(c1).sub(y1i.mul(s1)).intoArray(work, to + 2 * LANES);
            y1i.fma(c1, y1r.mul(s1)).intoArray(work, to + 3 * LANES);
            FloatVector y5r = jr.sub(ur).rearrange(SHEAR_5), y5i = ji.sub(ui).rearrange(SHEAR_5);
            FloatVector c5 = fromArray(FLOATS, twiddles, t + 10 * LANES),
                    s5 = fromArray(FLOATS, twiddles, t + 11 * LANES);
            y5r.mul(c5).sub(y5i.mul(s5)).intoArray(work, to + 10 * LANES);
            y5i.fma(c5, y5r.mul(s5)).intoArray(work, to + 11 * LANES);
            FloatVector mr = er.sub(gi), mi = ei.add(gr), nr = fr.sub(hi), ni = fi.add(hr);
            FloatVector vr = ni.sub(nr).mul(root), vi = nr.add(ni).mul(root);
            FloatVector y3r = mr.add(vr).rearrange(SHEAR_3), y3i = mi.sub(vi).rearrange(SHEAR_3);
            FloatVector c3 = fromArray(FLOATS, twiddles, t + 6 * LANES),
                    s3 = fromArray(FLOATS, twiddles, t + 7 * LANES);
            y3r.mul(c3).sub(y3i.mul(s3)).intoArray(work, to + 6 * LANES);
            y3i.fma(c3, y3r.mul(s3)).intoArray(work, to + 7 * LANES);
            FloatVector y7r = mr.sub(vr).rearrange(SHEAR_7), y7i = mi.add(vi).rearrange(SHEAR_7);
            FloatVector c7 = fromArray(FLOATS, twiddles, t + 14 * LANES),
                    s7 = fromArray(FLOATS, twiddles, t + 15 * LANES);
            y7r.mul(c7).sub(y7i.mul(s7)).intoArray(work, to + 14 * LANES);
            y7i.fma(c7, y7r.mul(s7)).intoArray(work, to + 15 * LANES);
        }
    }

    /** In place, on runs of {@code 4 quarter} values. */
    static void radix4(float[] work, float[] twiddles, int count, int quarter) {
        int apart = bounded(2 * quarter), mask = bounded(quarter - 1), end = bounded(count) / 4;
        for (int i = 0; i < end; i += LANES) {
            int within = i & mask, t = ORIGIN + 6 * within;
            int a = ORIGIN + bounded(8 * i - 6 * within), b = a + apart, c = b + apart, d = c + apart;
            FloatVector ar = fromArray(FLOATS, work, a), ai = fromArray(FLOATS, work, a + LANES);
            FloatVector br = fromArray(FLOATS, work, b), bi = fromArray(FLOATS, work, b + LANES);
            FloatVector cr = fromArray(FLOATS, work, c), ci = fromArray(FLOATS, work, c + LANES);
            FloatVector dr = fromArray(FLOATS, work, d), di = fromArray(FLOATS, work, d + LANES);

            FloatVector sumAcr = ar.add(cr), sumAci = ai.add(ci);
            FloatVector difAcr = ar.sub(cr), difAci = ai.sub(ci);
            FloatVector sumBdr = br.add(dr), sumBdi = bi.add(di);
            FloatVector difBdr = br.sub(dr), difBdi = bi.sub(di);
            sumAcr.add(sumBdr).intoArray(work, a);
            sumAci.add(sumBdi).intoArray(work, a + LANES);
            FloatVector y1r = difAcr.add(difBdi), y1i = difAci.sub(difBdr);
            FloatVector c1 = fromArray(FLOATS, twiddles, t), s1 = fromArray(FLOATS, twiddles, t + LANES);
            y1r.mul(c1).sub(y1i.mul(s1)).intoArray(work, b);
            y1i.fma(c1, y1r.mul(s1)).intoArray(work, b + LANES);
            FloatVector y2r = sumAcr.sub(sumBdr), y2i = sumAci.sub(sumBdi);
            FloatVector c2 = fromArray(FLOATS, twiddles, t + 2 * LANES),
                    s2 = fromArray(FLOATS, twiddles, t + 3 * LANES);
            y2r.mul(c2).sub(y2i.mul(s2)).intoArray(work, c);
            y2i.fma(c2, y2r.mul(s2)).intoArray(work, c + LANES);
            FloatVector y3r = difAcr.sub(difBdi), y3i = difAci.add(difBdr);
            FloatVector c3 = fromArray(FLOATS, twiddles, t + 4 * LANES),
                    s3 = fromArray(FLOATS, twiddles, t + 5 * LANES);
            y3r.mul(c3).sub(y3i.mul(s3)).intoArray(work, d);
            y3i.fma(c3, y3r.mul(s3)).intoArray(work, d + LANES);
        }
    }

    /** In place, on runs of {@code 2 RADIX} vectors. */
    static void radix2(float[] work, float[] twiddles, int count) {
        int half = Lanes.RADIX * LANES;
        for (int within = 0; within < half; within += LANES) {
            FloatVector cos = fromArray(FLOATS, twiddles, ORIGIN + 2 * within);
            FloatVector sin = fromArray(FLOATS, twiddles, ORIGIN + 2 * within + LANES);
            for (int i = within; i < count; i += 2 * half) {
                int a = bounded(ORIGIN + 2 * i), b = a + 2 * half;
                FloatVector ar = fromArray(FLOATS, work, a), ai = fromArray(FLOATS, work, a + LANES);
                FloatVector br = fromArray(FLOATS, work, b), bi = fromArray(FLOATS, work, b + LANES);
                ar.add(br).intoArray(work, a);
                ai.add(bi).intoArray(work, a + LANES);
                FloatVector re = ar.sub(br), im = ai.sub(bi);
                re.mul(cos).sub(im.mul(sin)).intoArray(work, b);
                im.fma(cos, re.mul(sin)).intoArray(work, b + LANES);
            }
        }
    }

    /** Radix 8, or 16 across the halves of 16 lanes, to powers. It takes each run of 8 vectors from where {@code order} says. */
    static void last(float[] work, int[] order, float[] powers, int count, int eighth) {
        FloatVector root = broadcast(FLOATS, HALF_ROOT_2);
        FloatVector signs = fromArray(FLOATS, HALF_SIGNS, 0);
        int apart = bounded(eighth), runs = bounded(count) / (8 * LANES);
        for (int run = 0; run < runs; run++) {
            int re = ORIGIN + bounded(order[run]), im = re + LANES, i = LANES * run;
            FloatVector x0r = fromArray(FLOATS, work, re), x0i = fromArray(FLOATS, work, im);
            FloatVector x1r = fromArray(FLOATS, work, re + 2 * LANES), x1i = fromArray(FLOATS, work, im + 2 * LANES);
            FloatVector x2r = fromArray(FLOATS, work, re + 4 * LANES), x2i = fromArray(FLOATS, work, im + 4 * LANES);
            FloatVector x3r = fromArray(FLOATS, work, re + 6 * LANES), x3i = fromArray(FLOATS, work, im + 6 * LANES);
            FloatVector x4r = fromArray(FLOATS, work, re + 8 * LANES), x4i = fromArray(FLOATS, work, im + 8 * LANES);
            FloatVector x5r = fromArray(FLOATS, work, re + 10 * LANES), x5i = fromArray(FLOATS, work, im + 10 * LANES);
            FloatVector x6r = fromArray(FLOATS, work, re + 12 * LANES), x6i = fromArray(FLOATS, work, im + 12 * LANES);
            FloatVector x7r = fromArray(FLOATS, work, re + 14 * LANES), x7i = fromArray(FLOATS, work, im + 14 * LANES);
            if (LANES == 16) {
                FloatVector z0r = x0r.fma(signs, x0r.rearrange(SWAP)), z0i = x0i.fma(signs, x0i.rearrange(SWAP));
                FloatVector c0 = fromArray(FLOATS, HALF_TURNS, ORIGIN);
                FloatVector s0 = fromArray(FLOATS, HALF_TURNS, ORIGIN + LANES);
                x0r = z0r.mul(c0).sub(z0i.mul(s0));
                x0i = z0i.fma(c0, z0r.mul(s0));
                FloatVector z1r = x1r.fma(signs, x1r.rearrange(SWAP)), z1i = x1i.fma(signs, x1i.rearrange(SWAP));
                FloatVector c1 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 2 * LANES);
                FloatVector s1 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 3 * LANES);
                x1r = z1r.mul(c1).sub(z1i.mul(s1));
                x1i = z1i.fma(c1, z1r.mul(s1));
                FloatVector z2r = x2r.fma(signs, x2r.rearrange(SWAP)), z2i = x2i.fma(signs, x2i.rearrange(SWAP));
                FloatVector c2 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 4 * LANES);
                FloatVector s2 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 5 * LANES);
                x2r = z2r.mul(c2).sub(z2i.mul(s2));
                x2i = z2i.fma(c2, z2r.mul(s2));
                FloatVector z3r = x3r.fma(signs, x3r.rearrange(SWAP)), z3i = x3i.fma(signs, x3i.rearrange(SWAP));
                FloatVector c3 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 6 * LANES);
                FloatVector s3 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 7 * LANES);
                x3r = z3r.mul(c3).sub(z3i.mul(s3));
                x3i = z3i.fma(c3, z3r.mul(s3));
                FloatVector z4r = x4r.fma(signs, x4r.rearrange(SWAP)), z4i = x4i.fma(signs, x4i.rearrange(SWAP));
                FloatVector c4 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 8 * LANES);
                FloatVector s4 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 9 * LANES);
                x4r = z4r.mul(c4).sub(z4i.mul(s4));
                x4i = z4i.fma(c4, z4r.mul(s4));
                FloatVector z5r = x5r.fma(signs, x5r.rearrange(SWAP)), z5i = x5i.fma(signs, x5i.rearrange(SWAP));
                FloatVector c5 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 10 * LANES);
                FloatVector s5 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 11 * LANES);
                x5r = z5r.mul(c5).sub(z5i.mul(s5));
                x5i = z5i.fma(c5, z5r.mul(s5));
                FloatVector z6r = x6r.fma(signs, x6r.rearrange(SWAP)), z6i = x6i.fma(signs, x6i.rearrange(SWAP));
                FloatVector c6 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 12 * LANES);
                FloatVector s6 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 13 * LANES);
                x6r = z6r.mul(c6).sub(z6i.mul(s6));
                x6i = z6i.fma(c6, z6r.mul(s6));
                FloatVector z7r = x7r.fma(signs, x7r.rearrange(SWAP)), z7i = x7i.fma(signs, x7i.rearrange(SWAP));
                FloatVector c7 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 14 * LANES);
                FloatVector s7 = fromArray(FLOATS, HALF_TURNS, ORIGIN + 15 * LANES);
                x7r = z7r.mul(c7).sub(z7i.mul(s7));
                x7i = z7i.fma(c7, z7r.mul(s7));
            }

            FloatVector ar = x0r.add(x4r), ai = x0i.add(x4i), er = x0r.sub(x4r), ei = x0i.sub(x4i);
            FloatVector cr = x2r.add(x6r), ci = x2i.add(x6i), gr = x2r.sub(x6r), gi = x2i.sub(x6i);
            FloatVector br = x1r.add(x5r), bi = x1i.add(x5i), fr = x1r.sub(x5r), fi = x1i.sub(x5i);
            FloatVector dr = x3r.add(x7r), di = x3i.add(x7i), hr = x3r.sub(x7r), hi = x3i.sub(x7i);
            FloatVector pr = ar.add(cr), pi = ai.add(ci), qr = br.add(dr), qi = bi.add(di);
            int to0 = ORIGIN + bounded(i + 7 * (i & -apart)), to1 = to0 + apart, to2 = to1 + apart, to3 = to2 + apart;
            int to4 = to3 + apart, to5 = to4 + apart, to6 = to5 + apart, to7 = to6 + apart;
            FloatVector y0r = pr.add(qr), y0i = pi.add(qi);
            y0r.fma(y0r, y0i.mul(y0i)).intoArray(powers, to0);
            FloatVector y4r = pr.sub(qr), y4i = pi.sub(qi);
            y4r.fma(y4r, y4i.mul(y4i)).intoArray(powers, to4);
            FloatVector sr = ar.sub(cr), si = ai.sub(ci), tr = br.sub(dr), ti = bi.sub(di);
            FloatVector y2r = sr.add(ti), y2i = si.sub(tr);
            y2r.fma(y2r, y2i.mul(y2i)).intoArray(powers, to2);
            FloatVector y6r = sr.sub(ti), y6i = si.add(tr);
            y6r.fma(y6r, y6i.mul(y6i)).intoArray(powers, to6);
            FloatVector jr = er.add(gi), ji = ei.sub(gr), kr = fr.add(hi), ki = fi.sub(hr);
            FloatVector ur = kr.add(ki).mul(root), ui = ki.sub(kr).mul(root);
            FloatVector y1r = jr.add(ur), y1i = ji.add(ui);
            y1r.fma(y1r, y1i.mul(y1i)).intoArray(powers, to1);
            FloatVector y5r = jr.sub(ur), y5i = ji.sub(ui);
            y5r.fma(y5r, y5i.mul(y5i)).intoArray(powers, to5);
            FloatVector mr = er.sub(gi), mi = ei.add(gr), nr = fr.sub(hi), ni = fi.add(hr);
            FloatVector vr = ni.sub(nr).mul(root), vi = nr.add(ni).mul(root);
            FloatVector y3r = mr.add(vr), y3i = mi.sub(vi);
            y3r.fma(y3r, y3i.mul(y3i)).intoArray(powers, to3);
            FloatVector y7r = mr.sub(vr), y7i = mi.add(vi);
            y7r.fma(y7r, y7i.mul(y7i)).intoArray(powers, to7);
        }
    }

    /** With 16 lanes, the halves of the last pass's vectors belong {@code apart} from each other. This sorts them. */
    static void sortHalves(float[] powers, int count, int apart) {
        FloatVector low = fromArray(FLOATS, LOW_HALVES, 0), high = fromArray(FLOATS, HIGH_HALVES, 0);
        for (int i = 0; i < count / 2; i += LANES) {
            int a = bounded(ORIGIN + i + (i & -apart)), b = bounded(a + apart);
            FloatVector first = fromArray(FLOATS, powers, a), second = fromArray(FLOATS, powers, b);
            low.selectFrom(first, second).intoArray(powers, a);
            high.selectFrom(first, second).intoArray(powers, b);
        }
    }
}

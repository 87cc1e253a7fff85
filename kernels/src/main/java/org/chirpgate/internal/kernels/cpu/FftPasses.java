package org.chirpgate.internal.kernels.cpu;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;
import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.bounded;

import jdk.incubator.vector.FloatVector;
import org.chirpgate.internal.kernels.Signal;

/** The passes of {@link VectorFft} that are the same for every width. */
final class FftPasses {
    private static final float[] LOW_HALVES = Lanes.zip(LANES / 2, 0);
    private static final float[] HIGH_HALVES = Lanes.zip(LANES / 2, LANES / 2);

    private FftPasses() {}

    /** Fills in the first pass's matrices: for each leg, its constant ones times the mixer's turns by lane and by leg. */
    static void mixer(float[] constant, Signal byLane, Signal byLeg, float gain, float[] mixer, int legs) {
        FloatVector laneRe = fromArray(FLOATS, byLane.re(), ORIGIN).mul(gain);
        FloatVector laneIm = fromArray(FLOATS, byLane.im(), ORIGIN).mul(gain);
        for (int leg = 0; leg < legs; leg++) {
            int at = ORIGIN + bounded(2 * LANES * leg), to = bounded(Lanes.matrix(leg));
            FloatVector legRe = broadcast(FLOATS, byLeg.re()[ORIGIN + leg]),
                    legIm = broadcast(FLOATS, byLeg.im()[ORIGIN + leg]);
            FloatVector re = legRe.mul(laneRe).sub(legIm.mul(laneIm)), im = legIm.fma(laneRe, legRe.mul(laneIm));
            FloatVector cos = fromArray(FLOATS, constant, at), sin = fromArray(FLOATS, constant, at + LANES);
            FloatVector turnRe = re.mul(cos).sub(im.mul(sin)), turnIm = im.fma(cos, re.mul(sin));
            turnRe.intoArray(mixer, to + Lanes.RR);
            turnIm.mul(-1f).intoArray(mixer, to + Lanes.RI);
            turnIm.intoArray(mixer, to + Lanes.IR);
            turnRe.intoArray(mixer, to + Lanes.II);
        }
    }

    /** Radix 2, ahead of the first pass, for 16 lanes. Sums go to the low half of each vector, and differences to the high. */
    static void split(Signal in, int from, float turnRe, float turnIm, Signal out, int half) {
        FloatVector low = fromArray(FLOATS, LOW_HALVES, 0), high = fromArray(FLOATS, HIGH_HALVES, 0);
        FloatVector cos = broadcast(FLOATS, turnRe), sin = broadcast(FLOATS, turnIm);
        int first = bounded(from), apart = bounded(half);
        for (int i = 0; i < apart; i += LANES) {
            int near = first + i, far = near + apart, to = ORIGIN + 2 * i;
            FloatVector ar = fromArray(FLOATS, in.re(), near), ai = fromArray(FLOATS, in.im(), near);
            FloatVector re = fromArray(FLOATS, in.re(), far), im = fromArray(FLOATS, in.im(), far);
            FloatVector br = re.mul(cos).sub(im.mul(sin)), bi = im.fma(cos, re.mul(sin));
            FloatVector sumRe = ar.add(br), sumIm = ai.add(bi), difRe = ar.sub(br), difIm = ai.sub(bi);
            low.selectFrom(sumRe, difRe).intoArray(out.re(), to);
            high.selectFrom(sumRe, difRe).intoArray(out.re(), to + LANES);
            low.selectFrom(sumIm, difIm).intoArray(out.im(), to);
            high.selectFrom(sumIm, difIm).intoArray(out.im(), to + LANES);
        }
    }

    /** In place, on a whole transform of {@code 2 stride} values. */
    static void radix2(float[] work, float[] twiddles, Signal turns, int stride) {
        FloatVector r1 = fromArray(FLOATS, twiddles, ORIGIN), i1 = fromArray(FLOATS, twiddles, ORIGIN + LANES);
        FloatVector turn1r = broadcast(FLOATS, turns.re()[ORIGIN + 1]),
                turn1i = broadcast(FLOATS, turns.im()[ORIGIN + 1]);
        FloatVector c1 = r1.mul(turn1r).sub(i1.mul(turn1i)), s1 = i1.fma(turn1r, r1.mul(turn1i));
        int apart = bounded(2 * stride);
        for (int i = 0; i < apart; i += 2 * LANES) {
            int at0 = ORIGIN + i, at1 = at0 + apart;
            FloatVector x0r = fromArray(FLOATS, work, at0), x0i = fromArray(FLOATS, work, at0 + LANES);
            FloatVector z1r = fromArray(FLOATS, work, at1), z1i = fromArray(FLOATS, work, at1 + LANES);
            FloatVector x1r = z1r.mul(c1).sub(z1i.mul(s1)), x1i = z1i.fma(c1, z1r.mul(s1));
            x0r.add(x1r).intoArray(work, at0);
            x0i.add(x1i).intoArray(work, at0 + LANES);
            x0r.sub(x1r).intoArray(work, at1);
            x0i.sub(x1i).intoArray(work, at1 + LANES);
        }
    }

    /** In place, on the runs of {@code 4 stride} values in a range. Each leg of a run has one twiddle, times its turn. */
    static void radix4(float[] work, float[] twiddles, Signal turns, int from, int end, int stride) {
        int first = from >> Integer.numberOfTrailingZeros(4 * stride), apart = bounded(2 * stride);
        for (int run = from, next = ORIGIN + 6 * LANES * first; run < end; run += 4 * stride, next += 6 * LANES) {
            int t = bounded(next);
            FloatVector r1 = fromArray(FLOATS, twiddles, t), i1 = fromArray(FLOATS, twiddles, t + LANES);
            FloatVector turn1r = broadcast(FLOATS, turns.re()[ORIGIN + 1]),
                    turn1i = broadcast(FLOATS, turns.im()[ORIGIN + 1]);
            FloatVector c1 = r1.mul(turn1r).sub(i1.mul(turn1i)), s1 = i1.fma(turn1r, r1.mul(turn1i));
            FloatVector r2 = fromArray(FLOATS, twiddles, t + 2 * LANES),
                    i2 = fromArray(FLOATS, twiddles, t + 3 * LANES);
            FloatVector turn2r = broadcast(FLOATS, turns.re()[ORIGIN + 2]),
                    turn2i = broadcast(FLOATS, turns.im()[ORIGIN + 2]);
            FloatVector c2 = r2.mul(turn2r).sub(i2.mul(turn2i)), s2 = i2.fma(turn2r, r2.mul(turn2i));
            FloatVector r3 = fromArray(FLOATS, twiddles, t + 4 * LANES),
                    i3 = fromArray(FLOATS, twiddles, t + 5 * LANES);
            FloatVector turn3r = broadcast(FLOATS, turns.re()[ORIGIN + 3]),
                    turn3i = broadcast(FLOATS, turns.im()[ORIGIN + 3]);
            FloatVector c3 = r3.mul(turn3r).sub(i3.mul(turn3i)), s3 = i3.fma(turn3r, r3.mul(turn3i));
            for (int i = bounded(2 * run), last = i + apart; i < last; i += 2 * LANES) {
                int at0 = ORIGIN + i, at1 = at0 + apart, at2 = at1 + apart, at3 = at2 + apart;
                FloatVector x0r = fromArray(FLOATS, work, at0), x0i = fromArray(FLOATS, work, at0 + LANES);
                FloatVector z2r = fromArray(FLOATS, work, at2), z2i = fromArray(FLOATS, work, at2 + LANES);
                FloatVector x2r = z2r.mul(c2).sub(z2i.mul(s2)), x2i = z2i.fma(c2, z2r.mul(s2));
                FloatVector ar = x0r.add(x2r), ai = x0i.add(x2i), cr = x0r.sub(x2r), ci = x0i.sub(x2i);
                FloatVector z1r = fromArray(FLOATS, work, at1), z1i = fromArray(FLOATS, work, at1 + LANES);
                FloatVector x1r = z1r.mul(c1).sub(z1i.mul(s1)), x1i = z1i.fma(c1, z1r.mul(s1));
                FloatVector z3r = fromArray(FLOATS, work, at3), z3i = fromArray(FLOATS, work, at3 + LANES);
                FloatVector x3r = z3r.mul(c3).sub(z3i.mul(s3)), x3i = z3i.fma(c3, z3r.mul(s3));
                FloatVector br = x1r.add(x3r), bi = x1i.add(x3i), dr = x1r.sub(x3r), di = x1i.sub(x3i);

                ar.add(br).intoArray(work, at0);
                ai.add(bi).intoArray(work, at0 + LANES);
                ar.sub(br).intoArray(work, at2);
                ai.sub(bi).intoArray(work, at2 + LANES);
                cr.add(di).intoArray(work, at1);
                ci.sub(dr).intoArray(work, at1 + LANES);
                cr.sub(di).intoArray(work, at3);
                ci.add(dr).intoArray(work, at3 + LANES);
            }
        }
    }
}

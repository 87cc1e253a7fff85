package org.chirpgate.internal.kernels.cpu;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;
import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.bounded;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.chirpgate.internal.kernels.Cycles;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;
import org.jspecify.annotations.Nullable;

/** The operations on the Vector API. Plain loops finish whatever does not fill a vector. */
final class VectorArithmetic extends PlainArithmetic {
    private static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
    private static final float[] LANE_NUMBERS = Lanes.table(lane -> lane);
    private static final float[] ONES = Lanes.table(lane -> 1);
    private static final float[] ALTERNATING = Lanes.table(lane -> 1 - 2 * (lane % 2));

    /** Adding this and taking it off again rounds a float to a whole number. */
    private static final float ROUNDER = 0x1.8p23f;

    private final float[] sums = Aligned.reals(5 * LANES);
    private final @Nullable VectorFft[] ffts = new VectorFft[Integer.SIZE];
    private final Signal spread = Signal.zeros(VectorFft.MIN_SIZE);
    private float[] work = new float[0];

    /** A factory, so that verifying a caller does not load this class before its module is there. */
    static Arithmetic create() {
        return new VectorArithmetic();
    }

    @Override
    public int lanes() {
        return LANES;
    }

    @Override
    public void convert(Encoding encoding, byte[] bytes, int offset, float gain, Signal out, int to, int count) {
        int done = VectorConversion.convert(encoding, bytes, offset, gain, out, to, count);
        super.convert(encoding, bytes, offset + done * encoding.bytesPerSample(), gain, out, to + done, count - done);
    }

    @Override
    void transform(int size, Signal in, int from, Signal out, int to) {
        mixedFft(size, in, from, 0, 0, 1, out, to);
    }

    @Override
    public void mixedFft(int size, Signal in, int from, double phase, double step, float gain, Signal out, int to) {
        if (size < VectorFft.MIN_SIZE) {
            shortFft(size, in, from, phase, step, gain, out, to);
            return;
        }
        int order = Integer.numberOfTrailingZeros(size);
        VectorFft fft = ffts[order];
        if (fft == null) {
            fft = new VectorFft(size, this);
            ffts[order] = fft;
        }
        fft.tune(phase, step, gain);
        fft.transform(in, from, work(size), out, to);
    }

    /** Zeros between the values make a transform long enough for the vectors, and only repeat its spectrum. */
    private void shortFft(int size, Signal in, int from, double phase, double step, float gain, Signal out, int to) {
        int spacing = VectorFft.MIN_SIZE / size;
        Arrays.fill(spread.re(), 0);
        Arrays.fill(spread.im(), 0);
        for (int i = 0; i < size; i++) {
            spread.re()[i * spacing] = in.re()[from + i];
            spread.im()[i * spacing] = in.im()[from + i];
        }
        mixedFft(VectorFft.MIN_SIZE, spread, 0, phase, step / spacing, gain, spread, 0);
        System.arraycopy(spread.re(), 0, out.re(), to, size);
        System.arraycopy(spread.im(), 0, out.im(), to, size);
    }

    @Override
    public void dechirp(int sf, Signal in, int from, int count, float[] powers) {
        if (sf >= ShearedDechirp.MIN_SF) {
            ShearedDechirp.PLANS.of(sf).dechirp(in, from, count, work(count), powers);
        } else {
            super.dechirp(sf, in, from, count, powers);
        }
    }

    @Override
    public void interpolate(Signal in, int from, BandMatrix matrix, Signal out, int to) {
        float[] inRe = in.re(), inIm = in.im(), weights = matrix.weights();
        for (int group = 0; group < matrix.inputs().length; group++) {
            int row = matrix.rows()[group];
            int first = from + matrix.inputs()[group];
            // Two sums of each part, since one would wait for its last addition.
            FloatVector evenRe = FloatVector.zero(FLOATS);
            FloatVector evenIm = evenRe, oddRe = evenRe, oddIm = evenRe;
            for (int i = first; i < first + matrix.span(); i += 2, row += 2 * LANES) {
                FloatVector even = fromArray(FLOATS, weights, bounded(row));
                FloatVector odd = fromArray(FLOATS, weights, bounded(row) + LANES);
                evenRe = even.fma(broadcast(FLOATS, inRe[i]), evenRe);
                evenIm = even.fma(broadcast(FLOATS, inIm[i]), evenIm);
                oddRe = odd.fma(broadcast(FLOATS, inRe[i + 1]), oddRe);
                oddIm = odd.fma(broadcast(FLOATS, inIm[i + 1]), oddIm);
            }
            FloatVector.zero(FLOATS).add(evenRe).add(oddRe).intoArray(out.re(), to + matrix.outputs()[group]);
            FloatVector.zero(FLOATS).add(evenIm).add(oddIm).intoArray(out.im(), to + matrix.outputs()[group]);
        }
    }

    @Override
    public void power(Signal in, int from, int count, float[] powers, int to) {
        int source = bounded(from), target = bounded(to), end = bounded(count);
        for (int i = 0; i < end; i += LANES) {
            FloatVector re = fromArray(FLOATS, in.re(), source + i);
            FloatVector im = fromArray(FLOATS, in.im(), source + i);
            re.fma(re, im.mul(im)).intoArray(powers, target + i);
        }
    }

    private float[] work(int count) {
        if (work.length < VectorFft.workFloats(count)) {
            work = new float[VectorFft.workFloats(count)];
        }
        return work;
    }

    @Override
    public void oscillate(double phase, double step, double curve, Aligned out, int count) {
        FloatVector lanes = fromArray(FLOATS, LANE_NUMBERS, 0);
        FloatVector bend = lanes.mul(lanes).mul((float) curve);
        for (int i = 0, end = bounded(count); i < end; i += LANES) {
            // The phase grows far beyond a float's precision, so each vector starts from a reduced double.
            double first = phase + i * (step + i * curve);
            FloatVector x = lanes.fma(broadcast(FLOATS, (float) (step + 2 * curve * i)), bend)
                    .add((float) (first - Math.rint(first)));
            x = x.sub(x.add(ROUNDER).sub(ROUNDER));
            // Least-squares polynomials for the sine and cosine of half the angle, good to 1e-6.
            FloatVector square = x.mul(x);
            FloatVector sin = square.fma(-0.5546089f, 2.541887f)
                    .fma(square, broadcast(FLOATS, -5.1671414f))
                    .fma(square, broadcast(FLOATS, 3.141582f))
                    .mul(x);
            FloatVector cos = square.fma(0.22003005f, -1.3320681f)
                    .fma(square, broadcast(FLOATS, 4.0584474f))
                    .fma(square, broadcast(FLOATS, -4.9347954f))
                    .fma(square, broadcast(FLOATS, 1f));
            cos.sub(sin).mul(cos.add(sin)).intoArray(out.re(), ORIGIN + i);
            sin.add(sin).mul(cos).intoArray(out.im(), ORIGIN + i);
        }
    }

    @Override
    public void multiply(Signal in, int from, Aligned factors, Signal out, int to, int count) {
        int source = bounded(from), target = bounded(to), end = bounded(count) & -LANES;
        for (int i = 0; i < end; i += LANES) {
            FloatVector re = fromArray(FLOATS, in.re(), source + i);
            FloatVector im = fromArray(FLOATS, in.im(), source + i);
            FloatVector factorRe = fromArray(FLOATS, factors.re(), ORIGIN + i);
            FloatVector factorIm = fromArray(FLOATS, factors.im(), ORIGIN + i);
            re.mul(factorRe).sub(im.mul(factorIm)).intoArray(out.re(), target + i);
            re.fma(factorIm, im.mul(factorRe)).intoArray(out.im(), target + i);
        }
        multiply(in, from, factors, out, to, end, count);
    }

    @Override
    public float fold(Signal in, int from, Aligned gains, double phase, Aligned out, int half) {
        FloatVector energy = FloatVector.zero(FLOATS);
        FloatVector cos = broadcast(FLOATS, (float) Cycles.cos(phase));
        FloatVector sin = broadcast(FLOATS, (float) Cycles.sin(phase));
        int low = bounded(from), apart = bounded(half);
        for (int i = 0; i < apart; i += LANES) {
            FloatVector re = fromArray(FLOATS, in.re(), low + apart + i);
            FloatVector im = fromArray(FLOATS, in.im(), low + apart + i);
            FloatVector gainRe = fromArray(FLOATS, gains.re(), ORIGIN + apart + i);
            FloatVector gainIm = fromArray(FLOATS, gains.im(), ORIGIN + apart + i);
            FloatVector highRe = re.mul(gainRe).sub(im.mul(gainIm));
            FloatVector highIm = re.fma(gainIm, im.mul(gainRe));
            re = fromArray(FLOATS, in.re(), low + i);
            im = fromArray(FLOATS, in.im(), low + i);
            gainRe = fromArray(FLOATS, gains.re(), ORIGIN + i);
            gainIm = fromArray(FLOATS, gains.im(), ORIGIN + i);
            FloatVector sumRe = re.fma(gainRe, highRe.mul(cos)).sub(im.fma(gainIm, highIm.mul(sin)));
            FloatVector sumIm = re.fma(gainIm, im.fma(gainRe, highRe.fma(sin, highIm.mul(cos))));
            sumRe.intoArray(out.re(), ORIGIN + i);
            sumIm.intoArray(out.im(), ORIGIN + i);
            energy = sumRe.fma(sumRe, sumIm.mul(sumIm)).add(energy);
        }
        FloatVector.zero(FLOATS).add(energy).intoArray(sums, ORIGIN);
        return Lanes.sum(sums, ORIGIN);
    }

    @Override
    public void decimate(Signal in, int from, float[] gains, Aligned out, int half) {
        int low = bounded(from), apart = bounded(half);
        for (int i = 0; i < apart; i += LANES) {
            FloatVector lowGain = fromArray(FLOATS, gains, ORIGIN + i),
                    highGain = fromArray(FLOATS, gains, ORIGIN + apart + i);
            lowGain.fma(fromArray(FLOATS, in.re(), low + i), highGain.mul(fromArray(FLOATS, in.re(), low + apart + i)))
                    .intoArray(out.re(), ORIGIN + i);
            lowGain.fma(fromArray(FLOATS, in.im(), low + i), highGain.mul(fromArray(FLOATS, in.im(), low + apart + i)))
                    .intoArray(out.im(), ORIGIN + i);
        }
    }

    @Override
    public void turn(Signal in, int from, double phase, boolean alternate, Signal out, int to, int count) {
        FloatVector signs = fromArray(FLOATS, alternate ? ALTERNATING : ONES, 0);
        FloatVector cos = signs.mul((float) Cycles.cos(phase));
        FloatVector sin = signs.mul((float) Cycles.sin(phase));
        int source = bounded(from), target = bounded(to), end = bounded(count);
        for (int i = 0; i < end; i += LANES) {
            FloatVector re = fromArray(FLOATS, in.re(), source + i);
            FloatVector im = fromArray(FLOATS, in.im(), source + i);
            re.mul(cos).sub(im.mul(sin)).intoArray(out.re(), target + i);
            re.fma(sin, im.mul(cos)).intoArray(out.im(), target + i);
        }
    }

    @Override
    public float energy(Signal in, int from, int count) {
        FloatVector first = FloatVector.zero(FLOATS);
        FloatVector second = first;
        for (int i = bounded(from), end = bounded(from + count); i < end; i += 2 * LANES) {
            FloatVector re = fromArray(FLOATS, in.re(), i);
            FloatVector im = fromArray(FLOATS, in.im(), i);
            first = re.fma(re, im.mul(im)).add(first);
            re = fromArray(FLOATS, in.re(), i + LANES);
            im = fromArray(FLOATS, in.im(), i + LANES);
            second = re.fma(re, im.mul(im)).add(second);
        }
        FloatVector.zero(FLOATS).add(first).add(second).intoArray(sums, ORIGIN);
        return Lanes.sum(sums, ORIGIN);
    }

    @Override
    public float peakPower(Signal in, int from, int count) {
        // Powers order like their bits, and whole numbers compare faster.
        IntVector peak = IntVector.zero(INTS);
        for (int i = bounded(from), end = bounded(from + count); i < end; i += LANES) {
            FloatVector re = fromArray(FLOATS, in.re(), i);
            FloatVector im = fromArray(FLOATS, in.im(), i);
            peak = re.fma(re, im.mul(im)).reinterpretAsInts().max(peak);
        }
        return Float.intBitsToFloat(IntVector.zero(INTS).max(peak).reduceLanes(VectorOperators.MAX));
    }

    @Override
    public int nextAbove(Signal in, int from, int end, float power) {
        int at = bounded(from);
        for (int last = bounded(end) - LANES; at <= last; at += LANES) {
            FloatVector re = fromArray(FLOATS, in.re(), at);
            FloatVector im = fromArray(FLOATS, in.im(), at);
            long above = re.mul(re)
                    .add(im.mul(im))
                    .compare(VectorOperators.GT, power)
                    .toLong();
            if (above != 0) {
                return at + Long.numberOfTrailingZeros(above);
            }
        }
        return super.nextAbove(in, at, end, power);
    }

    @Override
    public boolean vote(float[] powers, int from, float scale, int[] tally, int slot, int half) {
        FloatVector slope = broadcast(FLOATS, scale), floor = broadcast(FLOATS, Search.ROUNDER);
        FloatVector cappedSlope = broadcast(FLOATS, scale / (2 * half));
        FloatVector cap = broadcast(FLOATS, Search.ROUNDER + Search.VOTE_CAP);
        IntVector any = IntVector.zero(INTS);
        int source = bounded(from), first = bounded(slot), apart = bounded(half);
        for (int i = 0; i < apart; i += LANES) {
            int scoreAt = ORIGIN + i, voteAt = first + i;
            // With the rounder added, a float's low bits are its steps. Such floats order like their bits.
            FloatVector power = fromArray(FLOATS, powers, source + i);
            IntVector low = power.fma(slope, floor)
                    .reinterpretAsInts()
                    .min(power.fma(cappedSlope, cap).reinterpretAsInts());
            power = fromArray(FLOATS, powers, source + apart + i);
            IntVector high = power.fma(slope, floor)
                    .reinterpretAsInts()
                    .min(power.fma(cappedSlope, cap).reinterpretAsInts());
            IntVector votes = high.lanewise(VectorOperators.LSHL, Short.SIZE).or(low.and(0xFFFF));
            IntVector scores =
                    votes.sub(IntVector.fromArray(INTS, tally, voteAt)).add(IntVector.fromArray(INTS, tally, scoreAt));
            votes.intoArray(tally, voteAt);
            scores.intoArray(tally, scoreAt);
            any = scores.or(any);
        }
        return IntVector.broadcast(INTS, Tally.ABOVE)
                .and(any)
                .compare(VectorOperators.NE, 0)
                .anyTrue();
    }

    @Override
    public void subtract(Signal in, int from, float amplitude, Signal out, int to, int count) {
        FloatVector factor = broadcast(FLOATS, -amplitude);
        int source = bounded(from), target = bounded(to), end = bounded(count) & -LANES;
        for (int i = 0; i < end; i += LANES) {
            fromArray(FLOATS, in.re(), source + i)
                    .fma(factor, fromArray(FLOATS, out.re(), target + i))
                    .intoArray(out.re(), target + i);
            fromArray(FLOATS, in.im(), source + i)
                    .fma(factor, fromArray(FLOATS, out.im(), target + i))
                    .intoArray(out.im(), target + i);
        }
        super.subtract(in, from + end, amplitude, out, to + end, count - end);
    }

    @Override
    public void subtractRamp(Signal in, int from, float[] gain, Signal out, int to, int count) {
        FloatVector lanes = fromArray(FLOATS, LANE_NUMBERS, 0);
        int source = bounded(from), target = bounded(to), end = bounded(count) & -LANES;
        for (int i = 0; i < end; i += LANES) {
            FloatVector index = lanes.add((float) i);
            FloatVector gainRe = index.fma(broadcast(FLOATS, gain[2]), broadcast(FLOATS, gain[0]));
            FloatVector gainIm = index.fma(broadcast(FLOATS, gain[3]), broadcast(FLOATS, gain[1]));
            FloatVector re = fromArray(FLOATS, in.re(), source + i);
            FloatVector im = fromArray(FLOATS, in.im(), source + i);
            im.fma(gainIm, fromArray(FLOATS, out.re(), target + i))
                    .sub(re.mul(gainRe))
                    .intoArray(out.re(), target + i);
            fromArray(FLOATS, out.im(), target + i)
                    .sub(re.fma(gainIm, im.mul(gainRe)))
                    .intoArray(out.im(), target + i);
        }
        subtractRamp(in, from, gain, out, to, end, count);
    }

    @Override
    public void moments(Signal samples, int at, Signal chirp, int from, int count, float[] moments) {
        FloatVector lanes = fromArray(FLOATS, LANE_NUMBERS, 0);
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector sumRe = zero, sumIm = zero, slopeRe = zero, slopeIm = zero, energy = zero;
        int sample = bounded(at), source = bounded(from), end = bounded(count) & -LANES;
        for (int i = 0; i < end; i += LANES) {
            FloatVector x = fromArray(FLOATS, samples.re(), sample + i);
            FloatVector y = fromArray(FLOATS, samples.im(), sample + i);
            FloatVector cos = fromArray(FLOATS, chirp.re(), source + i);
            FloatVector sin = fromArray(FLOATS, chirp.im(), source + i);
            FloatVector re = x.fma(cos, y.mul(sin));
            FloatVector im = y.mul(cos).sub(x.mul(sin));
            FloatVector distance = lanes.add(i - (count - 1) / 2f);
            sumRe = re.add(sumRe);
            sumIm = im.add(sumIm);
            slopeRe = re.fma(distance, slopeRe);
            slopeIm = im.fma(distance, slopeIm);
            energy = x.fma(x, y.mul(y)).add(energy);
        }
        zero.add(sumRe).intoArray(sums, ORIGIN);
        zero.add(sumIm).intoArray(sums, ORIGIN + LANES);
        zero.add(slopeRe).intoArray(sums, ORIGIN + 2 * LANES);
        zero.add(slopeIm).intoArray(sums, ORIGIN + 3 * LANES);
        zero.add(energy).intoArray(sums, ORIGIN + 4 * LANES);
        for (int i = 0; i < moments.length; i++) {
            moments[i] = Lanes.sum(sums, ORIGIN + i * LANES);
        }
        addMoments(samples, at, chirp, from, end, count, moments);
    }
}

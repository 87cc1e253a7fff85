package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;
import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.RADIX;

import jdk.incubator.vector.VectorShuffle;
import org.chirpgate.internal.kernels.Cycles;
import org.chirpgate.internal.kernels.Signal;

/**
 * One thread's mixer and FFT of one size. Neighbouring lanes hold neighbouring values, so input and output are in natural
 * order and it needs no batch to be fast. On the way a lane must go from holding the samples of one remainder to holding
 * the bins of one. That transposition is three shears, of which only one moves lanes:
 *
 * <ol>
 *   <li>The first pass turns lane {@code l} of leg {@code s} by {@code s l / RADIX} cycles, along with the mixer. Lane
 *       {@code l} of the butterfly's leg {@code t} is then output {@code t - l}.
 *   <li>One shuffle of each leg moves that value to lane {@code t - l}.
 *   <li>The last butterfly so gets its inputs in a rotated order, which a turn of each output makes up for.
 * </ol>
 *
 * <p>The passes decimate in time, so that a twiddle holds for a whole run, and the mixer is one more turn of each. With 16
 * lanes, a radix-2 pass comes first and gives each half of a vector a transform of its own. In the work space a vector of
 * real parts is followed by its imaginary parts.
 */
final class VectorFft {
    /** The values in a butterfly of the first or the last pass. */
    static final int MIN_SIZE = RADIX * LANES;

    /** The transforms side by side in a vector during the first pass. */
    private static final int PARTS = LANES / RADIX;

    /** This many values stay in the first-level cache from one pass to the next. */
    private static final int CACHED = 2048;

    /** Floats after the work space that nothing uses. The passes' long strides take prefetchers far past its end. */
    private static final int OVERRUN = 1 << 15;

    /** The first shear, and for the upper of two parts the twiddle of the split. */
    private static final float[] LEG_TURNS =
            Lanes.twiddles(RADIX, (leg, lane) -> (double) leg * (lane % RADIX * PARTS - lane / RADIX) / LANES);

    /** The turns that make up for the third shear, for each leg of the last pass. */
    private static final float[] UNSHEAR =
            Lanes.matrices(RADIX, (leg, lane) -> (double) leg * Math.floorDiv(lane, PARTS) / RADIX);

    private final int size;
    private final FftPlan plan;
    private final Arithmetic math;
    private final Aligned split;

    // The mixer that was used last, and its turns from lane to lane and from leg to leg in each pass.
    private double phase = Double.NaN;
    private double step = Double.NaN;
    private float gain;
    private final Aligned byLane = Aligned.zeros(LANES);
    private final Aligned byLeg = Aligned.zeros(LANES);
    private final Aligned[] byMiddleLeg;
    private final float[] mixer = new float[Lanes.matrix(RADIX)];

    VectorFft(int size, Arithmetic math) {
        this.size = size;
        this.math = math;
        plan = FftPlan.PLANS.of(Integer.numberOfTrailingZeros(size));
        split = Aligned.zeros(PARTS > 1 ? size : 0);
        byMiddleLeg = new Aligned[plan.middle.length];
        for (int pass = 0; pass < byMiddleLeg.length; pass++) {
            byMiddleLeg[pass] = Aligned.zeros(LANES);
        }
    }

    /** Returns how many floats of work space this many values need. */
    static int workFloats(int count) {
        return ORIGIN + 2 * count + OVERRUN;
    }

    /** Returns the remainder of the samples that a lane of the work space holds. */
    static int sample(int vector, int lane) {
        return Math.floorMod(vector - lane / PARTS, RADIX);
    }

    /** Returns the second shear, for a leg of the first pass. */
    static VectorShuffle<Float> shear(int leg) {
        return VectorShuffle.fromOp(FLOATS, lane -> lane % PARTS * RADIX + sample(leg, lane));
    }

    /** Sets the mixer. That takes as long as a transform of the least size, unless little has changed. */
    void tune(double nextPhase, double nextStep, float nextGain) {
        if (nextStep != step) {
            turns(0, nextStep, byLane);
            if (PARTS > 1) {
                System.arraycopy(byLane.re(), ORIGIN, byLane.re(), ORIGIN + RADIX, RADIX);
                System.arraycopy(byLane.im(), ORIGIN, byLane.im(), ORIGIN + RADIX, RADIX);
            }
            for (int pass = 0; pass < byMiddleLeg.length; pass++) {
                turns(0, nextStep * plan.middle[pass].stride() / LANES, byMiddleLeg[pass]);
            }
        } else if (nextPhase == phase && nextGain == gain) {
            return;
        }
        phase = nextPhase;
        step = nextStep;
        gain = nextGain;
        turns(phase, step * size / LANES, byLeg);
        FftPasses.mixer(LEG_TURNS, byLane.signal(), byLeg.signal(), gain, mixer, RADIX);
    }

    private void turns(double first, double each, Aligned out) {
        math.oscillate(first, each - Math.rint(each), 0, out, LANES);
    }

    void transform(Signal in, int from, float[] work, Signal out, int to) {
        if (RADIX == 4) {
            FourLanePasses.first(in.re(), in.im(), from, mixer, work, size / RADIX);
        } else if (PARTS == 1) {
            EightLanePasses.first(in.re(), in.im(), from, mixer, work, size / RADIX);
        } else {
            double half = step * size / 2;
            FftPasses.split(in, from, (float) Cycles.cos(half), (float) Cycles.sin(half), split.signal(), size / 2);
            EightLanePasses.first(split.re(), split.im(), ORIGIN, mixer, work, size / RADIX);
        }
        middle(work, 0, 0, size);
        if (RADIX == 4) {
            FourLanePasses.last(work, plan.order, plan.lastTwiddles, UNSHEAR, out, to);
        } else {
            EightLanePasses.last(work, plan.order, plan.lastTwiddles, UNSHEAR, out, to);
        }
    }

    /** Takes one run through the middle passes from one on. The parts of a long run are finished one by one. */
    private void middle(float[] work, int firstPass, int from, int count) {
        for (int index = firstPass; index < plan.middle.length; index++) {
            FftPlan.Pass pass = plan.middle[index];
            Signal turns = byMiddleLeg[index].signal();
            if (pass.radix() == 2) {
                FftPasses.radix2(work, pass.twiddles(), turns, pass.stride());
            } else {
                FftPasses.radix4(work, pass.twiddles(), turns, from, from + count, pass.stride());
            }
            if (count > CACHED) {
                for (int part = from; part < from + count; part += pass.stride()) {
                    middle(work, index + 1, part, pass.stride());
                }
                return;
            }
        }
    }
}

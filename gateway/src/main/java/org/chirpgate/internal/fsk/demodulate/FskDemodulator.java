package org.chirpgate.internal.fsk.demodulate;

import java.util.Arrays;
import org.chirpgate.internal.kernels.Signal;

/**
 * Reads bits coherently, with a Viterbi search over the four pairs of neighbouring bits. Loops follow the carrier,
 * the bit clock and the deviation from the best path so far. A wrong bit does not upset them, since it ends at the right phase.
 */
final class FskDemodulator {
    /**
     * The least share of a bit's phase error that is taken up. Its jitter costs little at an Eb/N0 of 12 dB, since within
     * a bit the data is orthogonal to an error in phase.
     */
    private static final double SLOW_PHASE_GAIN = 0.2;

    /** Follows the half turn that the phase makes within a few bits in a deep fade, as a chip's discriminator does. */
    private static final double FAST_PHASE_GAIN = 0.9;

    /** The gain rises from 16 to 23 dB, where noise no longer costs frames. */
    private static final double PHASE_GAIN_PER_EB_N0 = 0.005;

    /** Well under critical damping's 0.01: the frequency only drifts, by some hundred hertz as a sender warms up. */
    private static final double FREQUENCY_GAIN = 0.002;

    /** At this, a bit clock that is 40 ppm off lags by 0.003 bit, and an Eb/N0 of 12 dB jitters it by 0.005. */
    private static final double TIMING_GAIN = 1.0 / 64;

    /** How far the timing may move: 1900 ppm over the longest frame. It keeps noise from leading it off the samples. */
    static final int MAX_SLIP_SAMPLES = 4 * BitFilter.SAMPLES;

    /** How firmly the deviation is first believed: the variance of a bit's phase at 12 dB, over that of a turn 2 % off. */
    private static final double DEVIATION_PRIOR = 8;

    private static final int STATES = 4;

    private final BitFilter filter = new BitFilter();

    /**
     * Reads bytes, whose samples must reach {@link #MAX_SLIP_SAMPLES} and one further at each end.
     *
     * @param ebN0 the frame's as a ratio, or 0 while it is not known
     */
    FskReading read(Signal samples, FskLock lock, int byteCount, double ebN0) {
        double phaseGain = Math.clamp(PHASE_GAIN_PER_EB_N0 * ebN0, SLOW_PHASE_GAIN, FAST_PHASE_GAIN);
        int bits = 8 * byteCount;
        // For each bit and state, the earliest bit of the triple by which the best path came there.
        byte[] earlier = new byte[bits * STATES];
        double[] scores = new double[STATES];
        double[] next = new double[STATES];
        double carrier = lock.radians();
        double turns = 0;
        double radiansPerBit = lock.radiansPerBit();
        double slip = 0;
        // By least squares: how much further than half a cycle a bit turns, and what a radian of that leaves in the
        // loop.
        double overturn = 0;
        double leftover = 0;
        double weight = DEVIATION_PRIOR;
        double power = 0;
        double matchedPower = 0;
        int best = 0;
        for (int bit = 0; bit < bits; bit++) {
            double start = lock.start() + bit * BitFilter.SAMPLES + slip;
            filter.load(samples, start, carrier + turns, radiansPerBit);
            Arrays.fill(next, Double.NEGATIVE_INFINITY);
            double bestScore = Double.NEGATIVE_INFINITY;
            for (int triple = 0; triple < BitFilter.TRIPLES; triple++) {
                double score = scores[triple >> 1] + filter.re(triple);
                if (score > next[triple % STATES]) {
                    next[triple % STATES] = score;
                    earlier[bit * STATES + triple % STATES] = (byte) (triple / STATES);
                }
                if (score > bestScore) {
                    bestScore = score;
                    best = triple;
                }
            }
            System.arraycopy(next, 0, scores, 0, STATES);

            double re = filter.re(best);
            double im = filter.im(best);
            int level = (best & 2) - 1;
            double error = Math.atan2(im, re) - level * overturn / 2;
            double lateBits = level * error / Math.PI;
            leftover += level / 2.0;
            weight += leftover * leftover;
            overturn += error * leftover / weight;
            leftover = (1 - phaseGain) * leftover + level / 2.0;
            double moved =
                    Math.clamp(slip - TIMING_GAIN * lateBits * BitFilter.SAMPLES, -MAX_SLIP_SAMPLES, MAX_SLIP_SAMPLES);
            carrier += radiansPerBit * (1 + (moved - slip) / BitFilter.SAMPLES) + phaseGain * error;
            turns += Math.PI + level * overturn;
            radiansPerBit += FREQUENCY_GAIN * error;
            slip = moved;
            power += filter.power();
            matchedPower += re * re + im * im;
        }
        double length = bits * BitFilter.SAMPLES + slip;
        return new FskReading(
                traceBack(earlier, best % STATES),
                lock.start() + length,
                power / bits,
                matchedPower / bits,
                (carrier - lock.radians()) / length * BitFilter.SAMPLES);
    }

    /** A state is a bit and the one after it. */
    private static byte[] traceBack(byte[] earlier, int lastState) {
        int bits = earlier.length / STATES;
        byte[] bytes = new byte[bits / 8];
        for (int bit = bits - 1, state = lastState; bit >= 0; bit--) {
            bytes[bit / 8] |= (byte) ((state >> 1) << (7 - bit % 8));
            state = (earlier[bit * STATES + state] << 1) | (state >> 1);
        }
        return bytes;
    }
}

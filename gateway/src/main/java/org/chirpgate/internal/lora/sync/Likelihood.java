package org.chirpgate.internal.lora.sync;

/**
 * The log-likelihood ratio that a bin holds a frame's symbol rather than noise. It is that of the best of three accounts
 * of the symbol:
 *
 * <ul>
 *   <li><em>tracked</em>: it has the predicted gain. This passes smoothly from coherent to non-coherent detection as the
 *       phase grows uncertain, and on to plain power as the amplitude does;
 *   <li><em>free</em>: its gain has jumped, and only the bin's power counts, as on a chip;
 *   <li><em>erased</em>: it is missing, and any bin is as good as another.
 * </ul>
 *
 * So a steady frame has all the sensitivity of a matched receiver, and no change of gain can hide a strong bin.
 */
public final class Likelihood {
    /** The ratio of any bin of an erased symbol: about one symbol in 150 is taken to be missing. */
    public static final double ERASED = -5;

    /**
     * Real signals are not trusted to follow the model more closely than this share of their power. Recordings of chips
     * stay within 0.06 radians of their predicted phase.
     */
    private static final double MODEL_ERROR = 0.004;

    /** Past this power over the noise, a bin that is not the symbol is more likely another frame's than noise. */
    private static final double INTERFERENCE_POWER = 25;

    /** The cost of supposing that the predicted phase is simply wrong: odds of 150 to 1. */
    private static final double PHASE_SLIP_COST = 5;

    /** The cost of a jump in gain: as rare as a slip, and as much again for spreading its odds over all gains. */
    private static final double JUMP_COST = 10;

    /** Among bins past that power, this much of the log of their ratio keeps a peak ahead of its side lobes. */
    private static final double STRONGER_BONUS = 0.5;

    /** The higher of two further bins adds this much by its noise alone. */
    private static final double SECOND_BIN_COST = 1.5;

    /** With this deviation, in bins, one peak in a million passes the middle between two. */
    private static final double WANDERING = 0.1;

    /**
     * What is predicted of a symbol's bin.
     *
     * @param amplitudeVariance that of the prediction
     * @param phase in cycles
     * @param phaseVariance in cycles squared; infinite for non-coherent detection
     * @param placeVariance of the peak about its bin, in bins squared
     */
    record Prediction(
            double amplitude, double amplitudeVariance, double phase, double phaseVariance, double placeVariance) {}

    private final double amplitude;
    private final double noise;
    private final double overNoise;

    /** One over the power by which a tracked symbol's bin may differ from the prediction. */
    private final double precision;

    private final double trackedOffset;
    private final double placeVariance;
    private final Complex prior;
    private final double priorWeight;
    private final double interferencePower;

    /**
     * Prepares for the bins of one window.
     *
     * @param peakPower that of the strongest bin that could be the symbol's
     * @param crowded whether strong bins may be other frames', so that the strongest need not be the likeliest
     */
    Likelihood(Prediction prediction, double binNoise, double peakPower, boolean crowded) {
        amplitude = prediction.amplitude();
        placeVariance = prediction.placeVariance();
        double own = crowded ? Math.min(amplitude * amplitude, peakPower) : peakPower;
        noise = effectiveNoise(own, binNoise);
        overNoise = 1 / noise;
        precision = 1 / (noise + 2 * prediction.amplitudeVariance());
        trackedOffset = Math.log(noise * precision) - amplitude * amplitude * precision;
        double concentration = 1 / (4 * Math.PI * Math.PI * prediction.phaseVariance());
        prior = concentration == 0
                ? Complex.ZERO
                : Complex.unit(prediction.phase()).times(concentration);
        priorWeight = logBessel(concentration);
        interferencePower = crowded ? INTERFERENCE_POWER : Double.POSITIVE_INFINITY;
    }

    /** Returns the noise power of a bin with the model's own error added, for a symbol of some power. */
    static double effectiveNoise(double symbolPower, double binNoise) {
        return binNoise + MODEL_ERROR * symbolPower + Float.MIN_NORMAL;
    }

    /** Returns the ratio of a bin with this power over the noise, for a symbol of which no gain is predicted. */
    static double ofUnknownGain(double relativePower) {
        return free(relativePower, INTERFERENCE_POWER) + PHASE_SLIP_COST;
    }

    public double amplitude() {
        return amplitude;
    }

    /** Returns the noise power of a bin, the model's own error included. */
    public double noise() {
        return noise;
    }

    /** Returns the ratio for a bin's value. */
    public double of(double re, double im) {
        double power = re * re + im * im;
        double gain = 2 * amplitude * precision;
        double match = logBessel(gain * Math.sqrt(power));
        if (priorWeight != 0) {
            double x = gain * re + prior.re();
            double y = gain * im + prior.im();
            match = Math.max(logBessel(Math.sqrt(x * x + y * y)) - priorWeight, match - PHASE_SLIP_COST);
        }
        return best(power, match);
    }

    /**
     * Returns the ratio for a symbol whose peak lies between its own bin and the next, given the powers of both.
     *
     * @param maxCost the most that its distance from its own bin may count against it
     */
    public double ofOffCentre(double power, double besidePower, double maxCost) {
        double beside = Math.sqrt(besidePower);
        double distance = beside / (beside + Math.sqrt(power));
        return ofSpread(power + besidePower) - Math.min(maxCost, distance * distance / (2 * placeVariance));
    }

    /** Returns the ratio for a symbol whose peak is spread over some bins, given their summed power. */
    public double ofSpread(double power) {
        return best(power, logBessel(2 * amplitude * precision * Math.sqrt(power))) - SECOND_BIN_COST;
    }

    /** Returns what the ratio for some power does not pass, whatever the phase. It takes no logarithm. */
    public double bound(double power) {
        double relative = power * overNoise;
        double tracked = relative - power * precision + 2 * amplitude * precision * Math.sqrt(power) + trackedOffset;
        return Math.max(Math.max(tracked, ERASED), relative - JUMP_COST);
    }

    /** Returns the ratio for a bin of some power, if the gain has jumped. */
    public double ofJump(double power) {
        return free(power * overNoise, interferencePower);
    }

    /** Returns whether a peak may well lie nearer to the next bin than to its own. */
    public boolean peakWanders() {
        return placeVariance > WANDERING * WANDERING;
    }

    private double best(double power, double match) {
        double tracked = Math.min(power * overNoise, interferencePower) - power * precision + match + trackedOffset;
        return Math.max(Math.max(tracked, ERASED), free(power * overNoise, interferencePower));
    }

    /** Returns the ratio for a bin's value. */
    public double of(Complex value) {
        return of(value.re(), value.im());
    }

    private static double free(double relativePower, double limit) {
        return relativePower <= limit
                ? relativePower - JUMP_COST
                : limit + STRONGER_BONUS * Math.log(relativePower / limit) - JUMP_COST;
    }

    /** Returns the logarithm of the Bessel function I0, within a quarter. */
    private static double logBessel(double x) {
        return x - 0.5 * Math.log(1 + 2 * Math.PI * x);
    }
}

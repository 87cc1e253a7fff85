package org.chirpgate.internal.lora.sync;

/**
 * A frame's amplitude, and how far its gain moves from one symbol to the next. That <em>walk</em> is learnt from the errors
 * of prediction: it stays zero while noise explains them, and within two symbols grows to whatever the air demands.
 */
final class Fading {
    /** A squared error of more than this many variances is put down to another frame, unless the next one is too. */
    static final double OUTLIER = 7;

    /** A steady amplitude is the mean of about this many symbols. */
    private static final double STEADY_SYMBOLS = 24;

    /** The first amplitude comes from six upchirps, which are then followed again, so it counts as this many. */
    private static final double FIRST_SYMBOLS = 4;

    /** The weight of one symbol in the mean of the errors: a memory as long as the header. */
    private static final double LEARNING_RATE = 0.12;

    /** That mean must pass this much of the noise to count: two of its deviations where nothing fades. */
    private static final double DEAD_ZONE = 0.4;

    /** Noise alone gives the first change two times its power, and this much in one preamble of 500. */
    private static final double FIRST_DEAD_ZONE = 10;

    /** One symbol that another frame has spoilt gives a walk for up to this many symbols. */
    private static final int CHANCE_SYMBOLS = 5;

    private double amplitude;
    private double variance;

    /** The running mean of the power, which a fade does not take down at once. */
    private double meanPower;

    /** The running mean of the squared errors, less what noise explains. */
    private double excess;

    private double walk;

    /** Running means of the squared errors of the amplitude alone, and of the whole gain. */
    private double amplitudeErrors;

    private double errors;
    private int walkingSymbols;
    private boolean lastWasOutlier;

    Fading copy() {
        Fading copy = new Fading();
        copy.amplitude = amplitude;
        copy.variance = variance;
        copy.meanPower = meanPower;
        copy.excess = excess;
        copy.walk = walk;
        copy.amplitudeErrors = amplitudeErrors;
        copy.errors = errors;
        copy.walkingSymbols = walkingSymbols;
        return copy;
    }

    /** Starts from the upchirps, given the typical squared change of the gain from one to the next. */
    void start(double firstAmplitude, double binNoise, double change) {
        amplitude = firstAmplitude;
        meanPower = amplitude * amplitude;
        double noise = Likelihood.effectiveNoise(meanPower, binNoise);
        excess = Math.max(0, change - FIRST_DEAD_ZONE * noise);
        walk = excess;
        variance = noise / 2 / FIRST_SYMBOLS + walk;
    }

    double amplitude() {
        return amplitude;
    }

    /** Returns the variance of the amplitude. */
    double variance() {
        return variance;
    }

    double meanPower() {
        return meanPower;
    }

    /** Returns the mean squared change of the complex gain in one symbol. */
    double walk() {
        return walk;
    }

    boolean hasWalked() {
        return walkingSymbols > CHANCE_SYMBOLS;
    }

    /** Returns how much of the walk changes the amplitude too: 1 in fading, and 0 where only an oscillator is unsteady. */
    double amplitudeShare() {
        return Math.min(1, 2 * amplitudeErrors / (errors + Float.MIN_NORMAL));
    }

    /** Moves by a number of symbols, either way. */
    void advance(double symbols) {
        variance += Math.abs(symbols) * walk / 2;
    }

    /**
     * Learns from how far a symbol's gain was from the prediction, and returns by how much the walk has risen.
     *
     * @param magnitude the peak's
     * @param error the squared distance
     * @param expected what noise and the prediction's variance make of that, on average
     * @param trust the probability that the peak is the symbol
     */
    double learn(double magnitude, double error, double expected, double noise, double trust) {
        amplitudeErrors +=
                trust * LEARNING_RATE / 2 * ((magnitude - amplitude) * (magnitude - amplitude) - amplitudeErrors);
        errors += trust * LEARNING_RATE / 2 * (error - errors);
        boolean outlier = error > OUTLIER * expected && trust > 0.5;
        if (outlier && lastWasOutlier) {
            excess = Math.max(excess, error);
        } else {
            excess += trust * LEARNING_RATE * (Math.min(error, OUTLIER * expected) - (expected - walk) - excess);
        }
        lastWasOutlier = outlier;
        double before = walk;
        walk = Math.max(0, excess - DEAD_ZONE * noise);
        walkingSymbols += walk > 0 ? 1 : 0;
        double risen = Math.max(0, walk - before);
        variance += risen / 2;
        return risen;
    }

    /** Corrects the amplitude from a peak's magnitude. */
    void follow(double magnitude, double noise, double trust) {
        // Noise adds to a magnitude on average.
        double error = magnitude - noise / (4 * Math.max(amplitude, Math.sqrt(noise))) - amplitude;
        variance += noise / 2 / (STEADY_SYMBOLS * STEADY_SYMBOLS);
        double gain = variance / Math.max(variance + noise / 2 / trust, error * error / OUTLIER);
        amplitude = Math.max(amplitude + gain * error, Math.sqrt(noise) / 4);
        variance *= 1 - gain;
        meanPower += (amplitude * amplitude - meanPower) / STEADY_SYMBOLS;
    }
}

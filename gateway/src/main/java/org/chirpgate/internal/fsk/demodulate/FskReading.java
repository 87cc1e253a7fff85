package org.chirpgate.internal.fsk.demodulate;

/**
 * What the demodulator made of some samples.
 *
 * @param bytes from the pattern's first on
 * @param end when the last bit ends, in samples
 * @param power the mean of the samples
 * @param matchedPower the mean of the bits' amplitudes, to which noise adds less
 * @param radiansPerBit the carrier's mean frequency
 */
record FskReading(byte[] bytes, double end, double power, double matchedPower, double radiansPerBit) {
    /** The noise bandwidth of a channel's samples, in bandwidths of the channel. */
    private static final double NOISE_WIDTH = 1.55;

    /** In bandwidths too. It is the noise bandwidth of a bit's matched filter. */
    private static final double BIT_RATE = 2.0 / BitFilter.SAMPLES;

    /** Keeps the levels finite where there is no signal, or no noise. */
    private static final double LEAST_SHARE = 1e-3;

    double signalPower() {
        double passed = BIT_RATE / NOISE_WIDTH;
        return Math.clamp(
                (matchedPower - passed * power) / (1 - passed), LEAST_SHARE * power, (1 - LEAST_SHARE) * power);
    }

    /** Returns what else lies in the channel's bandwidth: noise, other senders, and the signal's own misfit. */
    double otherPower() {
        return (power - signalPower()) / NOISE_WIDTH;
    }

    double ebN0() {
        return signalPower() / (otherPower() * BIT_RATE);
    }
}

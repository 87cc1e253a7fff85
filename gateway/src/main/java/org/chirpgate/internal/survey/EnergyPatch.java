package org.chirpgate.internal.survey;

/**
 * A patch of energy in a spectrogram, LoRa or not.
 *
 * @param lowHz its lower edge, from the middle of the band
 * @param peakDb how far its strongest cell stands above the noise
 */
record EnergyPatch(long firstSample, long endSample, double lowHz, double highHz, double peakDb) {
    double middleHz() {
        return (lowHz + highHz) / 2;
    }

    double widthHz() {
        return highHz - lowHz;
    }

    boolean overlapsInTime(EnergyPatch other) {
        return firstSample < other.endSample && other.firstSample < endSample;
    }

    /** Returns whether it has about this place and width. */
    boolean resembles(double otherMiddleHz, double otherWidthHz) {
        return Math.abs(middleHz() - otherMiddleHz) < 0.3 * otherWidthHz
                && widthHz() > 0.6 * otherWidthHz
                && widthHz() < 1.6 * otherWidthHz;
    }
}

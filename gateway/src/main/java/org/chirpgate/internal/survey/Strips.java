package org.chirpgate.internal.survey;

/**
 * How a picture's time axis is cut into strips, which stand one below another like lines of text.
 *
 * @param samples how many each strip shows
 */
record Strips(int count, double samples) {
    static final int WIDTH = 1400;
    static final int MAX_COUNT = 12;

    /** A short SF7 frame lasts 50 ms, which is then five pixels. */
    private static final double SECONDS = 15;

    static Strips of(long length, double rateHz) {
        double seconds = length / rateHz;
        if (seconds <= SECONDS) {
            return new Strips(1, (double) length);
        }
        double each = SECONDS * Math.ceil(seconds / SECONDS / MAX_COUNT);
        return new Strips((int) Math.ceil(seconds / each), each * rateHz);
    }

    /** Returns the height of one in pixels. At 2 MS/s, the least gives a 125 kHz channel 16. */
    int height() {
        return Math.max(256, 700 / count);
    }

    /** Returns the column of a sample, counted through all strips. */
    int column(double sample) {
        return (int) Math.round(sample / samples * WIDTH);
    }
}

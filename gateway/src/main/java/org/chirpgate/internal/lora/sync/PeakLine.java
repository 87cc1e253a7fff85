package org.chirpgate.internal.lora.sync;

/**
 * Where the peak lies in each of the {@link Upchirps}. At the high SFs a clock error or a drifting carrier moves it along
 * the preamble.
 *
 * @param step its place in the middle of the windows, in {@link #STEPS_IN_BIN}ths of a bin
 * @param slope bins a symbol
 */
record PeakLine(int step, double slope) {
    /** A tone an eighth of a bin from the nearest step loses 0.2 dB. */
    static final int STEPS_IN_BIN = 4;

    /** The peak is sought this many steps each way: two bins, which is as far as one run of the search wanders. */
    static final int STEPS = 2 * STEPS_IN_BIN;

    /** Slopes this far apart differ by half a step at the ends of the windows. */
    private static final double SLOPE_STEP = 0.04;

    /** The limit that the docs state: three times a usual crystal's. */
    private static final double MAX_CLOCK_ERROR = 60e-6;

    /** The deviation of the difference between two crystals that are each within 20 ppm. */
    private static final double USUAL_CLOCK_ERROR = 15e-6;

    /** Returns the line along which the magnitudes are highest. */
    static PeakLine strongest(Upchirps upchirps) {
        int slopes = slopes(upchirps);
        PeakLine best = new PeakLine(0, 0);
        double highest = -1;
        for (int s = -slopes; s <= slopes; s++) {
            // Half a bin is left at each side for the slope.
            for (int step = -STEPS + 2; step <= STEPS - 2; step++) {
                double sum = 0;
                for (int i = upchirps.first(); i < upchirps.end(); i++) {
                    sum += upchirps.magnitude(i, stepIn(i, step, s * SLOPE_STEP));
                }
                // Of slopes that round to the same steps, the flattest is kept.
                if (sum > highest || (sum == highest && s <= 0)) {
                    highest = sum;
                    best = new PeakLine(step, s * SLOPE_STEP);
                }
            }
        }
        return best;
    }

    /** Returns the part of its slope that no usual clock explains, and which must be a drift of the carrier. */
    double excessSlope(Upchirps upchirps) {
        double clock = 2 * USUAL_CLOCK_ERROR * upchirps.chips();
        return slope - Math.clamp(slope, -clock, clock);
    }

    /** Returns the step on which it crosses a window. */
    int stepIn(int window) {
        return stepIn(window, step, slope);
    }

    /** Returns the whole bin nearest to its middle, within a limit. */
    int nearestBin(int limit) {
        return Math.clamp(Math.round((float) step / STEPS_IN_BIN), -limit, limit);
    }

    private static int stepIn(int window, int step, double slope) {
        return Math.clamp(step + Math.round(slope * Upchirps.middle(window) * STEPS_IN_BIN), -STEPS, STEPS);
    }

    private static int slopes(Upchirps upchirps) {
        return (int) ((MAX_CLOCK_ERROR * upchirps.chips() + Carrier.maxDrift(upchirps) / 2) / SLOPE_STEP);
    }
}

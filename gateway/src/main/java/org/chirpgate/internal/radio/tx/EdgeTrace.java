package org.chirpgate.internal.radio.tx;

/** A band's power over the stretch in which one edge of a burst is expected, gathered as the samples arrive. */
final class EdgeTrace {
    /** 8 ms at a time, so that catching up never keeps the stream waiting for long. */
    private static final int STEPS_AT_ONCE = 2048;

    private final BandPower band;
    private final long firstStep;
    private final int side;
    private final float[] powers = new float[STEPS_AT_ONCE];

    /** Element i is the sum of the first i powers. */
    private final double[] sums;

    private int filled;

    /** Prepares for an edge at one of so many places from a step on, each with {@code side} steps on either side. */
    EdgeTrace(BandPower band, long fromStep, int places, int side) {
        this.band = band;
        this.side = side;
        firstStep = fromStep - side;
        sums = new double[places + 2 * side];
    }

    /** Takes in some of what has arrived, and returns false if samples that it needs are missing. */
    boolean gather(long arrived) {
        int steps = (int)
                Math.min(Math.min(STEPS_AT_ONCE, sums.length - 1 - filled), band.endStep(arrived) - firstStep - filled);
        if (steps > 0 && !band.measure(firstStep + filled, steps, powers)) {
            return false;
        }
        for (int i = 0; i < steps; i++) {
            sums[filled + 1] = sums[filled] + powers[i];
            filled++;
        }
        return true;
    }

    boolean isComplete() {
        return filled == sums.length - 1;
    }

    /** Returns the energy of the side that ends at a place. */
    double before(int place) {
        return sums[place + side] - sums[place];
    }

    double after(int place) {
        return before(place + side);
    }

    /** Returns the radio time of a place, which lies between two steps. */
    double seconds(int place) {
        return (firstStep + side + place - 0.5) * band.stepSeconds();
    }
}

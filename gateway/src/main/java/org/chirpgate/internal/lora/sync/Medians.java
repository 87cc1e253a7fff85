package org.chirpgate.internal.lora.sync;

/** The median of a handful of values, which one spoilt symbol cannot move. */
final class Medians {
    private Medians() {}

    /** Returns the middle value, or the higher of the two there, and leaves the values as they are. */
    static double of(double[] values) {
        double median = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            int below = 0;
            for (double other : values) {
                below += other < value ? 1 : 0;
            }
            median = below <= values.length / 2 && value > median ? value : median;
        }
        return median;
    }
}

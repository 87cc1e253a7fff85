package org.chirpgate.internal.channel;

import org.chirpgate.internal.kernels.Lowest;

/** A channel's noise power, taken from its quietest recent moments so that other frames do not count as noise. */
final class NoiseFloor {
    /** Blocks averaged into one reading, which then varies by under 3 %. */
    private static final int GROUP = 4;

    /** About 7 s at 125 kHz. */
    private static final int READINGS = 512;

    /** Where in the sorted readings the floor is read, and how far below the mean of pure noise that lies. */
    private static final double QUANTILE = 0.05;

    private static final double QUANTILE_BIAS = 0.965;

    /** Sorting the readings for every frame would show in the profile. */
    private static final int REFRESH = 64;

    private final double[] readings = new double[READINGS];
    private final Lowest lowest = new Lowest((int) (QUANTILE * READINGS));
    private long count;
    private long countWhenSorted;
    private double sum;
    private int summed;
    private double floor = Double.POSITIVE_INFINITY;

    /** Takes the mean power of the next block. Blocks of zeros are left out. */
    void add(double power) {
        if (power <= 0) {
            return;
        }
        sum += power;
        if (++summed == GROUP) {
            readings[(int) (count++ % READINGS)] = sum / GROUP;
            sum = 0;
            summed = 0;
        }
    }

    /** Returns the noise power in the channel's bandwidth, or infinity before the first reading. */
    double power() {
        if (count - countWhenSorted > Math.min(REFRESH, count / 8)) {
            floor = quantile((int) Math.min(count, READINGS)) / QUANTILE_BIAS;
            countWhenSorted = count;
        }
        return floor;
    }

    private double quantile(int size) {
        lowest.reset((int) (QUANTILE * size));
        for (int i = 0; i < size; i++) {
            lowest.add(readings[i]);
        }
        return lowest.value();
    }
}

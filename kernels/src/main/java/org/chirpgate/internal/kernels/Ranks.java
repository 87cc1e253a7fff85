package org.chirpgate.internal.kernels;

import java.util.Arrays;

/** Finds a low quantile without sorting all values. */
public final class Ranks {
    private Ranks() {}

    /**
     * Returns the value of a rank, counted from 0 for the lowest, among the first {@code count} values.
     *
     * @param lowest room for {@code rank + 2} values
     */
    public static double valueAt(int rank, double[] values, int count, double[] lowest) {
        Arrays.fill(lowest, 0, rank + 1, Double.POSITIVE_INFINITY);
        for (int i = 0; i < count; i++) {
            int at = rank + 1;
            for (; at > 0 && lowest[at - 1] > values[i]; at--) {
                lowest[at] = lowest[at - 1];
            }
            lowest[at] = values[i];
        }
        return lowest[rank];
    }
}

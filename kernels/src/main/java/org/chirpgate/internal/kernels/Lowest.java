package org.chirpgate.internal.kernels;

/**
 * Finds a low quantile by keeping only the lowest of the values that it is shown. The JDK's sort is no faster on so few, and
 * takes the JIT as long as a pass of the FFT does.
 */
public final class Lowest {
    private final double[] kept;
    private int wanted;
    private int size;

    /** Makes room for ranks up to one. */
    public Lowest(int maxRank) {
        kept = new double[maxRank + 2];
    }

    /** Forgets all values, and from now on looks for the one of a rank. The lowest has rank 0. */
    public void reset(int rank) {
        wanted = rank + 1;
        size = 0;
    }

    public void add(double value) {
        int at = size;
        for (; at > 0 && kept[at - 1] > value; at--) {
            kept[at] = kept[at - 1];
        }
        kept[at] = value;
        size = Math.min(size + 1, wanted);
    }

    /** Returns the value of that rank. It must have been shown more values than the rank. */
    public double value() {
        return kept[wanted - 1];
    }
}

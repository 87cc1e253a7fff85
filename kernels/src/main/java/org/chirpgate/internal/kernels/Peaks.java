package org.chirpgate.internal.kernels;

import java.util.Arrays;

/** The peaks that the search found on one channel at one SF: by rising window, and within a window by falling score. */
public final class Peaks {
    private static final int INITIAL_CAPACITY = 64;

    private long[] windows = new long[INITIAL_CAPACITY];
    private int[] bins = new int[INITIAL_CAPACITY];
    private float[] scores = new float[INITIAL_CAPACITY];
    private int size;

    public void clear() {
        size = 0;
    }

    /** Adds a peak of the last window or a later one, keeping each window's {@link Search#MAX_PEAKS} highest. */
    public void add(long window, int bin, float score) {
        if (size >= Search.MAX_PEAKS && windows[size - Search.MAX_PEAKS] == window) {
            if (score <= scores[size - 1]) {
                return;
            }
            size--;
        }
        if (size == bins.length) {
            windows = Arrays.copyOf(windows, 2 * size);
            bins = Arrays.copyOf(bins, 2 * size);
            scores = Arrays.copyOf(scores, 2 * size);
        }
        windows[size] = window;
        int at = size++;
        for (; at > 0 && windows[at - 1] == window && scores[at - 1] < score; at--) {
            bins[at] = bins[at - 1];
            scores[at] = scores[at - 1];
        }
        bins[at] = bin;
        scores[at] = score;
    }

    public int size() {
        return size;
    }

    public long window(int index) {
        return windows[index];
    }

    public int bin(int index) {
        return bins[index];
    }

    public float score(int index) {
        return scores[index];
    }
}

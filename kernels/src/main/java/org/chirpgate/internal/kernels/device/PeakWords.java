package org.chirpgate.internal.kernels.device;

import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Search;

/**
 * How peaks leave a device: {@link Search#MAX_PEAKS} words for each window. A word holds a score above its inverted
 * bin, so the larger word is the better peak, and zero is none. Scores count the steps that votes are rounded to.
 */
public final class PeakWords {
    public static final int BIN_BITS = 12;

    private PeakWords() {}

    /** Adds the peak that a word other than zero stands for. */
    static void add(Peaks peaks, long window, int word) {
        peaks.add(window, ~word & ((1 << BIN_BITS) - 1), (word >>> BIN_BITS) / Search.STEPS_PER_VOTE);
    }
}

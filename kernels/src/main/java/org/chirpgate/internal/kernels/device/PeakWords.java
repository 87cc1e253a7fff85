package org.chirpgate.internal.kernels.device;

import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Search;

/**
 * How peaks leave a device: {@link Search#MAX_PEAKS} words for each window. A word holds a score above its inverted
 * bin, so the larger word is the better peak, and zero is none. Scores count the steps that votes are rounded to.
 */
public final class PeakWords {
    public static final int BIN_BITS = 12;

    /** Floats as large as {@link Search#ROUNDER} are this many to the unit. */
    public static final float STEPS_PER_VOTE = (1 << 23) / Search.ROUNDER;

    private PeakWords() {}

    /** Returns the highest score that is not above an SF's threshold. */
    public static int threshold(int sf) {
        return (int) (Search.threshold(sf) * STEPS_PER_VOTE);
    }

    /** Adds the peak that a word stands for, if any. */
    public static void add(Peaks peaks, long window, int word) {
        if (word != 0) {
            peaks.add(window, ~word & ((1 << BIN_BITS) - 1), (word >>> BIN_BITS) / STEPS_PER_VOTE);
        }
    }
}

package org.chirpgate.internal.radio.tx;

/**
 * Notices, without sending anything, that a radio has dropped or inserted samples and not said so. With its buffers full,
 * the stream is always the same time ahead of the air, so that a change in the lead that we work out is our error.
 */
final class SlipWatch {
    /** Long enough for some write to be prompt. */
    private static final double WINDOW_SECONDS = 1;

    /** Above the jitter of the promptest write, and below the buffer that a radio loses at a time. */
    private static final double TOLERANCE_SECONDS = 0.003;

    /** A busy machine may spoil one window. */
    private static final int WINDOWS = 2;

    private double windowEndSeconds;
    private double longestSeconds = Double.NEGATIVE_INFINITY;
    private double usualSeconds = Double.NaN;
    private int unusual;

    SlipWatch(double nowSeconds) {
        windowEndSeconds = nowSeconds + WINDOW_SECONDS;
    }

    /** Takes the present lead, and returns whether the stream has slipped. */
    boolean slipped(double nowSeconds, double leadSeconds) {
        longestSeconds = Math.max(longestSeconds, leadSeconds);
        if (nowSeconds >= windowEndSeconds) {
            if (Double.isNaN(usualSeconds)) {
                usualSeconds = longestSeconds;
            }
            unusual = Math.abs(longestSeconds - usualSeconds) > TOLERANCE_SECONDS ? unusual + 1 : 0;
            longestSeconds = Double.NEGATIVE_INFINITY;
            windowEndSeconds = nowSeconds + WINDOW_SECONDS;
        }
        return unusual >= WINDOWS;
    }
}

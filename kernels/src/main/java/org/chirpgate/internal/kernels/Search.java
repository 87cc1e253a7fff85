package org.chirpgate.internal.kernels;

/**
 * The preamble search, as every back end computes it.
 *
 * <p>Window {@code w} of an SF is the {@code N} chips of the narrow stream from {@code w N} on. It is multiplied by
 * {@link #dechirp} and transformed. Each bin's power is divided by the mean over the window's bins, so the noise need
 * not be known, and becomes a {@link #vote}. A bin's score is the sum of its votes in the last {@link #WINDOWS} windows.
 * A peak is a bin whose score is above {@link #threshold}, above the bin below and not under the bin above, cyclically.
 * The {@link #MAX_PEAKS} highest of a window are reported.
 */
public final class Search {
    public static final int WINDOWS = 8;
    public static final int MAX_PEAKS = 4;

    /** Votes stop growing here, so that one strong data symbol does not look like a preamble. */
    public static final float VOTE_CAP = 9;

    /** Votes are rounded to steps, so that their running sums are exact, and a score fits in 16 bits. */
    public static final float STEPS_PER_VOTE = 512;

    /** Adding this rounds a vote, and leaves its steps in the float's low bits. */
    public static final float ROUNDER = (1 << 23) / STEPS_PER_VOTE;

    /** Added to a window's mean power, so that silence gives no votes. */
    public static final float SILENCE = 1e-24f;

    /** For SF5 to SF12. Noise alone passes in about one window in two hundred, whatever the SF. */
    private static final float[] THRESHOLDS = {21.3f, 22.7f, 23.8f, 24.7f, 25.5f, 26.3f, 27.1f, 27.9f};

    /** A search that is repeated on the host reads whole pieces of this many chips, counted from time 0. */
    public static final int PIECE_CHIPS = 1024;

    /**
     * Some windows of one SF.
     *
     * @param endWindow the first that is not among them
     */
    public record Stretch(int sf, long firstWindow, long endWindow) {}

    private Search() {}

    public static float threshold(int sf) {
        return THRESHOLDS[sf - 5];
    }

    /**
     * Returns by how much the threshold is lowered for each of several antennas, whose peaks are then compared. Noise passes
     * it ten times as often for each 3, so beyond 6 it would fill the {@link #MAX_PEAKS}.
     */
    public static float slack(int antennas) {
        return 3 * Math.min(antennas - 1, 2);
    }

    /** Returns the highest score, in steps, that is not above a threshold. */
    public static int steps(float threshold) {
        return (int) (threshold * STEPS_PER_VOTE);
    }

    /** Returns the conjugate of the base upchirp. */
    public static Signal dechirp(int sf) {
        return Signal.polar(1 << sf, 1, n -> -Chirp.phase(1 << sf, 0, n));
    }

    /** Returns the vote, in steps, of a bin with this power over the mean. Past the cap a slight slope keeps the true peak on top. */
    public static int vote(float relativePower, int chips) {
        return Float.floatToRawIntBits(Math.min(relativePower, VOTE_CAP + relativePower / chips) + ROUNDER) & 0xFFFF;
    }
}

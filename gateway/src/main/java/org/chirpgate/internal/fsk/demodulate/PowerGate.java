package org.chirpgate.internal.fsk.demodulate;

import org.chirpgate.internal.channel.ChannelHistory;

/** Says which blocks are worth a search. The samples of the others are never made, so a quiet channel is nearly free. */
final class PowerGate {
    /**
     * How far above the noise floor a block is loud, in standard deviations of noise alone: 1.4 dB for a block of 3.6 ms.
     * The 64 bits up to the end of a sync word reach that at an Eb/N0 of 8 dB, even when split between two blocks.
     */
    private static final double DEVIATIONS = 8;

    /** A second. Frames that follow one another without a pause would otherwise become the floor, and shut the gate. */
    private static final int HOLD_CHIPS = 125_000;

    private final ChannelHistory history;
    private long openUntilChips;

    PowerGate(ChannelHistory history) {
        this.history = history;
    }

    /** Returns whether a pattern may end in the newest block. It is called once for each. */
    boolean admits() {
        int blockChips = history.blockChips();
        double floor = history.noisePower();
        if (Double.isInfinite(floor) || history.blockPower() > floor * (1 + DEVIATIONS / Math.sqrt(blockChips))) {
            // The search lags the samples, so a frame that ends in this block may be found only with the next.
            openUntilChips = Math.max(openUntilChips, history.now() + blockChips);
        }
        return history.now() <= openUntilChips;
    }

    /** Keeps it open for a while, since a frame has been found. */
    void hold() {
        openUntilChips = history.now() + HOLD_CHIPS;
    }
}

package org.chirpgate.internal.kernels;

import java.util.List;

/**
 * One channel of a bank.
 *
 * @param offsetHz from the radio's centre
 * @param spreadingFactors the ones to search, rising; none where only the samples and powers are wanted
 * @param inverted whether both of the channel's streams are conjugated
 * @param antennas how many hear it, each in a bank of its own
 */
public record ChannelPlan(
        double offsetHz, double bandwidthHz, List<Integer> spreadingFactors, boolean inverted, int antennas) {
    private static final int HISTORY_SYMBOLS = 128;
    private static final int MIN_HISTORY_CHIPS = 1 << 17;

    public ChannelPlan {
        spreadingFactors = List.copyOf(spreadingFactors);
    }

    /** Describes a channel of one antenna. */
    public ChannelPlan(double offsetHz, double bandwidthHz, List<Integer> spreadingFactors, boolean inverted) {
        this(offsetHz, bandwidthHz, spreadingFactors, inverted, 1);
    }

    /** Returns the score above which its {@link Search} reports a peak. */
    public float threshold(int sf) {
        return Search.threshold(sf) - Search.slack(antennas);
    }

    /** Returns the length of the longest symbol, or 1 where nothing is searched. */
    public int maxSymbolChips() {
        return spreadingFactors.isEmpty() ? 1 : 1 << spreadingFactors.getLast();
    }

    /** Returns how far before the start of the newest batch the ring can still be read and changed. */
    public int historyChips() {
        return Math.max(MIN_HISTORY_CHIPS, HISTORY_SYMBOLS * maxSymbolChips());
    }
}

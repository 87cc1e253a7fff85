package org.chirpgate.internal.channel;

import org.chirpgate.FskStatistics;

/** The values behind {@link FskStatistics}. */
public record FskCounts(
        long candidates,
        long synchronizedFrames,
        long goodPackets,
        long badPackets,
        long truncatedFrames,
        long duplicates)
        implements FskStatistics {
    public static final FskStatistics NONE = new FskCounts(0, 0, 0, 0, 0, 0);

    public static FskStatistics sum(FskStatistics a, FskStatistics b) {
        return new FskCounts(
                a.candidates() + b.candidates(),
                a.synchronizedFrames() + b.synchronizedFrames(),
                a.goodPackets() + b.goodPackets(),
                a.badPackets() + b.badPackets(),
                a.truncatedFrames() + b.truncatedFrames(),
                a.duplicates() + b.duplicates());
    }
}

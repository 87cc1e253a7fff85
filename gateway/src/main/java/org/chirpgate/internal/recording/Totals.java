package org.chirpgate.internal.recording;

import org.chirpgate.Statistics;

/** The counts of receivers that follow one another. */
public final class Totals {
    public static final Statistics NONE = new Statistics(0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

    private Totals() {}

    public static Statistics sum(Statistics a, Statistics b) {
        return new Statistics(
                a.samples() + b.samples(),
                a.skippedSamples() + b.skippedSamples(),
                a.candidates() + b.candidates(),
                a.synchronizedFrames() + b.synchronizedFrames(),
                a.badHeaders() + b.badHeaders(),
                a.goodPackets() + b.goodPackets(),
                a.badPackets() + b.badPackets(),
                a.truncatedFrames() + b.truncatedFrames(),
                a.duplicates() + b.duplicates(),
                a.overflows() + b.overflows());
    }
}

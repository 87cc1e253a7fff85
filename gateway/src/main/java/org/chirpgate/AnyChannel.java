package org.chirpgate;

/** A {@link Channel} or an {@link FskChannel}. Later releases may add kinds and methods, so do not implement it. */
public interface AnyChannel {
    /** Returns the nominal centre. */
    long freqHz();

    /** Returns the width. */
    double bandwidthHz();

    /** Returns whether the whole channel lies in the band of a radio. */
    default boolean fitsIn(double sampleRateHz, double centerHz) {
        return Math.abs(freqHz() - centerHz) + bandwidthHz() / 2 <= sampleRateHz / 2 + 1;
    }
}

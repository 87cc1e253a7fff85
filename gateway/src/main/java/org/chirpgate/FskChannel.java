package org.chirpgate;

import org.jspecify.annotations.Nullable;

/** One channel of LoRaWAN's GFSK to listen on: 50 kbit/s, 25 kHz of deviation and the sync word C1 94 C1. */
public final class FskChannel implements AnyChannel {
    private final long freqHz;

    private FskChannel(long freqHz) {
        this.freqHz = freqHz;
    }

    /** Returns the channel with this nominal centre. */
    public static FskChannel of(long freqHz) {
        return new FskChannel(freqHz);
    }

    @Override
    public long freqHz() {
        return freqHz;
    }

    /** Returns 125 kHz, as a concentrator has it. */
    @Override
    public double bandwidthHz() {
        return 125e3;
    }

    /** Returns the bits in a second. */
    public int bitRate() {
        return 50_000;
    }

    /** Returns how far a one lies above the carrier, and a zero below. */
    public int deviationHz() {
        return 25_000;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FskChannel channel && channel.freqHz == freqHz;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(freqHz);
    }

    @Override
    public String toString() {
        return "FskChannel[freqHz=" + freqHz + "]";
    }
}

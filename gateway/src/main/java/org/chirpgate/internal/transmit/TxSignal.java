package org.chirpgate.internal.transmit;

/**
 * A finished waveform, ramped, filtered and at its level, that can be sampled at any rate and in any pieces. It is
 * immutable, so a receiver may also use it to find the transmission among its own samples.
 */
public interface TxSignal {
    /** Returns the carrier. */
    double frequencyHz();

    /** Returns the width of the channel that it fills. Its skirts reach up to 1.6 times as wide. */
    double bandwidthHz();

    /** Returns its length, ramps included. It is zero before time 0 and from this time on. */
    double seconds();

    /**
     * Writes samples as I, Q pairs from the start of {@code iq}. Sample {@code k} is the signal at {@code fromSeconds +
     * k / rateHz}, as a radio tuned to {@code centerHz} has to send it. No magnitude is above 1.
     */
    void render(double rateHz, double centerHz, double fromSeconds, float[] iq, int samples);
}

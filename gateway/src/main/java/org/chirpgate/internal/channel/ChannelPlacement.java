package org.chirpgate.internal.channel;

import org.chirpgate.Channel;

/**
 * Where a user's channel lies among the radios, and in the samples that the filter bank makes of it.
 *
 * @param index its place in its radio's list
 * @param residualHz where its nominal centre lies in those samples, before any inversion
 */
public record ChannelPlacement(int radio, int index, Channel channel, double residualHz) {
    /** Below this a channel's frequency is taken to be an offset from an unknown centre. */
    private static final double LOWEST_CARRIER_HZ = 100e6;

    /** Crystals of 20 ppm at both ends. A larger offset comes from something else, such as a wrong centre. */
    private static final double MAX_CLOCK_ERROR = 40e-6;

    /** Returns the offset from the nominal centre of a carrier in the channel's samples. */
    public double cfoHz(double ringHz) {
        return (channel.inverted() ? -ringHz : ringHz) - residualHz;
    }

    /** Returns a first guess at a sender's relative clock error: one crystal usually sets its carrier too. */
    public double clockError(double ringHz) {
        return channel.freqHz() < LOWEST_CARRIER_HZ
                ? 0
                : Math.clamp(cfoHz(ringHz) / channel.freqHz(), -MAX_CLOCK_ERROR, MAX_CLOCK_ERROR);
    }
}

package org.chirpgate.internal.region;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.Channel.ImplicitHeader;
import org.chirpgate.Channel.Ldro;
import org.chirpgate.internal.text.Hertz;
import org.jspecify.annotations.Nullable;

/**
 * The channels that a user asks for, before the radio's band is known. {@link ChannelSyntax} reads the parts.
 *
 * @param region a plan, of which every channel that fits is taken
 * @param channels further channels, which must all fit
 * @param spreadingFactors what to listen to, or none to keep each channel's own
 */
public record ChannelChoice(
        @Nullable Region region,
        List<Channel> channels,
        List<Integer> spreadingFactors,
        boolean inverted,
        Ldro ldro,
        @Nullable ImplicitHeader implicitHeader) {

    public ChannelChoice {
        channels = List.copyOf(channels);
        spreadingFactors = List.copyOf(spreadingFactors);
    }

    /** Returns whether neither a region nor a channel is named. */
    public boolean isEmpty() {
        return region == null && channels.isEmpty();
    }

    /**
     * Returns the channels for a radio. Those named one by one are left for {@link org.chirpgate.Radio} to check.
     *
     * @throws IllegalArgumentException if no channel of the region fits
     */
    public List<Channel> resolve(double sampleRateHz, double centerHz) {
        List<Channel> resolved = new ArrayList<>();
        if (region != null) {
            resolved.addAll(fitting(region, sampleRateHz, centerHz));
        }
        for (Channel channel : channels) {
            resolved.removeIf(c -> c.freqHz() == channel.freqHz() && c.bandwidthHz() == channel.bandwidthHz());
            resolved.add(apply(channel));
        }
        return List.copyOf(resolved);
    }

    /** Returns a channel with the chosen spreading factors, polarity, low-data-rate setting and header. */
    public Channel apply(Channel channel) {
        return new Channel(
                channel.freqHz(),
                channel.bandwidthHz(),
                spreadingFactors.isEmpty() ? channel.spreadingFactors() : spreadingFactors,
                inverted,
                ldro,
                implicitHeader);
    }

    private List<Channel> fitting(Region plan, double sampleRateHz, double centerHz) {
        List<Channel> inBand = plan.channelsIn(sampleRateHz, centerHz);
        if (inBand.isEmpty()) {
            throw new IllegalArgumentException("no channel of " + plan.name() + " (" + Hertz.format(plan.lowHz())
                    + " to " + Hertz.format(plan.highHz()) + ") lies in the band, "
                    + Hertz.format(centerHz - sampleRateHz / 2) + " to " + Hertz.format(centerHz + sampleRateHz / 2)
                    + (centerHz == 0 ? ": give the centre with --center" : ": check the region, centre and rate"));
        }
        // A wide channel has one data rate in a LoRaWAN plan. The choice keeps or drops it, but never widens it.
        boolean hasMultiSf = inBand.stream().anyMatch(c -> c.spreadingFactors().size() > 1);
        List<Channel> kept = new ArrayList<>();
        for (Channel channel : inBand) {
            List<Integer> own = channel.spreadingFactors();
            if (own.size() > 1 || !hasMultiSf) {
                kept.add(apply(channel));
            } else if (spreadingFactors.isEmpty() || spreadingFactors.containsAll(own)) {
                kept.add(apply(channel).withSpreadingFactors(own));
            }
        }
        return kept;
    }
}

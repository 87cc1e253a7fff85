package org.chirpgate.internal.region;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chirpgate.Channel;
import org.chirpgate.Channel.ImplicitHeader;
import org.chirpgate.Channel.Ldro;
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

    /**
     * Returns the channels for each centre of a radio that is retuned, leaving out the centres that have none.
     *
     * @throws IllegalArgumentException if the region, or a channel named on its own, fits at none of them
     */
    public Map<Double, List<Channel>> resolve(double sampleRateHz, List<Double> centersHz) {
        for (Channel channel : channels) {
            if (centersHz.stream().noneMatch(centerHz -> channel.fitsIn(sampleRateHz, centerHz))) {
                throw new IllegalArgumentException("channel " + ChannelSyntax.format(channel) + " lies outside "
                        + band(sampleRateHz, centersHz.getFirst()));
            }
        }
        Map<Double, List<Channel>> resolved = new LinkedHashMap<>();
        boolean regionFits = false;
        for (double centerHz : centersHz) {
            Region here =
                    region == null || region.channelsIn(sampleRateHz, centerHz).isEmpty() ? null : region;
            List<Channel> named = channels.stream()
                    .filter(c -> c.fitsIn(sampleRateHz, centerHz))
                    .toList();
            ChannelChoice part = new ChannelChoice(here, named, spreadingFactors, inverted, ldro, implicitHeader);
            if (!part.isEmpty()) {
                resolved.put(centerHz, part.resolve(sampleRateHz, centerHz));
            }
            regionFits |= here != null;
        }
        if (region != null && !regionFits) {
            throw outside(region, sampleRateHz, centersHz.getFirst());
        }
        return resolved;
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
            throw outside(plan, sampleRateHz, centerHz);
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

    private static IllegalArgumentException outside(Region plan, double sampleRateHz, double centerHz) {
        return new IllegalArgumentException("every channel of " + plan.name() + " (" + Span.of(plan.channels())
                + ") lies outside " + band(sampleRateHz, centerHz));
    }

    private static String band(double sampleRateHz, double centerHz) {
        return "the band, " + Span.ofBand(sampleRateHz, centerHz)
                + (centerHz == 0 ? ": give the centre with --center" : ": check --center and --rate");
    }
}

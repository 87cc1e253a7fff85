package org.chirpgate.internal.region;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.Channel.ImplicitHeader;
import org.chirpgate.Channel.Ldro;
import org.chirpgate.internal.channel.Modulations;
import org.jspecify.annotations.Nullable;

/**
 * The channels that a user asks for, before the radio's band is known. {@link ChannelSyntax} reads the parts.
 *
 * @param region a plan, of which every channel that fits is taken
 * @param channels further channels, which must all fit
 * @param spreadingFactors what to listen to, or none to keep each channel's own
 * @param fsk whether the region's FSK channels are taken too
 */
public record ChannelChoice(
        @Nullable Region region,
        List<AnyChannel> channels,
        List<Integer> spreadingFactors,
        Polarity polarity,
        Ldro ldro,
        @Nullable ImplicitHeader implicitHeader,
        boolean fsk) {

    /** What to say where FSK is asked for and no channel of it is heard. */
    public static final String NO_FSK =
            "FSK is asked for, but no FSK channel is in the band: EU868 has one at 868.8M, and AS923 at 921.8M and"
                    + " 924.8M; check --region, --center and --rate, or name one as --channel 868.8M:fsk";

    public ChannelChoice {
        channels = List.copyOf(channels);
        spreadingFactors = List.copyOf(spreadingFactors);
    }

    /** Leaves the region's FSK channels out. */
    public ChannelChoice(
            @Nullable Region region,
            List<AnyChannel> channels,
            List<Integer> spreadingFactors,
            Polarity polarity,
            Ldro ldro,
            @Nullable ImplicitHeader implicitHeader) {
        this(region, channels, spreadingFactors, polarity, ldro, implicitHeader, false);
    }

    /** Returns whether FSK is asked for, by the switch or by a channel. */
    public boolean asksForFsk() {
        return fsk || !Modulations.fsk(channels).isEmpty();
    }

    /** Returns the channels that are taken from the region where they fit. */
    public List<AnyChannel> regionChannels() {
        List<AnyChannel> taken = new ArrayList<>();
        if (region != null) {
            taken.addAll(region.channels());
            taken.addAll(fsk ? region.fskChannels() : List.of());
        }
        return taken;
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
    public List<AnyChannel> resolve(double sampleRateHz, double centerHz) {
        List<AnyChannel> resolved = new ArrayList<>();
        if (region != null) {
            resolved.addAll(fitting(region, sampleRateHz, centerHz));
        }
        for (Channel channel : Modulations.lora(channels)) {
            resolved.removeIf(c ->
                    c instanceof Channel && c.freqHz() == channel.freqHz() && c.bandwidthHz() == channel.bandwidthHz());
            resolved.add(apply(channel));
        }
        resolved.addAll(Modulations.fsk(channels));
        return polarity.complete(Modulations.loraFirst(resolved));
    }

    /**
     * Returns the channels for each centre of a radio that is retuned, leaving out the centres that have none.
     *
     * @throws IllegalArgumentException if the region, or a channel named on its own, fits at none of them
     */
    public Map<Double, List<AnyChannel>> resolve(double sampleRateHz, List<Double> centersHz) {
        for (AnyChannel channel : channels) {
            if (centersHz.stream().noneMatch(centerHz -> channel.fitsIn(sampleRateHz, centerHz))) {
                throw new IllegalArgumentException("channel " + ChannelSyntax.format(channel) + " lies outside "
                        + band(sampleRateHz, centersHz.getFirst()));
            }
        }
        Map<Double, List<AnyChannel>> resolved = new LinkedHashMap<>();
        boolean regionFits = false;
        for (double centerHz : centersHz) {
            Region here = regionChannelsIn(sampleRateHz, centerHz).isEmpty() ? null : region;
            List<AnyChannel> named = channels.stream()
                    .filter(c -> c.fitsIn(sampleRateHz, centerHz))
                    .toList();
            ChannelChoice part = new ChannelChoice(here, named, spreadingFactors, polarity, ldro, implicitHeader, fsk);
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
                polarity == Polarity.INVERTED,
                ldro,
                implicitHeader);
    }

    private List<AnyChannel> regionChannelsIn(double sampleRateHz, double centerHz) {
        return regionChannels().stream()
                .filter(c -> c.fitsIn(sampleRateHz, centerHz))
                .toList();
    }

    private List<AnyChannel> fitting(Region plan, double sampleRateHz, double centerHz) {
        List<AnyChannel> all = regionChannelsIn(sampleRateHz, centerHz);
        List<Channel> inBand = Modulations.lora(all);
        if (all.isEmpty()) {
            throw outside(plan, sampleRateHz, centerHz);
        }
        // A wide channel has one data rate in a LoRaWAN plan. The choice keeps or drops it, but never widens it.
        boolean hasMultiSf = inBand.stream().anyMatch(c -> c.spreadingFactors().size() > 1);
        List<AnyChannel> kept = new ArrayList<>(Modulations.fsk(all));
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

package org.chirpgate.internal.survey;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.internal.channel.Modulations;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.region.ChannelChoice;
import org.chirpgate.internal.region.Meshtastic;
import org.chirpgate.internal.region.Region;

/** Turns the frames of a survey, each off by its sender's crystal, into the channels that their senders meant. */
public final class FoundChannels {
    /** The channels of all LoRaWAN plans and of Meshtastic's default presets. */
    static final List<Channel> PLANNED = Stream.concat(
                    Region.LORAWAN.stream().map(Region::named), Meshtastic.defaults().stream())
            .flatMap(region -> region.channels().stream())
            .distinct()
            .toList();

    static final List<Integer> USUAL_FACTORS = List.of(7, 8, 9, 10, 11, 12);

    private static final int MAX_CHANNELS = 256;

    /** A frame belongs to a channel whose centre is within this share of the bandwidth. */
    private static final double TOLERANCE = TrialDecoder.STEP_BANDWIDTHS / 2;

    private final Recording recording;
    private final ChannelChoice modes;

    private final HeardChannels found = new HeardChannels();

    public FoundChannels(Recording recording, ChannelChoice modes, List<Packet> frames) {
        this.recording = recording;
        this.modes = modes;
        List<Packet> loose = new ArrayList<>();
        for (Packet frame : frames) {
            knownCenter(frame).ifPresentOrElse(freqHz -> add(frame, freqHz), () -> loose.add(frame));
        }
        loose.sort(Comparator.comparingDouble(TrialDecoder::carrierHz));
        while (!loose.isEmpty()) {
            Packet lowest = loose.getFirst();
            double widthHz = lowest.channel().bandwidthHz();
            List<Packet> group = loose.stream()
                    .filter(frame -> frame.channel().bandwidthHz() == widthHz
                            && TrialDecoder.carrierHz(frame) - TrialDecoder.carrierHz(lowest)
                                    <= 2 * TOLERANCE * widthHz)
                    .toList();
            long roundHz = widthHz > 50e3 ? 1000 : 100;
            long freqHz =
                    Math.round((TrialDecoder.carrierHz(lowest) + TrialDecoder.carrierHz(group.getLast())) / 2 / roundHz)
                            * roundHz;
            group.forEach(frame -> add(frame, freqHz));
            loose.removeAll(group);
        }
    }

    /** Returns the channels on which frames were heard. */
    HeardChannels heard() {
        return found;
    }

    /**
     * Returns what to decode a whole capture with: the channels found and, since the survey can miss a weak frame late in
     * a recording, those of every plan in the band and its middle where nothing was found.
     */
    public List<Channel> at(double centerHz) {
        double rateHz = recording.rateHz();
        List<Channel> heard = new ArrayList<>();
        for (Channel channel : found.channels()) {
            List<Integer> factors = new ArrayList<>(USUAL_FACTORS);
            factors.addAll(channel.spreadingFactors());
            heard.add(modes.apply(channel.withSpreadingFactors(factors)).withInverted(channel.inverted()));
        }
        List<Channel> channels = new ArrayList<>(heard);
        for (Channel channel : PLANNED) {
            if (channel.fitsIn(rateHz, centerHz)
                    && channels.stream().noneMatch(other -> isNear(other, channel, 0.25))
                    && heard.stream()
                            .noneMatch(other -> isNear(other, channel, 1) && other.freqHz() != channel.freqHz())) {
                channels.add(modes.apply(channel));
            }
        }
        channels.removeIf(
                channel -> !channel.fitsIn(rateHz, centerHz) || !Survey.isUsable(channel.bandwidthHz(), rateHz));
        if (channels.isEmpty()) {
            double widthHz = 125e3;
            while (widthHz > rateHz) {
                widthHz /= 2;
            }
            channels.add(modes.apply(Channel.of(Math.round(centerHz), widthHz)));
        }
        return Modulations.lora(modes.polarity().complete(channels)).stream()
                .limit(MAX_CHANNELS)
                .toList();
    }

    private static boolean isNear(Channel first, Channel second, double bandwidths) {
        return first.bandwidthHz() == second.bandwidthHz()
                && first.inverted() == second.inverted()
                && Math.abs(first.freqHz() - second.freqHz()) < bandwidths * first.bandwidthHz();
    }

    private Optional<Long> knownCenter(Packet frame) {
        double widthHz = frame.channel().bandwidthHz();
        ToLongFunction<Long> apartHz = freqHz -> Math.round(Math.abs(freqHz - TrialDecoder.carrierHz(frame)));
        Predicate<Long> near = freqHz -> apartHz.applyAsLong(freqHz) <= TOLERANCE * widthHz;
        long middleHz = Math.round(recording.captureAt(frame.startSeconds()).centerHz());
        return PLANNED.stream()
                .filter(channel -> channel.bandwidthHz() == widthHz)
                .map(Channel::freqHz)
                .filter(near)
                .min(Comparator.comparingLong(apartHz))
                .or(() -> Optional.of(middleHz).filter(near));
    }

    private void add(Packet frame, long freqHz) {
        Channel guess = frame.channel();
        double centerHz = recording.captureAt(frame.startSeconds()).centerHz();
        Channel meant = Channel.of(freqHz, guess.bandwidthHz()).withInverted(guess.inverted());
        found.add(meant.fitsIn(recording.rateHz(), centerHz) ? meant : guess, frame.spreadingFactor());
    }
}

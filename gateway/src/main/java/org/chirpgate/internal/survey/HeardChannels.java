package org.chirpgate.internal.survey;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chirpgate.Channel;
import org.chirpgate.internal.region.ChannelSyntax;
import org.chirpgate.internal.region.Region;

/** The channels and spreading factors on which frames were heard, and the flags that name them. */
public final class HeardChannels {
    /** Fewer channels read better one by one than as their region. */
    private static final int MIN_CHANNELS_FOR_REGION = 4;

    private final Map<Channel, Set<Integer>> heard = new TreeMap<>(Comparator.comparingLong(Channel::freqHz)
            .thenComparingDouble(Channel::bandwidthHz)
            .thenComparing(Channel::inverted));

    public void add(Channel channel, int sf) {
        heard.computeIfAbsent(channel, key -> new TreeSet<>()).add(sf);
    }

    /** Returns each channel with only the spreading factors that were heard on it. */
    List<Channel> channels() {
        return heard.entrySet().stream()
                .map(entry -> entry.getKey().withSpreadingFactors(List.copyOf(entry.getValue())))
                .toList();
    }

    /** Returns flags that decode all the frames, if there were any. */
    public Optional<String> flags() {
        return flags(List.of());
    }

    /** Returns flags for frames that are only a sample of a recording's, whose others may be at any data rate. */
    Optional<String> flagsForAllSpreadingFactors() {
        return flags(FoundChannels.USUAL_FACTORS);
    }

    private Optional<String> flags(List<Integer> moreFactors) {
        long inverted = heard.keySet().stream().filter(Channel::inverted).count();
        String polarity = inverted == 0 ? "" : inverted == heard.size() ? " --inverted" : " --both-polarities";
        return heard.isEmpty() ? Optional.empty() : Optional.of(flags(channels(), moreFactors) + polarity);
    }

    private static String flags(List<Channel> channels, List<Integer> moreFactors) {
        for (String name : Region.LORAWAN) {
            List<Channel> plan = Region.named(name).channels();
            if (channels.size() >= MIN_CHANNELS_FOR_REGION
                    && channels.stream().allMatch(channel -> plan.stream().anyMatch(own -> covers(own, channel)))) {
                return "--region " + name;
            }
        }
        List<Integer> factors = Stream.concat(
                        moreFactors.stream(), channels.stream().flatMap(channel -> channel.spreadingFactors().stream()))
                .distinct()
                .sorted()
                .toList();
        return channels.stream()
                        .map(channel -> "--channel " + ChannelSyntax.format(channel))
                        .distinct()
                        .collect(Collectors.joining(" "))
                + " --sf " + ChannelSyntax.format(factors);
    }

    private static boolean covers(Channel planned, Channel heard) {
        return planned.freqHz() == heard.freqHz()
                && planned.bandwidthHz() == heard.bandwidthHz()
                && planned.spreadingFactors().containsAll(heard.spreadingFactors());
    }
}

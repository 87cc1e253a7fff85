package org.chirpgate.internal.region;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.chirpgate.AnyChannel;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/**
 * What a LoRaWAN plan allows a gateway to send. Where the countries of a plan differ, these are the stricter rules.
 *
 * @param region the plan's name, without a sub-band
 * @param dwellSeconds the longest frame on a channel narrower than 500 kHz, or infinity
 * @param listening null where the plan does not demand listen-before-talk
 */
public record TransmitRules(
        String region,
        List<Band> bands,
        double dwellSeconds,
        @Nullable Listening listening) {
    /** Has no band, so nothing may be sent. */
    public static final TransmitRules NOTHING = new TransmitRules("", List.of(), 0, null);

    /** From this width the FCC counts a signal as digital modulation, not as a hop, and its dwell time is free. */
    private static final double WIDE_HZ = 500e3;

    private static final double NO_DWELL = Double.POSITIVE_INFINITY;

    /** The FCC's limit for a hop, which LoRaWAN also has for AS923. */
    private static final double HOP_SECONDS = 0.4;

    /** The sub-bands of ETSI EN 300 220, with its ERP as EIRP. */
    private static final List<Band> ETSI_868 = List.of(
            band(863, 865, 0.001, 16),
            band(865, 868, 0.01, 16),
            band(868, 868.6, 0.01, 16),
            band(868.7, 869.2, 0.001, 16),
            band(869.4, 869.65, 0.1, 29),
            band(869.7, 870, 0.01, 16));

    /**
     * A range with one limit for all its channels.
     *
     * @param dutyCycle the share of any hour that may be spent sending in it; 1 is no limit
     * @param maxPowerDbm EIRP
     */
    public record Band(Span span, double dutyCycle, double maxPowerDbm) {}

    /** A channel is busy if it has more than this power in the {@link #SECONDS} before a burst. */
    public record Listening(double thresholdDbm) {
        /** Japan's time, which is the longest of any plan. */
        public static final double SECONDS = 0.005;
    }

    /**
     * Returns the rules of a plan.
     *
     * @throws IllegalArgumentException if it is not LoRaWAN's
     */
    public static TransmitRules of(Region plan) {
        String name = plan.name().replaceFirst("-(FSB.*|Default)", "").replaceFirst("AS92[03]-(92[35]|JP.)", "AS923");
        return switch (name) {
            case "EU868" -> new TransmitRules(name, ETSI_868, NO_DWELL, null);
            case "US915" -> new TransmitRules(name, List.of(band(902, 928, 1, 30)), HOP_SECONDS, null);
            case "AU915" -> new TransmitRules(name, List.of(band(915, 928, 1, 30)), NO_DWELL, null);
            case "AS923" -> new TransmitRules(name, List.of(band(915, 928, 1, 16)), HOP_SECONDS, new Listening(-80));
            case "AS923-2" -> new TransmitRules(name, List.of(band(920, 923, 0.01, 16)), HOP_SECONDS, null);
            case "AS923-3" -> new TransmitRules(name, List.of(band(915, 921, 0.01, 16)), HOP_SECONDS, null);
            case "AS923-4" -> new TransmitRules(name, List.of(band(917, 920, 0.01, 16)), NO_DWELL, null);
            case "RU864" -> new TransmitRules(name, List.of(band(864, 870, 0.01, 16)), NO_DWELL, null);
            case "CN779" -> new TransmitRules(name, List.of(band(779, 787, 0.01, 12.15)), NO_DWELL, null);
            case "IN865" -> new TransmitRules(name, List.of(band(865, 867, 1, 30)), NO_DWELL, null);
            case "KR920" -> new TransmitRules(name, List.of(band(920.8, 923.5, 1, 23)), NO_DWELL, new Listening(-67));
            case "EU433" -> new TransmitRules(name, List.of(band(433.05, 434.79, 0.1, 12.15)), NO_DWELL, null);
            case "CN470" -> new TransmitRules(name, List.of(band(470, 510, 1, 19.15)), NO_DWELL, null);
            default ->
                throw new IllegalArgumentException(Printable.quote(name) + " has no rules for transmitting: use one of "
                        + String.join(", ", Region.LORAWAN));
        };
    }

    /**
     * Returns the rules of the plan that has the most of these uplink channels, if any has one. AU915 contains the
     * channels of AS923, so of two plans that tie the smaller wins.
     */
    public static Optional<TransmitRules> ofChannels(List<? extends AnyChannel> channels) {
        return Region.LORAWAN.stream()
                .map(Region::named)
                .filter(plan -> shared(plan, channels) > 0)
                // These lie on the grid of AU915, and are told from it by the channel on which their devices join.
                .filter(plan -> !plan.name().startsWith("AS923-") || shared(plan, channels, 1) > 0)
                .max(Comparator.comparingLong((Region plan) -> shared(plan, channels))
                        .thenComparingInt(plan -> -plan.channels().size()))
                .map(TransmitRules::of);
    }

    /** Returns the band that holds all of a channel. */
    public Optional<Band> bandOf(Span channel) {
        return bands.stream()
                .filter(band -> band.span().lowHz() <= channel.lowHz()
                        && channel.highHz() <= band.span().highHz())
                .findFirst();
    }

    /** Returns whether a frame stays on its channel for too long. */
    public boolean dwellsTooLong(double bandwidthHz, double seconds) {
        return bandwidthHz < WIDE_HZ && seconds > dwellSeconds;
    }

    private static long shared(Region plan, List<? extends AnyChannel> channels) {
        return shared(plan, channels, plan.channels().size());
    }

    private static long shared(Region plan, List<? extends AnyChannel> channels, int ofFirst) {
        return channels.stream()
                .filter(wanted -> plan.channels().stream()
                        .limit(ofFirst)
                        .anyMatch(own -> own.freqHz() == wanted.freqHz() && own.bandwidthHz() == wanted.bandwidthHz()))
                .count();
    }

    private static Band band(double lowMhz, double highMhz, double dutyCycle, double maxPowerDbm) {
        return new Band(new Span(Math.rint(lowMhz * 1e6), Math.rint(highMhz * 1e6)), dutyCycle, maxPowerDbm);
    }
}

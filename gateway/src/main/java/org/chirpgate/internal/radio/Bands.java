package org.chirpgate.internal.radio;

import java.util.Comparator;
import java.util.List;
import org.chirpgate.AnyChannel;
import org.chirpgate.internal.region.Span;

/** Chooses a rate and a centre for some channels, where the user has not. There must be a channel. */
public final class Bands {
    /** A power of two times every common bandwidth, which is the channelizer's fastest case. */
    public static final double USUAL_RATE_HZ = 2e6;

    /** Holds the widest plan, and is about all that USB 3 radios and a desktop keep up with. */
    private static final double HIGHEST_RATE_HZ = 32e6;

    /** The share of the band in which a radio's filter is flat. */
    public static final double FLAT_SHARE = 0.8;

    /** How far the spike at the centre is kept from a channel's edge. */
    private static final double CLEARANCE_HZ = 25e3;

    private Bands() {}

    /** Returns the usual rate, doubled until the channels fit in the flat part of the band. */
    public static double rateFor(List<? extends AnyChannel> channels) {
        double rateHz = USUAL_RATE_HZ;
        while (Span.of(channels).widthHz() > FLAT_SHARE * rateHz && rateHz < HIGHEST_RATE_HZ) {
            rateHz *= 2;
        }
        return rateHz;
    }

    /** Returns a centre that holds as many of the channels as it can. */
    public static double centerFor(List<? extends AnyChannel> channels, double rateHz) {
        return center(fullestBand(channels, rateHz), rateHz);
    }

    private static List<? extends AnyChannel> fullestBand(List<? extends AnyChannel> channels, double rateHz) {
        return channels.stream()
                .map(lowest -> channels.stream()
                        .filter(each -> each.equals(lowest)
                                || each.fitsIn(rateHz, Span.of(List.of(lowest)).lowHz() + rateHz / 2))
                        .toList())
                .max(Comparator.comparingInt(List::size))
                .orElseThrow();
    }

    private static double center(List<? extends AnyChannel> channels, double rateHz) {
        double middle = Span.of(channels).middleHz();
        double slack = (FLAT_SHARE * rateHz - Span.of(channels).widthHz()) / 2;
        for (double shift = 0; shift <= slack; shift += CLEARANCE_HZ) {
            double center = middle - shift;
            if (channels.stream().allMatch(c -> Math.abs(c.freqHz() - center) >= c.bandwidthHz() / 2 + CLEARANCE_HZ)) {
                return center;
            }
        }
        return middle;
    }
}

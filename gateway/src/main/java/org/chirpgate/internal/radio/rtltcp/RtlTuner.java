package org.chirpgate.internal.radio.rtltcp;

import java.util.Comparator;
import java.util.List;
import org.chirpgate.AnyChannel;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.region.Span;
import org.chirpgate.internal.text.Hertz;
import org.jspecify.annotations.Nullable;

/** Chooses the rate and centre of an RTL-SDR where the user has not. */
public final class RtlTuner {
    /** A power of two times every common bandwidth, which is the channelizer's fastest case. */
    private static final double USUAL_RATE_HZ = 2e6;

    /** Faster than this, dongles lose samples. */
    private static final double WIDE_RATE_HZ = 2.4e6;

    /** The share of the band in which the dongle's filter is flat. */
    private static final double FLAT_SHARE = 0.8;

    /** How far the spike at the centre is kept from a channel's edge. */
    private static final double CLEARANCE_HZ = 25e3;

    private static final double MAX_CENTER_HZ = 0xFFFF_FFFFL;

    private RtlTuner() {}

    /** Returns a tuning that holds as many of the channels as it can. Without a centre, there must be a channel. */
    public static Tuning choose(
            List<? extends AnyChannel> channels, @Nullable Double rateHz, @Nullable Double centerHz) {
        double rate = rateHz != null
                ? rateHz
                : centerHz == null && Span.of(channels).widthHz() > FLAT_SHARE * USUAL_RATE_HZ
                        ? WIDE_RATE_HZ
                        : USUAL_RATE_HZ;
        if (!((rate > 225e3 && rate <= 300e3) || (rate > 900e3 && rate <= 3.2e6))) {
            throw new IllegalArgumentException("an RTL-SDR cannot run at " + Hertz.format(rate)
                    + "S/s: give a rate over 225k and up to 300k, or over 900k and up to 3.2M");
        }
        double center = centerHz != null ? centerHz : center(fullestBand(channels, rate), rate);
        if (center <= 0 || center > MAX_CENTER_HZ) {
            throw new IllegalArgumentException(
                    "an RTL-SDR cannot tune to " + Hertz.format(center) + "Hz: give a centre such as 867.8M");
        }
        return new Tuning(Math.rint(rate), Math.rint(center), SampleFormat.CU8);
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

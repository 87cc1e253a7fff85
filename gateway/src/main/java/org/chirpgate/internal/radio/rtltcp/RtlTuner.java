package org.chirpgate.internal.radio.rtltcp;

import java.util.List;
import org.chirpgate.AnyChannel;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.radio.Bands;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.text.Hertz;
import org.jspecify.annotations.Nullable;

/** Chooses the rate and centre of an RTL-SDR where the user has not. */
public final class RtlTuner {
    /** Faster than this, dongles lose samples. */
    private static final double WIDE_RATE_HZ = 2.4e6;

    private static final double MAX_CENTER_HZ = 0xFFFF_FFFFL;

    private RtlTuner() {}

    /** Returns a tuning that holds as many of the channels as it can. Without a centre, there must be a channel. */
    public static Tuning choose(
            List<? extends AnyChannel> channels, @Nullable Double rateHz, @Nullable Double centerHz) {
        double rate = rateHz != null
                ? rateHz
                : centerHz == null && Bands.rateFor(channels) > Bands.USUAL_RATE_HZ
                        ? WIDE_RATE_HZ
                        : Bands.USUAL_RATE_HZ;
        if (!((rate > 225e3 && rate <= 300e3) || (rate > 900e3 && rate <= 3.2e6))) {
            throw new IllegalArgumentException("an RTL-SDR cannot run at " + Hertz.format(rate)
                    + "S/s: give a rate over 225k and up to 300k, or over 900k and up to 3.2M");
        }
        double center = centerHz != null ? centerHz : Bands.centerFor(channels, rate);
        if (center <= 0 || center > MAX_CENTER_HZ) {
            throw new IllegalArgumentException(
                    "an RTL-SDR cannot tune to " + Hertz.format(center) + "Hz: give a centre such as 867.8M");
        }
        return new Tuning(Math.rint(rate), Math.rint(center), SampleFormat.CU8);
    }
}

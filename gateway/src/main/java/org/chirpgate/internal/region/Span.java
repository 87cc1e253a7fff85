package org.chirpgate.internal.region;

import java.util.List;
import org.chirpgate.AnyChannel;
import org.chirpgate.internal.text.Hertz;

/** A range of frequencies. */
public record Span(double lowHz, double highHz) {
    /** Returns the range from the lowest to the highest edge of one or more channels. */
    public static Span of(List<? extends AnyChannel> channels) {
        double lowHz = Double.POSITIVE_INFINITY;
        double highHz = Double.NEGATIVE_INFINITY;
        for (AnyChannel channel : channels) {
            lowHz = Math.min(lowHz, channel.freqHz() - channel.bandwidthHz() / 2);
            highHz = Math.max(highHz, channel.freqHz() + channel.bandwidthHz() / 2);
        }
        return new Span(lowHz, highHz);
    }

    /** Returns the band of a radio. */
    public static Span ofBand(double sampleRateHz, double centerHz) {
        return new Span(centerHz - sampleRateHz / 2, centerHz + sampleRateHz / 2);
    }

    public double middleHz() {
        return (lowHz + highHz) / 2;
    }

    public double widthHz() {
        return highHz - lowHz;
    }

    @Override
    public String toString() {
        return Hertz.format(lowHz) + " to " + Hertz.format(highHz);
    }
}

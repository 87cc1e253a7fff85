package org.chirpgate;

import java.util.List;
import java.util.Locale;
import java.util.Objects;

/**
 * One stream of samples and the channels to hear in it.
 *
 * @param sampleRateHz complex samples a second, up to 128 MS/s; it need not be a multiple of any bandwidth
 * @param centerHz the frequency at the middle of the band, or 0 where it is not known
 * @param format how the pushed bytes are read
 * @param channels 1 to 256 channels, each wholly inside the band
 */
public record Radio(double sampleRateHz, double centerHz, SampleFormat format, List<Channel> channels) {
    private static final double MAX_RATE_HZ = 128e6;
    private static final int MAX_CHANNELS = 256;

    /** Bounds the channelizer's transform, whose size grows with this ratio. */
    private static final int MAX_RATE_OVER_BANDWIDTH = 4096;

    /** Checks the arguments, and names the bad one in an {@link IllegalArgumentException}. */
    public Radio {
        Objects.requireNonNull(format, "format");
        channels = List.copyOf(channels);
        if (!(sampleRateHz > 0 && sampleRateHz <= MAX_RATE_HZ)) {
            throw refuse("sample rate %s Hz is not usable: give one above 0 and up to 128 MS/s", sampleRateHz);
        }
        if (!Double.isFinite(centerHz)) {
            throw refuse("centre %s Hz is not a frequency", centerHz);
        }
        if (channels.isEmpty() || channels.size() > MAX_CHANNELS) {
            throw refuse("%d channels on one radio: give 1 to %d", channels.size(), MAX_CHANNELS);
        }
        for (Channel channel : channels) {
            if (!channel.fitsIn(sampleRateHz, centerHz)) {
                throw refuse(
                        "channel %d:%.0f lies outside the band, %.0f to %.0f Hz: check the centre and the rate",
                        channel.freqHz(),
                        channel.bandwidthHz(),
                        centerHz - sampleRateHz / 2,
                        centerHz + sampleRateHz / 2);
            }
            if (sampleRateHz > MAX_RATE_OVER_BANDWIDTH * channel.bandwidthHz()) {
                throw refuse(
                        "sample rate %.0f Hz is over %d times the bandwidth of channel %d:%.0f: use a lower rate",
                        sampleRateHz, MAX_RATE_OVER_BANDWIDTH, channel.freqHz(), channel.bandwidthHz());
            }
        }
    }

    private static IllegalArgumentException refuse(String message, Object... values) {
        return new IllegalArgumentException(String.format(Locale.ROOT, message, values));
    }
}

package org.chirpgate.internal.channel;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.chirpgate.AnyChannel;
import org.chirpgate.Radio;
import org.chirpgate.Receiver;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.kernels.Interleaving;

/**
 * A {@link Radio} whose channels may have any modulation.
 *
 * @param antennas how many share its clock. Its bytes hold one sample of each in turn
 */
public record RadioDescription(
        double sampleRateHz, double centerHz, SampleFormat format, int antennas, List<AnyChannel> channels) {
    private static final double MAX_RATE_HZ = 128e6;
    private static final int MAX_CHANNELS = 256;

    /** Bounds the channelizer's transform, whose size grows with this ratio. */
    private static final int MAX_RATE_OVER_BANDWIDTH = 4096;

    public RadioDescription {
        channels = List.copyOf(channels);
        check(sampleRateHz, centerHz, format, channels);
        if (antennas < 1 || antennas > Interleaving.MAX_ANTENNAS) {
            throw refuse("%d antennas on one radio: give 1 to %d", antennas, Interleaving.MAX_ANTENNAS);
        }
    }

    /** Describes a radio with one antenna. */
    public RadioDescription(double sampleRateHz, double centerHz, SampleFormat format, List<AnyChannel> channels) {
        this(sampleRateHz, centerHz, format, 1, channels);
    }

    public static RadioDescription of(Radio radio) {
        return new RadioDescription(
                radio.sampleRateHz(), radio.centerHz(), radio.format(), List.copyOf(radio.channels()));
    }

    /** Names what is beyond the receiver's limits in an {@link IllegalArgumentException}. */
    public static void check(
            double sampleRateHz, double centerHz, SampleFormat format, List<? extends AnyChannel> channels) {
        Objects.requireNonNull(format, "format");
        if (!(sampleRateHz > 0 && sampleRateHz <= MAX_RATE_HZ)) {
            throw refuse("sample rate %s Hz is not usable: give one above 0 and up to 128 MS/s", sampleRateHz);
        }
        if (!Double.isFinite(centerHz)) {
            throw refuse("centre %s Hz is not a frequency", centerHz);
        }
        if (channels.isEmpty() || channels.size() > MAX_CHANNELS) {
            throw refuse("%d channels on one radio: give 1 to %d", channels.size(), MAX_CHANNELS);
        }
        for (AnyChannel channel : channels) {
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

    /** Returns the size of one sample of every antenna. */
    public int bytesPerSample() {
        return antennas * format.bytesPerSample();
    }

    /** Adds it to a receiver. */
    public void addTo(Receiver.Builder builder) {
        builder.radio(sampleRateHz, centerHz, format, antennas, channels);
    }

    private static IllegalArgumentException refuse(String message, Object... values) {
        return new IllegalArgumentException(String.format(Locale.ROOT, message, values));
    }
}

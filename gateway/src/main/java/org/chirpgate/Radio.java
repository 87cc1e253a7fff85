package org.chirpgate;

import java.util.List;
import org.chirpgate.internal.channel.RadioDescription;

/**
 * One stream of samples and the channels to hear in it.
 *
 * @param sampleRateHz complex samples a second, up to 128 MS/s; it need not be a multiple of any bandwidth
 * @param centerHz the frequency at the middle of the band, or 0 where it is not known
 * @param format how the pushed bytes are read
 * @param channels 1 to 256 channels, each wholly inside the band
 */
public record Radio(double sampleRateHz, double centerHz, SampleFormat format, List<Channel> channels) {
    /** Checks the arguments, and names the bad one in an {@link IllegalArgumentException}. */
    public Radio {
        channels = List.copyOf(channels);
        RadioDescription.check(sampleRateHz, centerHz, format, channels);
    }
}

package org.chirpgate.internal.region;

import java.util.List;
import java.util.stream.Stream;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.internal.channel.Modulations;
import org.jspecify.annotations.Nullable;

/** Which way the chirps of the wanted frames run. */
public enum Polarity {
    NORMAL,
    INVERTED,
    BOTH;

    /** Reads the two settings, of which the wider wins. Returns null if neither is given. */
    public static @Nullable Polarity of(@Nullable Boolean inverted, @Nullable Boolean both) {
        if (inverted == null && both == null) {
            return null;
        }
        return Boolean.TRUE.equals(both) ? BOTH : Boolean.TRUE.equals(inverted) ? INVERTED : NORMAL;
    }

    /** For {@link #BOTH}, adds each LoRa channel in its other polarity, after the given ones so that they keep their numbers. */
    public List<AnyChannel> complete(List<? extends AnyChannel> channels) {
        if (this != BOTH) {
            return List.copyOf(channels);
        }
        Stream<Channel> others = Modulations.lora(channels).stream().map(one -> one.withInverted(!one.inverted()));
        return Modulations.loraFirst(
                Stream.<AnyChannel>concat(channels.stream(), others).distinct().toList());
    }
}

package org.chirpgate.internal.region;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.chirpgate.AnyChannel;

/** The bandwidths of Semtech's chips for 2.4 GHz. */
public final class Sx128x {
    public static final List<Double> BANDWIDTHS_HZ = List.of(1625e3, 812.5e3, 406.25e3, 203.125e3);

    private Sx128x() {}

    /** Returns what a user should know, if any of these channels has such a bandwidth. */
    public static Optional<String> caveat(Collection<? extends AnyChannel> channels) {
        return channels.stream().anyMatch(channel -> BANDWIDTHS_HZ.contains(channel.bandwidthHz()))
                ? Optional.of(
                        "the SX128x's bandwidths are untried on real chips, and its long interleaving is not decoded")
                : Optional.empty();
    }
}

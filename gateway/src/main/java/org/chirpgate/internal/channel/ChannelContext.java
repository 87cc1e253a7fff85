package org.chirpgate.internal.channel;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;

/**
 * What the receiver of any modulation has of its channel.
 *
 * @param antennas the history of each. They grow together, and each has its own windows, noise floor and power scale
 * @param radioSeconds gives the radio's time for a time of the history, in chips
 * @param packets takes each frame that has been read to its end
 */
public record ChannelContext(
        ChannelPlacement placement,
        List<ChannelHistory> antennas,
        DoubleUnaryOperator radioSeconds,
        Counters counters,
        Consumer<PendingPacket> packets) {
    /** Returns the first antenna's history. */
    public ChannelHistory history() {
        return antennas.getFirst();
    }
}

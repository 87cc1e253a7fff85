package org.chirpgate.internal.channel;

import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;

/**
 * What the receiver of any modulation has of its channel.
 *
 * @param radioSeconds gives the radio's time for a time of the history, in chips
 * @param packets takes each frame that has been read to its end
 */
public record ChannelContext(
        ChannelPlacement placement,
        ChannelHistory history,
        DoubleUnaryOperator radioSeconds,
        Counters counters,
        Consumer<PendingPacket> packets) {}

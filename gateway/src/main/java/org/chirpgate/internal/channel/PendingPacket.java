package org.chirpgate.internal.channel;

import org.chirpgate.Packet;

/**
 * A packet that has yet to be compared with those of the other channels.
 *
 * @param madeSeconds the radio's time when it was finished
 * @param syncSeconds the radio's time of its first downchirp
 */
public record PendingPacket(Packet packet, double madeSeconds, double syncSeconds) {
    public double symbolSeconds() {
        return (1 << packet.spreadingFactor()) / packet.channel().bandwidthHz();
    }
}

package org.chirpgate.internal.channel;

import java.util.List;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyPacket;
import org.chirpgate.FskPacket;
import org.chirpgate.Packet;

/**
 * A packet that has yet to be compared with those of the other channels.
 *
 * @param madeSeconds the radio's time when it was finished
 * @param syncSeconds the radio's time of its first downchirp, or of FSK's sync word
 * @param antennas those that heard it, in their order; empty if the radio has only one
 */
public record PendingPacket(AnyPacket packet, double madeSeconds, double syncSeconds, List<AntennaLevel> antennas) {
    /** Describes a packet of one antenna. */
    public PendingPacket(AnyPacket packet, double madeSeconds, double syncSeconds) {
        this(packet, madeSeconds, syncSeconds, List.of());
    }

    public double symbolSeconds() {
        return packet instanceof Packet lora
                ? (1 << lora.spreadingFactor()) / lora.channel().bandwidthHz()
                : 1.0 / ((FskPacket) packet).channel().bitRate();
    }
}

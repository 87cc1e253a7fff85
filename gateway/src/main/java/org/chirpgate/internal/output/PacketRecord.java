package org.chirpgate.internal.output;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyPacket;
import org.jspecify.annotations.Nullable;

/**
 * A packet with what the receiver cannot know about it.
 *
 * @param rssiDb the packet's power with the user's calibration added
 * @param antennas how each heard it, without that calibration, if its radio has several
 * @param time when the frame began, where the source tells
 * @param file the recording that holds it, where several are decoded
 * @param gatewayId the gateway that heard it, where a worker decodes for many
 */
record PacketRecord(
        AnyPacket packet,
        double rssiDb,
        List<AntennaLevel> antennas,
        @Nullable Instant time,
        @Nullable String file,
        @Nullable String gatewayId) {
    /** Returns an antenna's power with the user's calibration added. */
    double rssiDb(AntennaLevel level) {
        return level.rssiDbfs() + rssiDb - packet.rssiDbfs();
    }

    String crc() {
        return packet.crc().name().toLowerCase(Locale.ROOT);
    }
}

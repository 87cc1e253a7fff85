package org.chirpgate.internal.output;

import java.time.Instant;
import java.util.Locale;
import org.chirpgate.AnyPacket;
import org.jspecify.annotations.Nullable;

/**
 * A packet with what the receiver cannot know about it.
 *
 * @param rssiDb the packet's power with the user's calibration added
 * @param time when the frame began, where the source tells
 * @param file the recording that holds it, where several are decoded
 */
record PacketRecord(
        AnyPacket packet,
        double rssiDb,
        @Nullable Instant time,
        @Nullable String file) {
    String crc() {
        return packet.crc().name().toLowerCase(Locale.ROOT);
    }
}

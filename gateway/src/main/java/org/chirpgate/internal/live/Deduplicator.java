package org.chirpgate.internal.live;

import java.util.ArrayDeque;
import org.chirpgate.AnyPacket;
import org.chirpgate.internal.channel.Modulations;

/** Knows a frame that another radio has already heard. */
final class Deduplicator {
    /** Above the error between radios' clocks, and below the second that a device waits before it sends again. */
    private static final double SAME_FRAME_SECONDS = 0.5;

    /** Covers a radio whose whole queue is behind the others. */
    private static final double MEMORY_SECONDS = 10;

    private static final int MAX_REMEMBERED = 8192;

    private final ArrayDeque<AnyPacket> recent = new ArrayDeque<>();

    /** Returns whether a packet, with times on the gateway's clock, is a copy. If it is not, it is remembered. */
    boolean isRepeat(AnyPacket packet) {
        for (AnyPacket earlier : recent) {
            if (Math.abs(earlier.endSeconds() - packet.endSeconds()) < SAME_FRAME_SECONDS
                    && earlier.radio() != packet.radio()
                    && Modulations.alike(earlier, packet)
                    && earlier.crc() == packet.crc()
                    && earlier.payloadHex().equals(packet.payloadHex())) {
                return true;
            }
        }
        recent.addLast(packet);
        while (recent.size() > MAX_REMEMBERED
                || recent.getFirst().endSeconds() < packet.endSeconds() - MEMORY_SECONDS) {
            recent.removeFirst();
        }
        return false;
    }
}

package org.chirpgate.internal.status;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;
import org.chirpgate.internal.server.Uplink;
import org.jspecify.annotations.Nullable;

/** The latest packets, and a count for each kind of packet since the start. Safe on any thread. */
final class PacketLog {
    static final int RECENT = 50;

    /** What packets are counted by. The channel plan bounds how many kinds there are. FSK has no SF. */
    record Kind(
            int radio,
            long freqHz,
            long bandwidthHz,
            @Nullable Integer sf,
            Packet.Crc crc) {}

    private final Deque<Uplink> recent = new ArrayDeque<>();
    private final Map<Kind, Long> counts = new HashMap<>();

    PacketLog() {
        // A record's first hash takes tens of milliseconds to link, which the first packet must not pay.
        count(new Kind(0, 0, 0, 0, Packet.Crc.OK));
        count(new Kind(0, 0, 0, 0, Packet.Crc.OK));
        counts.clear();
    }

    synchronized void add(Uplink uplink) {
        if (recent.size() == RECENT) {
            recent.removeLast();
        }
        recent.addFirst(uplink);
        AnyPacket packet = uplink.packet();
        count(new Kind(
                packet.radio(),
                packet.channel().freqHz(),
                Math.round(packet.channel().bandwidthHz()),
                packet instanceof Packet lora ? lora.spreadingFactor() : null,
                packet.crc()));
    }

    /** Returns the newest first. */
    synchronized List<Uplink> recent() {
        return List.copyOf(recent);
    }

    synchronized Map<Kind, Long> counts() {
        return Map.copyOf(counts);
    }

    private void count(Kind kind) {
        counts.merge(kind, 1L, Long::sum);
    }
}

package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.Modulations;
import org.chirpgate.internal.channel.PendingPacket;

/**
 * Lets through one packet of a frame that several of a radio's channels heard. Each waits just long enough for
 * its copies to be finished too. Frames with equal payloads on different carriers at similar strength are all kept.
 */
final class GhostFilter {
    /** A leak is at least this much weaker than its source. */
    private static final double LEAK_DB = 10;

    /** This much weaker, a frame with no CRC is taken for a leak even if it reads differently. */
    private static final double GARBLED_LEAK_DB = 30;

    /** Readings of one signal through overlapping channels differ by less than this. */
    private static final double SAME_POWER_DB = 0.5;

    /** A copy's timing is off by as much as its carrier is, which is under half a symbol. */
    private static final double WAIT_SYMBOLS = 0.5;

    /** A copy may be finished one block later; the half keeps rounding out of the comparison. */
    private static final double WAIT_BLOCKS = 1.5;

    private static final Comparator<PendingPacket> BY_TIME = Comparator.comparingDouble(PendingPacket::madeSeconds)
            .thenComparingInt(pending -> pending.packet().channelIndex());

    private final double blockSeconds;
    private final double memorySeconds;
    private final Counters counters;
    private final Consumer<PendingPacket> listener;
    private final Comparator<PendingPacket> byDue =
            Comparator.comparingDouble(this::dueSeconds).thenComparing(BY_TIME);

    /** In the order in which they are due. */
    private final List<PendingPacket> waiting = new ArrayList<>();

    private final List<PendingPacket> delivered = new ArrayList<>();

    /**
     * Prepares for a radio.
     *
     * @param blockSeconds the longest step in which its channels advance
     * @param memorySeconds how long after a frame a copy can still be finished
     */
    GhostFilter(double blockSeconds, double memorySeconds, Counters counters, Consumer<PendingPacket> listener) {
        this.blockSeconds = blockSeconds;
        this.memorySeconds = memorySeconds;
        this.counters = counters;
        this.listener = listener;
    }

    /** Takes packets, and empties their list. */
    void take(List<PendingPacket> packets) {
        if (!packets.isEmpty()) {
            waiting.addAll(packets);
            waiting.sort(byDue);
            packets.clear();
        }
    }

    /** Delivers or drops each packet whose wait is over, given that all packets up to a time have been taken. */
    void release(double nowSeconds) {
        while (!waiting.isEmpty() && dueSeconds(waiting.getFirst()) < nowSeconds) {
            PendingPacket pending = waiting.removeFirst();
            while (!delivered.isEmpty() && delivered.getFirst().madeSeconds() < pending.madeSeconds() - memorySeconds) {
                delivered.removeFirst();
            }
            if (isGhost(pending)) {
                counters.countDuplicate(pending.packet());
            } else {
                delivered.add(pending);
                counters.countDelivered(pending.packet());
                listener.accept(pending);
            }
        }
    }

    private double dueSeconds(PendingPacket pending) {
        return pending.madeSeconds() + WAIT_BLOCKS * blockSeconds + WAIT_SYMBOLS * pending.symbolSeconds();
    }

    private boolean isGhost(PendingPacket pending) {
        AnyPacket packet = pending.packet();
        for (PendingPacket other : delivered) {
            if (simultaneous(pending, other)
                    && (copies(packet, other.packet()) || supersedes(packet, other.packet()))) {
                return true;
            }
        }
        for (PendingPacket other : waiting) {
            if (other.madeSeconds() <= dueSeconds(pending)
                    && simultaneous(pending, other)
                    && copies(packet, other.packet())
                    && !(copies(other.packet(), packet) && isBetter(packet, other.packet()))) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether a leak of this packet has already gone out in its place. */
    private static boolean supersedes(AnyPacket packet, AnyPacket earlier) {
        return earlier.crc() != Packet.Crc.BAD
                && earlier.payloadHex().equals(packet.payloadHex())
                && copies(earlier, packet);
    }

    private static boolean simultaneous(PendingPacket a, PendingPacket b) {
        return Modulations.alike(a.packet(), b.packet())
                && Math.abs(a.syncSeconds() - b.syncSeconds()) < a.symbolSeconds();
    }

    /** Returns whether a packet is explained as a copy of a simultaneous source. */
    private static boolean copies(AnyPacket packet, AnyPacket source) {
        boolean samePayload = packet.payloadHex().equals(source.payloadHex());
        boolean leak = packet.rssiDbfs() < source.rssiDbfs() - LEAK_DB;
        double apartHz =
                packet.channel().freqHz() + packet.cfoHz() - source.channel().freqHz() - source.cfoHz();
        boolean sameCarrier = Math.abs(apartHz) < packet.channel().bandwidthHz() / 2;
        return switch (packet.crc()) {
            case OK -> samePayload && source.crc() == Packet.Crc.OK && (leak || sameCarrier);
            case NONE ->
                packet.rssiDbfs() < source.rssiDbfs() - GARBLED_LEAK_DB
                        || (samePayload && (leak || (sameCarrier && source.crc() != Packet.Crc.BAD)));
            case BAD -> leak || (sameCarrier && (samePayload || packet.channelIndex() != source.channelIndex()));
        };
    }

    private static boolean isBetter(AnyPacket packet, AnyPacket other) {
        return Math.abs(packet.rssiDbfs() - other.rssiDbfs()) > SAME_POWER_DB
                ? packet.rssiDbfs() > other.rssiDbfs()
                : Math.abs(packet.cfoHz()) <= Math.abs(other.cfoHz());
    }
}

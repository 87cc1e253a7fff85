package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.chirpgate.Packet;
import org.chirpgate.internal.receive.Counters.Event;

/**
 * Lets through one report of a frame that several of a radio's channels heard. Each report waits just long enough for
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

    private static final Comparator<Report> BY_TIME = Comparator.comparingDouble(Report::madeSeconds)
            .thenComparingInt(report -> report.packet().channelIndex());

    private final double blockSeconds;
    private final double memorySeconds;
    private final Counters counters;
    private final Consumer<Packet> listener;
    private final Comparator<Report> byDue =
            Comparator.comparingDouble(this::dueSeconds).thenComparing(BY_TIME);

    /** In the order in which they are due. */
    private final List<Report> waiting = new ArrayList<>();

    private final List<Report> delivered = new ArrayList<>();

    /**
     * Prepares for a radio.
     *
     * @param blockSeconds the longest step in which its channels advance
     * @param memorySeconds how long after a frame a copy can still be finished
     */
    GhostFilter(double blockSeconds, double memorySeconds, Counters counters, Consumer<Packet> listener) {
        this.blockSeconds = blockSeconds;
        this.memorySeconds = memorySeconds;
        this.counters = counters;
        this.listener = listener;
    }

    /** Takes reports, and empties their list. */
    void take(List<Report> reports) {
        if (!reports.isEmpty()) {
            waiting.addAll(reports);
            waiting.sort(byDue);
            reports.clear();
        }
    }

    /** Delivers or drops each report whose wait is over, given that all reports up to a time have been taken. */
    void release(double nowSeconds) {
        while (!waiting.isEmpty() && dueSeconds(waiting.getFirst()) < nowSeconds) {
            Report report = waiting.removeFirst();
            while (!delivered.isEmpty() && delivered.getFirst().madeSeconds() < report.madeSeconds() - memorySeconds) {
                delivered.removeFirst();
            }
            if (isGhost(report)) {
                counters.count(Event.DUPLICATE);
            } else {
                delivered.add(report);
                counters.count(report.packet().crc() == Packet.Crc.BAD ? Event.BAD_PACKET : Event.GOOD_PACKET);
                listener.accept(report.packet());
            }
        }
    }

    private double dueSeconds(Report report) {
        return report.madeSeconds() + 1.5 * blockSeconds + WAIT_SYMBOLS * report.symbolSeconds();
    }

    private boolean isGhost(Report report) {
        Packet packet = report.packet();
        for (Report other : delivered) {
            if (simultaneous(report, other) && (copies(packet, other.packet()) || supersedes(packet, other.packet()))) {
                return true;
            }
        }
        for (Report other : waiting) {
            if (other.madeSeconds() <= dueSeconds(report)
                    && simultaneous(report, other)
                    && copies(packet, other.packet())
                    && !(copies(other.packet(), packet) && isBetter(packet, other.packet()))) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether a leak of this packet has already gone out in its place. */
    private static boolean supersedes(Packet packet, Packet earlier) {
        return earlier.crc() != Packet.Crc.BAD
                && earlier.payloadHex().equals(packet.payloadHex())
                && copies(earlier, packet);
    }

    private static boolean simultaneous(Report a, Report b) {
        return a.packet().spreadingFactor() == b.packet().spreadingFactor()
                && Math.abs(a.syncSeconds() - b.syncSeconds()) < a.symbolSeconds();
    }

    /** Returns whether a packet is explained as a copy of a simultaneous source. */
    private static boolean copies(Packet packet, Packet source) {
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

    private static boolean isBetter(Packet packet, Packet other) {
        return Math.abs(packet.rssiDbfs() - other.rssiDbfs()) > SAME_POWER_DB
                ? packet.rssiDbfs() > other.rssiDbfs()
                : Math.abs(packet.cfoHz()) <= Math.abs(other.cfoHz());
    }
}

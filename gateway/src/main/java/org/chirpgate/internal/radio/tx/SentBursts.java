package org.chirpgate.internal.radio.tx;

import java.util.ArrayDeque;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;

/** Knows the packets that a transmitter's own bursts give, on any radio and in any channel. Safe on any thread. */
final class SentBursts {
    /** Above the error between radios' clocks, and below the second that lies between an uplink and its answer. */
    private static final double SAME_FRAME_SECONDS = 0.25;

    /** The radios' clocks are kept this close. */
    private static final double CLOCK_SECONDS = 0.003;

    /** More than can be sent in the time by which a packet lags: a radio's full queue and the longest frame. */
    private static final int MAX_REMEMBERED = 256;

    private record Sent(double startSeconds, double endSeconds, String payloadHex) {}

    private final ArrayDeque<Sent> recent = new ArrayDeque<>();

    /** Times are on the gateway's clock. */
    synchronized void add(double startSeconds, double endSeconds, String payloadHex) {
        recent.addLast(new Sent(startSeconds, endSeconds, payloadHex));
        if (recent.size() > MAX_REMEMBERED) {
            recent.removeFirst();
        }
    }

    /**
     * Returns whether a packet has a burst's payload at its time, as its mirror image and its leaks do, or began during
     * one and has no good CRC to show that it is someone else's.
     */
    synchronized boolean explain(AnyPacket packet) {
        double start = packet.startSeconds();
        // A damaged frame's start may be put a symbol early.
        double earlySeconds = CLOCK_SECONDS
                + (packet instanceof Packet lora
                        ? (1 << lora.spreadingFactor()) / lora.channel().bandwidthHz()
                        : 0);
        for (Sent sent : recent) {
            boolean same = Math.abs(packet.endSeconds() - sent.endSeconds()) < SAME_FRAME_SECONDS
                    && packet.payloadHex().equals(sent.payloadHex());
            boolean during = start > sent.startSeconds() - earlySeconds && start < sent.endSeconds();
            if (same || (during && packet.crc() != Packet.Crc.OK)) {
                return true;
            }
        }
        return false;
    }
}

package org.chirpgate.internal.recording;

import java.util.Locale;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;
import org.jspecify.annotations.Nullable;

/**
 * A frame's place in a recording, and what it holds.
 *
 * @param firstSample counted among the stored samples
 * @param centerHz what the radio was tuned to then
 * @param freqHz the channel's nominal centre
 * @param sf null for FSK
 * @param crc {@code ok}, {@code bad} or {@code none}
 */
public record Annotation(
        long firstSample,
        long samples,
        double centerHz,
        long freqHz,
        double bandwidthHz,
        @Nullable Integer sf,
        String crc,
        double snrDb,
        double cfoHz,
        String payloadHex) {

    /** Places a packet in the recording that it came from. */
    public static Annotation of(AnyPacket packet, Recording recording) {
        return new Annotation(
                recording.sampleAt(packet.startSeconds()),
                Math.round((packet.endSeconds() - Math.max(0, packet.startSeconds())) * recording.rateHz()),
                recording.captureAt(packet.startSeconds()).centerHz(),
                packet.channel().freqHz(),
                packet.channel().bandwidthHz(),
                packet instanceof Packet lora ? lora.spreadingFactor() : null,
                packet.crc().name().toLowerCase(Locale.ROOT),
                packet.snrDb(),
                packet.cfoHz(),
                packet.payloadHex());
    }

    public double lowHz() {
        return freqHz + cfoHz - bandwidthHz / 2;
    }

    public double highHz() {
        return lowHz() + bandwidthHz;
    }

    public String label() {
        return (sf == null ? "FSK" : "SF" + sf) + (crc.equals("bad") ? " bad" : "");
    }
}

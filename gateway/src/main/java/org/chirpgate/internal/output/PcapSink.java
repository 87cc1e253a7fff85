package org.chirpgate.internal.output;

import java.nio.ByteBuffer;
import java.time.Instant;
import org.chirpgate.AnyChannel;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.LoraModulation;
import org.chirpgate.internal.transmit.Result;

/**
 * A pcap of LoRaTap version 0 records, the version that Wireshark 4.0 reads. It has no field for a bad CRC, so bad
 * packets stay out.
 */
final class PcapSink implements PacketSink {
    private static final int TAP_BYTES = 15;
    private static final int RSSI_FLOOR_DBM = -139;

    /** A LoRaTap header. The signal is its four bytes for the RSSIs and the SNR. */
    private record Tap(long freqHz, double bandwidthHz, int sf, byte[] signal, int syncWord) {
        /** This version cannot say FSK. It gets no SF, and the sync word by which Wireshark knows LoRaWAN. */
        static Tap fsk(long freqHz, double bandwidthHz, byte[] signal) {
            return new Tap(freqHz, bandwidthHz, 0, signal, LoraModulation.PUBLIC_SYNC_WORD);
        }
    }

    private final CaptureTarget target;

    PcapSink(CaptureTarget target) {
        this.target = target;
    }

    @Override
    public void write(PacketRecord report) {
        AnyPacket packet = report.packet();
        if (packet.crc() == Packet.Crc.BAD) {
            return;
        }
        // Packets come in the order of their ends, so only that time keeps a capture in order.
        Instant time = report.time() != null
                ? report.time().plusNanos(Math.round((packet.endSeconds() - packet.startSeconds()) * 1e9))
                : Instant.EPOCH.plusNanos(Math.round(packet.endSeconds() * 1e9));
        // LoRaTap has quarter decibels where the SNR is negative, but Wireshark always shows whole ones.
        double level = Math.min(0, report.rssiDb()) - RSSI_FLOOR_DBM;
        byte[] signal = {
            unsigned(level),
            unsigned(level),
            unsigned(level - packet.snrDb()),
            (byte) Math.clamp(Math.round(4 * packet.snrDb()), -128, 127)
        };
        AnyChannel channel = packet.channel();
        send(
                time,
                packet instanceof Packet lora
                        ? new Tap(
                                channel.freqHz(),
                                channel.bandwidthHz(),
                                lora.spreadingFactor(),
                                signal,
                                lora.syncWord())
                        : Tap.fsk(channel.freqHz(), channel.bandwidthHz(), signal),
                packet.payload());
    }

    /** Only what was on the air goes in. Nothing was received, so its RSSIs and SNR are zero bytes. */
    @Override
    public void write(DownlinkReport report) {
        Downlink downlink = report.downlink();
        if (report.result() == Result.SENT) {
            send(
                    report.time(),
                    downlink.modulation() instanceof LoraModulation lora
                            ? new Tap(
                                    downlink.frequencyHz(), lora.bandwidthHz(), lora.sf(), new byte[4], lora.syncWord())
                            : Tap.fsk(
                                    downlink.frequencyHz(),
                                    downlink.modulation().bandwidthHz(),
                                    new byte[4]),
                    downlink.payload());
        }
    }

    private void send(Instant time, Tap tap, byte[] payload) {
        int length = TAP_BYTES + payload.length;
        target.write(ByteBuffer.allocate(CaptureTarget.RECORD_HEADER_BYTES + length)
                .putInt((int) time.getEpochSecond())
                .putInt(time.getNano() / 1000)
                .putInt(length)
                .putInt(length)
                .putInt(TAP_BYTES)
                .putInt((int) Math.clamp(tap.freqHz(), 0, 0xFFFF_FFFFL))
                .put((byte) (tap.bandwidthHz() % 125e3 == 0 ? tap.bandwidthHz() / 125e3 : 0))
                .put((byte) tap.sf())
                .put(tap.signal())
                .put((byte) tap.syncWord())
                .put(payload)
                .array());
    }

    private static byte unsigned(double value) {
        return (byte) Math.clamp(Math.round(value), 0, 255);
    }
}

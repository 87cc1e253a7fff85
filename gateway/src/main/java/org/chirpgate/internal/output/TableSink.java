package org.chirpgate.internal.output;

import java.util.HexFormat;
import java.util.List;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.Printable;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.LoraModulation;
import org.chirpgate.internal.transmit.Result;
import org.jspecify.annotations.Nullable;

/** A table for people. Its heading comes with the first packet, and again for each further file. */
final class TableSink implements PacketSink {
    private static final List<String> HEADING = List.of(
            "start/s",
            "freq/MHz",
            "bw/kHz",
            "SF",
            "CR",
            "sync",
            "CRC",
            "SNR",
            "RSSI",
            "CFO/Hz",
            "type",
            "DevAddr",
            "FCnt",
            "payload");

    /** A negative width aligns left. */
    private static final int[] WIDTHS = {9, 9, 6, 2, 3, 4, -4, 5, 6, 6, -11, -8, 5, 0};

    private static final LoRaWanHeader NOT_LORAWAN = new LoRaWanHeader("", "", "");

    /** In the place of the coding rate, since the SF's is too narrow. */
    private static final String FSK = "FSK";

    private boolean started;
    private @Nullable String file;

    @Override
    public void write(PacketRecord report) {
        if (report.file() != null && !report.file().equals(file)) {
            file = report.file();
            StandardOutput.println((started ? "\n" : "") + Printable.escape(file) + ":");
            started = false;
        }
        begin();
        AnyPacket packet = report.packet();
        Packet lora = packet instanceof Packet known ? known : null;
        LoRaWanHeader header = LoRaWanHeader.of(packet).orElse(NOT_LORAWAN);
        row(List.of(
                Decimals.fixed(packet.startSeconds(), 3),
                Decimals.fixed(packet.channel().freqHz() / 1e6, 4),
                Decimals.upTo(packet.channel().bandwidthHz() / 1e3, 2),
                lora == null ? "" : Integer.toString(lora.spreadingFactor()),
                lora == null ? FSK : "4/" + lora.codingRate(),
                lora == null ? "" : "0x" + HexFormat.of().toHexDigits((byte) lora.syncWord()),
                report.crc(),
                Decimals.fixed(packet.snrDb(), 1),
                Decimals.fixed(report.rssiDb(), 1),
                Decimals.fixed(packet.cfoHz(), 0),
                header.type(),
                header.devAddr(),
                header.frameCount(),
                packet.payloadHex() + (report.gatewayId() == null ? "" : " (gateway " + report.gatewayId() + ")")));
    }

    /** A downlink has {@code tx} for its CRC and its power for its RSSI, and a note follows its payload. */
    @Override
    public void write(DownlinkReport report) {
        begin();
        Downlink downlink = report.downlink();
        LoRaWanHeader header = LoRaWanHeader.of(downlink.payload()).orElse(NOT_LORAWAN);
        LoraModulation lora = downlink.modulation() instanceof LoraModulation modulation ? modulation : null;
        String margin = Double.isNaN(report.marginSeconds())
                ? ""
                : ", margin " + Decimals.fixed(1e3 * report.marginSeconds(), 0) + " ms";
        row(List.of(
                Decimals.fixed(report.startMicros() * 1e-6, 3),
                Decimals.fixed(downlink.frequencyHz() / 1e6, 4),
                Decimals.upTo(downlink.modulation().bandwidthHz() / 1e3, 2),
                lora == null ? "" : Integer.toString(lora.sf()),
                lora == null ? FSK : "4/" + lora.codingRate(),
                lora == null ? "" : "0x" + HexFormat.of().toHexDigits((byte) lora.syncWord()),
                "tx",
                "",
                report.result() == Result.SENT ? Decimals.fixed(report.powerDbm(), 1) : "",
                "",
                header.type(),
                header.devAddr(),
                header.frameCount(),
                HexFormat.of().formatHex(downlink.payload()) + " ("
                        + report.result().label() + margin + ", duty cycle "
                        + Decimals.fixed(100 * report.dutyCycleUsed(), 1) + " % used)"));
    }

    private void begin() {
        if (!started) {
            row(HEADING);
            started = true;
        }
    }

    private static void row(List<String> cells) {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < WIDTHS.length; i++) {
            String cell = cells.get(i).isEmpty() ? "-" : cells.get(i);
            String padding = " ".repeat(Math.max(0, Math.abs(WIDTHS[i]) - cell.length()));
            line.append(i == 0 ? "" : " ").append(WIDTHS[i] < 0 ? cell + padding : padding + cell);
        }
        StandardOutput.println(line.toString());
    }
}

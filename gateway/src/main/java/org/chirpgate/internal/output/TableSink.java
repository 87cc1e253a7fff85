package org.chirpgate.internal.output;

import java.util.HexFormat;
import java.util.List;
import org.chirpgate.Packet;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.Printable;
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

    private boolean started;
    private @Nullable String file;

    @Override
    public void write(PacketRecord report) {
        if (report.file() != null && !report.file().equals(file)) {
            file = report.file();
            StandardOutput.println((started ? "\n" : "") + Printable.escape(file) + ":");
            started = false;
        }
        if (!started) {
            row(HEADING);
            started = true;
        }
        Packet packet = report.packet();
        LoRaWanHeader header = LoRaWanHeader.of(packet).orElse(NOT_LORAWAN);
        row(List.of(
                Decimals.fixed(packet.startSeconds(), 3),
                Decimals.fixed(packet.channel().freqHz() / 1e6, 4),
                Decimals.upTo(packet.channel().bandwidthHz() / 1e3, 2),
                Integer.toString(packet.spreadingFactor()),
                "4/" + packet.codingRate(),
                "0x" + HexFormat.of().toHexDigits((byte) packet.syncWord()),
                report.crc(),
                Decimals.fixed(packet.snrDb(), 1),
                Decimals.fixed(report.rssiDb(), 1),
                Decimals.fixed(packet.cfoHz(), 0),
                header.type(),
                header.devAddr(),
                header.frameCount(),
                packet.payloadHex()));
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

package org.chirpgate.internal.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;
import org.chirpgate.internal.text.FileErrors;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.jspecify.annotations.Nullable;

/** Where a command's packets go: a table or JSON lines on standard output, and a capture file. For one thread. */
public final class PacketOutput implements AutoCloseable {
    /**
     * What to write.
     *
     * @param pcap a file, a named pipe, {@code -} for a capture in place of the text, or null for none
     * @param syncWords the only sync words to show, or none to show all
     * @param rssiOffsetDb added to dBFS, to give dBm for a calibrated radio
     * @param fskJson whether FSK packets get JSON lines, which lack keys that a reader of LoRa's may count on
     * @param pcapMegabytes the size at which a gateway's capture file is rotated
     */
    public record Settings(
            boolean json,
            @Nullable Path pcap,
            Set<Integer> syncWords,
            double rssiOffsetDb,
            boolean fskJson,
            int pcapMegabytes) {
        /** About a million packets, which Wireshark still opens in seconds. */
        public static final int DEFAULT_PCAP_MEGABYTES = 64;

        public static final int MAX_PCAP_MEGABYTES = 2000;
        private static final int MAX_OFFSET_DB = 300;

        public Settings {
            syncWords = Set.copyOf(syncWords);
            if (!(Math.abs(rssiOffsetDb) <= MAX_OFFSET_DB)) {
                throw new IllegalArgumentException("RSSI offset " + rssiOffsetDb + " dB is not from -300 to 300");
            }
            if (pcapMegabytes < 1 || pcapMegabytes > MAX_PCAP_MEGABYTES) {
                throw new IllegalArgumentException(
                        "a capture's size, " + pcapMegabytes + " MB, is not from 1 to " + MAX_PCAP_MEGABYTES);
            }
            if (json && takesStandardOutput(pcap)) {
                throw new IllegalArgumentException("--json and --pcap - both need standard output: give --pcap a file");
            }
        }

        /** For a command that hears FSK only where its user asks for it. */
        public Settings(boolean json, @Nullable Path pcap, Set<Integer> syncWords, double rssiOffsetDb) {
            this(json, pcap, syncWords, rssiOffsetDb, true, DEFAULT_PCAP_MEGABYTES);
        }
    }

    private final Settings settings;
    private final List<PacketSink> sinks = new ArrayList<>();
    private final @Nullable CaptureTarget capture;

    /**
     * Opens the outputs of a command that can wait for them, and that replaces an earlier capture. The message of an
     * exception names the file and the cause.
     */
    public PacketOutput(Settings settings) throws IOException {
        this(settings, !takesStandardOutput(settings.pcap()), openCapture(settings, false));
        begin();
    }

    private PacketOutput(Settings settings, boolean text, @Nullable CaptureTarget capture) {
        this.settings = settings;
        this.capture = capture;
        if (text) {
            sinks.add(settings.json() ? new JsonSink(settings.fskJson()) : new TableSink());
        }
        if (capture != null) {
            sinks.add(new PcapSink(capture));
        }
    }

    /**
     * Opens each output of a gateway by itself, under its name, so that none need wait for another. A capture file is
     * continued and rotated, and a named pipe serves one reader after another. Each is still to {@link #begin}.
     */
    public static Map<String, PacketOutput> apart(Settings settings) throws IOException {
        CaptureTarget capture = openCapture(settings, true);
        boolean piped = takesStandardOutput(settings.pcap());
        Map<String, PacketOutput> outputs = new LinkedHashMap<>();
        outputs.put("standard output", new PacketOutput(settings, !piped, piped ? capture : null));
        if (capture != null && !piped) {
            outputs.put("pcap", new PacketOutput(settings, false, capture));
        }
        return outputs;
    }

    private static @Nullable CaptureTarget openCapture(Settings settings, boolean live) throws IOException {
        Path path = settings.pcap();
        if (path == null || takesStandardOutput(path)) {
            return path == null ? null : CaptureTarget.standardOutput();
        }
        if (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path)) {
            return new CapturePipe(path, live);
        }
        try {
            return live ? CaptureFile.resume(path, 1_000_000L * settings.pcapMegabytes()) : CaptureFile.replace(path);
        } catch (IOException e) {
            throw FileErrors.writing(path, e);
        }
    }

    /** Writes the head of the capture. For a named pipe, that waits for a reader. */
    public void begin() {
        if (capture != null) {
            capture.begin();
        }
    }

    /** Returns whether it is a named pipe that no program has open. Safe on any thread. */
    public boolean lacksReader() {
        return capture != null && capture.lacksReader();
    }

    /**
     * Writes and flushes a packet, unless it is LoRa's and its sync word is not wanted.
     *
     * @param antennas how each heard it, if its radio has several
     * @param time when the frame began, or null if that is not known
     * @param file the recording's name where there are several, else null
     * @return whether it was written
     * @throws OutputClosedException if the reader of standard output has gone
     * @throws java.io.UncheckedIOException if it cannot be stored
     */
    public boolean write(AnyPacket packet, List<AntennaLevel> antennas, @Nullable Instant time, @Nullable String file) {
        return write(packet, antennas, time, file, null);
    }

    /** Writes a packet in the same way, with the id of the gateway that heard it if that is not this one. */
    public boolean write(
            AnyPacket packet,
            List<AntennaLevel> antennas,
            @Nullable Instant time,
            @Nullable String file,
            @Nullable String gatewayId) {
        if (packet instanceof Packet lora
                && !settings.syncWords().isEmpty()
                && !settings.syncWords().contains(lora.syncWord())) {
            return false;
        }
        PacketRecord report =
                new PacketRecord(packet, packet.rssiDbfs() + settings.rssiOffsetDb(), antennas, time, file, gatewayId);
        for (PacketSink sink : sinks) {
            sink.write(report);
        }
        return true;
    }

    /** Writes and flushes what became of a downlink, and throws as for a packet. */
    public void write(DownlinkReport downlink) {
        sinks.forEach(sink -> sink.write(downlink));
    }

    @Override
    public void close() {
        if (capture != null) {
            capture.close();
        }
    }

    private static boolean takesStandardOutput(@Nullable Path pcap) {
        return pcap != null && pcap.toString().equals("-");
    }
}

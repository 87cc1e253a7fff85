package org.chirpgate.internal.output;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;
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
     */
    public record Settings(
            boolean json, @Nullable Path pcap, Set<Integer> syncWords, double rssiOffsetDb, boolean fskJson) {
        private static final int MAX_OFFSET_DB = 300;

        public Settings {
            syncWords = Set.copyOf(syncWords);
            if (!(Math.abs(rssiOffsetDb) <= MAX_OFFSET_DB)) {
                throw new IllegalArgumentException("RSSI offset " + rssiOffsetDb + " dB is not from -300 to 300");
            }
            if (json && takesStandardOutput(pcap)) {
                throw new IllegalArgumentException("--json and --pcap - both need standard output: give --pcap a file");
            }
        }

        /** For a command that hears FSK only where its user asks for it. */
        public Settings(boolean json, @Nullable Path pcap, Set<Integer> syncWords, double rssiOffsetDb) {
            this(json, pcap, syncWords, rssiOffsetDb, true);
        }
    }

    private final Settings settings;
    private final List<PacketSink> sinks = new ArrayList<>();

    /** Opens the outputs. The message of an exception names the file and the cause. */
    public PacketOutput(Settings settings) throws IOException {
        this.settings = settings;
        if (!takesStandardOutput(settings.pcap())) {
            sinks.add(settings.json() ? new JsonSink(settings.fskJson()) : new TableSink());
        }
        if (settings.pcap() != null) {
            sinks.add(new PcapSink(settings.pcap()));
        }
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
        if (packet instanceof Packet lora
                && !settings.syncWords().isEmpty()
                && !settings.syncWords().contains(lora.syncWord())) {
            return false;
        }
        PacketRecord report =
                new PacketRecord(packet, packet.rssiDbfs() + settings.rssiOffsetDb(), antennas, time, file);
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
        sinks.forEach(PacketSink::close);
    }

    private static boolean takesStandardOutput(@Nullable Path pcap) {
        return pcap != null && pcap.toString().equals("-");
    }
}

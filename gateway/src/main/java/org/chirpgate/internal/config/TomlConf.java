package org.chirpgate.internal.config;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.chirpgate.Packet;
import org.chirpgate.internal.config.Configuration.General;
import org.chirpgate.internal.config.Configuration.RadioEntry;
import org.chirpgate.internal.config.Configuration.ServerEntry;
import org.chirpgate.internal.crystal.Crystal;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.live.ForwardFilter;
import org.chirpgate.internal.output.PacketOutput;
import org.chirpgate.internal.radio.SourceAddress;
import org.chirpgate.internal.radio.TransmitAddress;
import org.chirpgate.internal.radio.Transport;
import org.chirpgate.internal.recording.SampleType;
import org.chirpgate.internal.region.ChannelSyntax;
import org.chirpgate.internal.region.Polarity;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.ForwarderSettings.Credentials;
import org.chirpgate.internal.server.ForwarderSettings.Intervals;
import org.chirpgate.internal.server.ForwarderSettings.Location;
import org.chirpgate.internal.server.ForwarderSettings.QueueLimits;
import org.chirpgate.internal.server.ServerAddress;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/** Reads Chirpgate's own configuration. Its keys are a promise to users. */
final class TomlConf {
    private static final List<String> SIGNAL_KEYS = List.of(
            "rate",
            "center",
            "format",
            "ppm",
            "region",
            "channels",
            "sf",
            "inverted",
            "both_polarities",
            "ldro",
            "implicit",
            "fsk",
            "rssi_offset",
            "combine");
    private static final List<String> GENERAL_KEYS = List.of(
            "gateway_id",
            "http",
            "backend",
            "device",
            "threads",
            "json",
            "pcap",
            "pcap_megabytes",
            "sync",
            "forward_crc",
            "latitude",
            "longitude",
            "altitude");
    private static final List<String> SERVER_KEYS = List.of(
            "url",
            "token",
            "ca",
            "cert",
            "key",
            "keepalive_seconds",
            "stats_seconds",
            "queue_packets",
            "queue_seconds");
    private static final List<String> TOP_KEYS = join(join(GENERAL_KEYS, TransmitKeys.NAMES), SIGNAL_KEYS);

    private TomlConf() {}

    static Configuration read(Document document) {
        ConfigTable root = document.root();
        root.allowOnly(join(TOP_KEYS, List.of("radio", "server")), List.of());
        List<Packet.Crc> verdicts = root.list("forward_crc", TomlConf::verdict);
        return new Configuration(
                new General(
                        gatewayId(root),
                        root.get("http", text -> text),
                        root.get("backend", text -> text.toLowerCase(Locale.ROOT)),
                        devices(root),
                        root.has("threads") ? root.whole("threads", 1, 256, 1) : null,
                        root.flag("json", false),
                        path(root, "pcap"),
                        root.has("pcap_megabytes")
                                ? root.whole("pcap_megabytes", 1, PacketOutput.Settings.MAX_PCAP_MEGABYTES, 1)
                                : null,
                        Set.copyOf(root.list("sync", TomlConf::syncWord))),
                signal(root),
                root.tables("radio", MergedSettings.MAX_RADIOS).stream()
                        .map(TomlConf::radio)
                        .toList(),
                root.tables("server", Servers.MAX).stream()
                        .map(TomlConf::server)
                        .toList(),
                List.of(),
                verdicts.isEmpty()
                        ? ForwardFilter.DEFAULT
                        : new ForwardFilter(ForwardFilter.DEFAULT.syncWords(), Set.copyOf(verdicts), false),
                location(root),
                TransmitKeys.read(root));
    }

    private static @Nullable Eui gatewayId(ConfigTable root) {
        if (root.node().path("gateway_id").isNumber()) {
            throw root.refuse("gateway_id", "put its 16 digits in quotes");
        }
        return root.get("gateway_id", Eui::parse);
    }

    private static List<Integer> devices(ConfigTable root) {
        List<Integer> indices = root.list("device", item -> {
            String text = ConfigTable.scalar(item);
            if (!text.matches("-?\\d{1,9}")) {
                throw new IllegalArgumentException(
                        Printable.quote(text) + " is not an index: write it as 0, or [0, 1]");
            }
            return Integer.valueOf(text);
        });
        return root.checked("device", () -> new BackendChoice("auto", indices)).devices();
    }

    private static @Nullable Location location(ConfigTable root) {
        if (!root.has("latitude") && !root.has("longitude") && !root.has("altitude")) {
            return null;
        }
        return new Location(
                root.required("latitude", root.number("latitude", -90, 90)),
                root.required("longitude", root.number("longitude", -180, 180)),
                root.number("altitude", -1e6, 1e6, 0));
    }

    private static SignalSettings signal(ConfigTable table) {
        return new SignalSettings(
                table.get("rate", Hertz::parseRate),
                table.get("center", Hertz::parseCenter),
                table.get("format", SampleType::parse),
                table.number("ppm", -Crystal.MAX_PPM, Crystal.MAX_PPM),
                table.get("region", Region::named),
                table.list("channels", item -> ChannelSyntax.anyChannel(ConfigTable.scalar(item))),
                table.list("sf", item -> ChannelSyntax.spreadingFactors(ConfigTable.scalar(item))).stream()
                        .flatMap(List::stream)
                        .toList(),
                Polarity.of(table.flag("inverted"), table.flag("both_polarities")),
                table.get("ldro", ChannelSyntax::ldro),
                table.get("implicit", ChannelSyntax::implicitHeader),
                table.flag("fsk"),
                table.number("rssi_offset", -300, 300),
                table.flag("combine"));
    }

    private static RadioEntry radio(ConfigTable table) {
        table.allowOnly(join(join(List.of("source"), SIGNAL_KEYS), List.of("transmit")), TOP_KEYS);
        SourceAddress source = table.required("source", table.get("source", SourceAddress::parse));
        if (source.transport() == Transport.FILE) {
            String file = source.host();
            String path = table.checked("source", () -> beside(table, file)).toString();
            source = new SourceAddress(Transport.FILE, path, 0, source.options());
        }
        return new RadioEntry(source, signal(table), table.get("transmit", TransmitAddress::parse));
    }

    private static ServerEntry server(ConfigTable table) {
        table.allowOnly(SERVER_KEYS, TOP_KEYS);
        ServerAddress address = table.required("url", table.get("url", ServerAddress::parse));
        String token = table.get("token", text -> text);
        Path ca = path(table, "ca");
        Path cert = path(table, "cert");
        Path key = path(table, "key");
        return new ServerEntry(
                address,
                table.checked(
                        key != null && cert == null ? "key" : "token", () -> new Credentials(token, ca, cert, key)),
                0,
                new Intervals(
                        seconds(table, "keepalive_seconds", Intervals.DEFAULT.keepalive()),
                        seconds(table, "stats_seconds", Intervals.DEFAULT.statistics())),
                new QueueLimits(
                        table.whole("queue_packets", 1, 100_000, QueueLimits.DEFAULT.packets()),
                        seconds(table, "queue_seconds", QueueLimits.DEFAULT.maxAge())));
    }

    private static Duration seconds(ConfigTable table, String key, Duration otherwise) {
        return Duration.ofSeconds(table.whole(key, 1, 3600, (int) otherwise.toSeconds()));
    }

    private static @Nullable Path path(ConfigTable table, String key) {
        return table.get(key, text -> text.equals("-") ? Path.of(text) : beside(table, text));
    }

    /** A service has no useful working folder, so a relative path starts at the file's. */
    private static Path beside(ConfigTable table, String path) {
        return table.document().file().resolveSibling(path);
    }

    private static int syncWord(JsonNode value) {
        // Whoever writes 34 or 12 means the LoRaWAN sync words, and would otherwise get 0x22 or 0x0c.
        if (value.isInt() && (value.intValue() == 34 || value.intValue() == 12)) {
            throw new IllegalArgumentException("write it in hexadecimal and in quotes, such as \"0x" + value + "\"");
        }
        return ChannelSyntax.syncWord(
                value.isInt() ? "0x" + Integer.toHexString(value.intValue()) : ConfigTable.scalar(value));
    }

    private static Packet.Crc verdict(JsonNode value) {
        String text = ConfigTable.scalar(value);
        return Stream.of(Packet.Crc.values())
                .filter(crc -> crc.name().equalsIgnoreCase(text))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException(Printable.quote(text) + " is not ok, bad or none"));
    }

    private static List<String> join(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}

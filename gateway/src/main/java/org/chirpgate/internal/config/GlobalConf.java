package org.chirpgate.internal.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.FskChannel;
import org.chirpgate.Packet.Crc;
import org.chirpgate.internal.config.Configuration.General;
import org.chirpgate.internal.config.Configuration.ServerEntry;
import org.chirpgate.internal.live.ForwardFilter;
import org.chirpgate.internal.region.ChannelSyntax;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.ForwarderSettings.Credentials;
import org.chirpgate.internal.server.ForwarderSettings.Intervals;
import org.chirpgate.internal.server.ForwarderSettings.Location;
import org.chirpgate.internal.server.ForwarderSettings.QueueLimits;
import org.chirpgate.internal.server.ServerAddress;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Reads the global_conf.json of Semtech's packet forwarders. Keys that only a concentrator needs are ignored. */
final class GlobalConf {
    private static final int MULTI_SF_CHANNELS = 8;
    private static final int MAX_CONCENTRATORS = 16;
    private static final int SEMTECH_PORT = 1700;
    private static final double MAX_HZ = 1e10;

    private GlobalConf() {}

    static Configuration read(Document document) throws IOException {
        ConfigTable root = document.root();
        Path local = document.file().resolveSibling("local_conf.json");
        // Only the forwarder for the SX1301 reads a second file.
        if (root.has("SX1301_conf") && Files.exists(local) && !Files.isSameFile(local, document.file())) {
            ConfigTable overlay = Document.read(local).root();
            // Read alone first, so that a fault in it is blamed on its own line.
            configuration(overlay, List.of());
            merge(root.node(), overlay.node());
        }
        List<AnyChannel> plan = concentrators(root).stream()
                .flatMap(chip -> channels(chip).stream())
                .distinct()
                .toList();
        if (plan.isEmpty() && !root.has("gateway_conf")) {
            throw document.refuse(
                    0, "it has no channel in SX130x_conf or SX1301_conf, and no gateway_conf: check the file");
        }
        return configuration(root, plan);
    }

    private static void merge(JsonNode under, JsonNode over) {
        over.forEachEntry((key, value) -> {
            List<JsonNode> old = objects(under.path(key));
            List<JsonNode> changes = objects(value);
            if (!changes.isEmpty() && changes.size() <= old.size()) {
                for (int i = 0; i < changes.size(); i++) {
                    merge(old.get(i), changes.get(i));
                }
            } else {
                ((ObjectNode) under).set(key, value);
            }
        });
    }

    /** Returns an object, or the items of a list of nothing but objects. */
    private static List<JsonNode> objects(JsonNode value) {
        List<JsonNode> items = value.isArray() ? value.valueStream().toList() : List.of(value);
        return items.stream().allMatch(JsonNode::isObject) ? items : List.of();
    }

    /** A gateway with several chips has a list of them. */
    private static List<ConfigTable> concentrators(ConfigTable root) {
        return root.tables(root.has("SX130x_conf") ? "SX130x_conf" : "SX1301_conf", MAX_CONCENTRATORS);
    }

    private static Configuration configuration(ConfigTable root, List<AnyChannel> plan) {
        ConfigTable gateway = root.table("gateway_conf");
        boolean open = concentrators(root).stream().allMatch(chip -> chip.flag("lorawan_public", true));
        Set<Crc> verdicts = EnumSet.noneOf(Crc.class);
        if (gateway.flag("forward_crc_valid", true)) {
            verdicts.add(Crc.OK);
        }
        if (gateway.flag("forward_crc_error", false)) {
            verdicts.add(Crc.BAD);
        }
        if (gateway.flag("forward_crc_disabled", false)) {
            verdicts.add(Crc.NONE);
        }
        return new Configuration(
                new General(
                        gateway.get("gateway_ID", Eui::parse),
                        null,
                        null,
                        List.of(),
                        null,
                        false,
                        null,
                        null,
                        Set.of()),
                SignalSettings.NONE,
                List.of(),
                servers(gateway),
                plan,
                new ForwardFilter(
                        Set.of(open ? ForwardFilter.PUBLIC_SYNC : ForwardFilter.PRIVATE_SYNC), verdicts, true),
                location(gateway),
                TransmitSettings.NONE);
    }

    private static List<ServerEntry> servers(ConfigTable gateway) {
        int upPort = gateway.whole("serv_port_up", 1, 65_535, SEMTECH_PORT);
        int downPort = gateway.whole("serv_port_down", 1, 65_535, upPort);
        Intervals intervals = new Intervals(
                interval(gateway, "keepalive_interval", Intervals.DEFAULT.keepalive()),
                interval(gateway, "stat_interval", Intervals.DEFAULT.statistics()));
        ServerAddress address = gateway.get(
                "server_address",
                host -> ServerAddress.parse(
                        "udp://" + (host.matches("[\\p{XDigit}:]*:.*:.*") ? "[" + host + "]" : host) + ":" + upPort));
        return address == null
                ? List.of()
                : List.of(new ServerEntry(address, Credentials.NONE, downPort, intervals, QueueLimits.DEFAULT));
    }

    /** Semtech's forwarder takes zero or less for "never". A server forgets a silent gateway, so that is the default. */
    private static Duration interval(ConfigTable gateway, String key, Duration otherwise) {
        int seconds = gateway.whole(key, -3600, 3600, 0);
        return seconds > 0 ? Duration.ofSeconds(seconds) : otherwise;
    }

    /** The shipped files have zeros where nobody has filled the place in. */
    private static @Nullable Location location(ConfigTable gateway) {
        if (gateway.has("ref_latitude") != gateway.has("ref_longitude")) {
            LoggerFactory.getLogger(GlobalConf.class)
                    .warn("the place is left out: it needs both ref_latitude and ref_longitude");
            return null;
        }
        double latitude = gateway.number("ref_latitude", -90, 90, 0);
        double longitude = gateway.number("ref_longitude", -180, 180, 0);
        return latitude == 0 && longitude == 0
                ? null
                : new Location(latitude, longitude, gateway.number("ref_altitude", -1e6, 1e6, 0));
    }

    private static List<AnyChannel> channels(ConfigTable chip) {
        List<Integer> factors = chip
                .table("chan_multiSF_All")
                .list("spreading_factor_enable", item -> ChannelSyntax.spreadingFactors(ConfigTable.scalar(item)))
                .stream()
                .flatMap(List::stream)
                .toList();
        List<AnyChannel> channels = new ArrayList<>();
        for (int i = 0; i < MULTI_SF_CHANNELS; i++) {
            ConfigTable entry = chip.table("chan_multiSF_" + i);
            if (enabled(chip, entry)) {
                Channel channel = Channel.of(centerHz(chip, entry), 125e3);
                channels.add(factors.isEmpty() ? channel : channel.withSpreadingFactors(factors));
            }
        }
        ConfigTable single = chip.table("chan_Lora_std");
        if (enabled(chip, single)) {
            channels.add(singleSfChannel(single, centerHz(chip, single)));
        }
        ConfigTable fsk = chip.table("chan_FSK");
        if (enabled(chip, fsk)) {
            FskChannel channel = FskChannel.of(centerHz(chip, fsk));
            if (fsk.number("datarate", 0, MAX_HZ, channel.bitRate()) == channel.bitRate()) {
                channels.add(channel);
            } else {
                LoggerFactory.getLogger(GlobalConf.class)
                        .warn("chan_FSK is left out: only a datarate of 50000 is received");
            }
        }
        return channels.stream().distinct().toList();
    }

    private static Channel singleSfChannel(ConfigTable entry, long centerHz) {
        double bandwidthHz = entry.required("bandwidth", entry.number("bandwidth", 0, MAX_HZ));
        int sf = entry.required(
                "spread_factor", entry.has("spread_factor") ? entry.whole("spread_factor", 5, 12, 0) : null);
        Channel channel = entry.checked("bandwidth", () -> Channel.of(centerHz, bandwidthHz))
                .withSpreadingFactors(List.of(sf));
        if (!entry.flag("implicit_hdr", false)) {
            return channel;
        }
        return channel.withImplicitHeader(new Channel.ImplicitHeader(
                entry.whole("implicit_payload_length", 0, 255, 0),
                4 + entry.whole("implicit_coderate", 1, 4, 1),
                entry.flag("implicit_crc_en", false),
                false));
    }

    private static boolean enabled(ConfigTable chip, ConfigTable entry) {
        return entry.flag("enable", false) && radio(chip, entry).flag("enable", true);
    }

    private static ConfigTable radio(ConfigTable chip, ConfigTable entry) {
        String name = "radio_" + entry.whole("radio", 0, 1, 0);
        if (!chip.has(name)) {
            throw entry.refuse("radio", "there is no " + name + ": add it, or disable the channel");
        }
        return chip.table(name);
    }

    private static long centerHz(ConfigTable chip, ConfigTable entry) {
        ConfigTable radio = radio(chip, entry);
        double radioHz = radio.required("freq", radio.number("freq", 0, MAX_HZ));
        if (Hertz.isTooLowForCenter(radioHz)) {
            throw radio.refuse(
                    "freq", "it is in hertz: did you mean " + Decimals.upTo(Hertz.meantCenter(radioHz), 0) + "?");
        }
        return Math.round(radioHz + entry.number("if", -MAX_HZ, MAX_HZ, 0));
    }
}

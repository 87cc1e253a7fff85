package org.chirpgate.internal.config;

import static org.chirpgate.internal.config.MergedSettings.require;

import java.util.List;
import java.util.Locale;
import org.chirpgate.internal.config.Configuration.ServerEntry;
import org.chirpgate.internal.live.RadioSetup;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.server.ForwarderSettings.Credentials;
import org.chirpgate.internal.server.ForwarderSettings.Intervals;
import org.chirpgate.internal.server.ForwarderSettings.QueueLimits;
import org.chirpgate.internal.server.Protocol;
import org.chirpgate.internal.server.ServerAddress;
import org.jspecify.annotations.Nullable;

/** Joins the servers of a file or of the flags with what the rest of the settings tell about them. */
final class Servers {
    static final int MAX = 8;

    private Servers() {}

    static List<ForwarderSettings> of(
            Configuration file, Flags flags, @Nullable Eui gatewayId, List<RadioSetup> radios) {
        List<ServerEntry> entries = flags.forwards().isEmpty()
                ? file.servers()
                : flags.forwards().stream()
                        .map(uri -> new ServerEntry(
                                ServerAddress.parse(uri), Credentials.NONE, 0, Intervals.DEFAULT, QueueLimits.DEFAULT))
                        .toList();
        if (entries.isEmpty()) {
            return List.of();
        }
        require(entries.size() <= MAX, entries.size() + " servers are too many: give at most " + MAX);
        if (gatewayId == null) {
            throw new IllegalArgumentException(
                    "a server needs the gateway's EUI: give --gateway-id with the 16 digits that it is registered by");
        }
        require(
                flags.token() == null
                        || entries.stream().filter(Servers::lacksToken).count() <= 1,
                "CHIRPGATE_TOKEN would go to several servers: give each its own token in a configuration file");
        return entries.stream()
                .map(entry -> new ForwarderSettings(
                        entry.address(),
                        gatewayId,
                        lacksToken(entry) ? withToken(entry.credentials(), flags.token()) : entry.credentials(),
                        topicPrefix(radios),
                        entry.downPort(),
                        entry.intervals(),
                        file.location(),
                        entry.queue()))
                .toList();
    }

    private static boolean lacksToken(ServerEntry server) {
        return server.address().protocol() != Protocol.SEMTECH_UDP
                && server.credentials().token() == null
                && server.address().password() == null;
    }

    private static Credentials withToken(Credentials files, @Nullable String token) {
        return new Credentials(token, files.caFile(), files.certificateFile(), files.keyFile());
    }

    /** Returns ChirpStack's id of the radios' region, if there is just one. It counts sub-bands from 0. */
    private static @Nullable String topicPrefix(List<RadioSetup> radios) {
        List<Region> regions =
                radios.stream().map(radio -> radio.choice().region()).distinct().toList();
        Region region = regions.size() == 1 ? regions.getFirst() : null;
        if (region == null) {
            return null;
        }
        String[] parts = region.name().toLowerCase(Locale.ROOT).split("-fsb", 2);
        if (parts.length == 2) {
            return parts[0] + "_" + (Integer.parseInt(parts[1]) - 1);
        }
        return parts[0].matches("us915|au915|cn470|meshtastic.*") ? null : parts[0];
    }
}

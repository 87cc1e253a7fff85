package org.chirpgate.internal.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chirpgate.Channel;
import org.chirpgate.Radio;
import org.chirpgate.internal.live.GatewaySettings;
import org.chirpgate.internal.live.RadioSetup;
import org.chirpgate.internal.radio.SourceOptions;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.release.Released;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.server.ServerAddress;
import org.junit.jupiter.api.Test;

/** Says what each frozen file means in words of its own, so that the types which hold the settings are free to change. */
class ReleasedConfigurationsTest {
    private static final Path FOLDER = Path.of("src/test/resources/released/config");

    private static final String REGIONS = """
            EU868 US915 AU915 AS923 AS923-1 IN865 KR920 EU433 CN470 US915-FSB2 AU915-FSB8 CN470-FSB11 Meshtastic-US
            Meshtastic-EU868 Meshtastic-EU433 Meshtastic-US-ShortFast Meshtastic-US-ShortSlow Meshtastic-US-MediumFast
            Meshtastic-US-MediumSlow Meshtastic-US-LongModerate Meshtastic-US-LongSlow Meshtastic-US-ShortTurbo
            Meshtastic-US-MediumTurbo Meshtastic-US-LongTurbo Meshtastic-EU866 Meshtastic-EU866-LiteSlow
            Meshtastic-EUN868 Meshtastic-EUN868-NarrowFast Meshtastic-ITU1-2M Meshtastic-ITU2-2M
            Meshtastic-ITU3-2M-TinySlow""";

    private final List<String> facts = new ArrayList<>();

    @Test
    void filesAndRegionsKeepTheirMeaning() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER)) {
            for (Path file : files.toList()) {
                String name = file.getFileName().toString();
                // A concentrator's file names no radio.
                describe(name, name.endsWith(".json") ? Loading.load(file, "rtl_tcp://localhost") : Loading.load(file));
            }
        }
        for (String region : REGIONS.split("\\s+")) {
            channels("region " + region, Region.named(region).channels());
        }
        Released.assertKept("configurations.txt", facts);
    }

    private void describe(String file, MergedSettings settings) throws IOException {
        GatewaySettings gateway = settings.gateway();
        state(file, "is", gateway.gatewayId(), "with the page at", gateway.http());
        state(file, "runs on", gateway.backend().name());
        if (file.equals("every-key.toml")) {
            // The default depends on the machine.
            state(file, "has threads:", gateway.threads());
        }
        state(
                file,
                "shows",
                new TreeSet<>(settings.output().syncWords()),
                "as JSON:",
                settings.output().json(),
                "and captures to",
                name(settings.output().pcap()));
        state(
                file,
                "forwards",
                new TreeSet<>(gateway.filter().syncWords()),
                new TreeSet<>(gateway.filter().verdicts()),
                "like an SX1302:",
                gateway.filter().likeSx1302());
        state(
                file,
                "has",
                gateway.radios().size(),
                "radios and",
                gateway.servers().size(),
                "servers");
        for (int i = 0; i < gateway.radios().size(); i++) {
            describe(file + " radio " + i, gateway.radios().get(i), Loading.radio(settings, i));
        }
        for (int i = 0; i < gateway.servers().size(); i++) {
            describe(file + " server " + i, gateway.servers().get(i));
        }
    }

    private void describe(String who, RadioSetup setup, Radio radio) {
        SourceOptions options = setup.address().options();
        state(
                who,
                "reads",
                setup.address().transport(),
                setup.address().host(),
                setup.address().port());
        state(who, "gets", radio.format(), "at", (long) radio.sampleRateHz(), "around", (long) radio.centerHz());
        state(
                who,
                "has gain",
                options.gainDb(),
                "ppm",
                options.ppm(),
                "bias tee",
                options.biasTee(),
                "RSSI offset",
                setup.rssiOffsetDb());
        state(
                who,
                "has header",
                options.header(),
                "stream",
                options.streamId(),
                "little-endian",
                options.littleEndian(),
                "pull",
                options.pull(),
                "key",
                options.key());
        channels(who, radio.channels());
    }

    private void describe(String who, ForwarderSettings server) {
        ServerAddress address = server.address();
        ForwarderSettings.Credentials proof = server.credentials();
        ForwarderSettings.Location place = server.location();
        state(
                who,
                "speaks",
                address.protocol(),
                "to",
                address.host(),
                address.port(),
                "by",
                address.scheme(),
                "downlink port",
                server.downPort(),
                "topic",
                server.topicPrefix());
        state(
                who,
                "knows",
                server.gatewayId(),
                "by",
                address.password(),
                proof.token(),
                name(proof.caFile()),
                name(proof.certificateFile()),
                name(proof.keyFile()));
        state(
                who,
                "has keepalive",
                server.intervals().keepalive(),
                "statistics",
                server.intervals().statistics(),
                "queue",
                server.queue().packets(),
                server.queue().maxAge());
        state(
                who,
                "is told the place",
                place == null
                        ? null
                        : List.of(place.latitudeDegrees(), place.longitudeDegrees(), place.altitudeMetres()));
    }

    /** One fact for each mode, with all its frequencies in order, and one for the count, which catches a new mode. */
    private void channels(String who, List<Channel> channels) {
        state(who, "has", channels.size(), "channels");
        channels.stream()
                .collect(Collectors.groupingBy(
                        each -> each.bandwidthHz() + " Hz " + each.spreadingFactors() + " LDRO " + each.ldro()
                                + " inverted " + each.inverted() + " " + each.implicitHeader(),
                        Collectors.mapping(Channel::freqHz, Collectors.toList())))
                .forEach((mode, frequencies) -> state(who, "hears", mode, "at", frequencies));
    }

    private static Path name(Path file) {
        return file == null ? null : FOLDER.relativize(file);
    }

    private void state(Object... words) {
        facts.add(Stream.of(words)
                .map(String::valueOf)
                .collect(Collectors.joining(" "))
                .strip());
    }
}

package org.chirpgate.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.chirpgate.internal.config.Configuration;
import org.chirpgate.internal.config.Flags;
import org.chirpgate.internal.config.MergedSettings;
import org.chirpgate.internal.kafka.TopicAddress;
import org.chirpgate.internal.kafka.feed.Feed;
import org.chirpgate.internal.live.GatewaySettings;
import org.chirpgate.internal.server.Eui;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Publishes radios' samples to a Kafka topic until it is stopped. */
@Command(
        footer = "%nrun --source kafka://HOST/TOPIC decodes the topic. This path only receives: it sends no downlinks.")
final class FeedCommand implements Callable<Integer> {
    @Option(names = "--config", paramLabel = "FILE", description = "A file as for run, for its radios and gateway id.")
    @Nullable
    Path config;

    @Option(names = "--source", paramLabel = "URI", description = "A radio, as for run. May be repeated.")
    List<String> sources = new ArrayList<>();

    @Option(
            names = "--to",
            required = true,
            paramLabel = "URI",
            description = "kafka://HOST[:PORT]/TOPIC. Options follow a ?: properties=FILE for TLS and SASL, and"
                    + " queue=MB for what is kept while the broker is away (default: 64).")
    String destination = "";

    @Option(
            names = "--gateway-id",
            paramLabel = "EUI",
            description = "16 hexadecimal digits, under which the workers forward these radios' uplinks.")
    @Nullable
    String gatewayId;

    @Mixin
    SignalOptions signal = new SignalOptions();

    @Option(names = "--combine", description = "The radio's streams are antennas on one clock, as for run.")
    boolean combine;

    @Option(
            names = "--ppm",
            paramLabel = "PPM",
            converter = Converters.Ppm.class,
            description = "The error of the radio's crystal, as for run.")
    @Nullable
    Double ppm;

    @Option(names = "--rssi-offset", paramLabel = "DB", description = "For the workers to turn dBFS into dBm.")
    @Nullable
    Double rssiOffsetDb;

    @Override
    public Integer call() throws IOException {
        TopicAddress topic = TopicAddress.ofFeed(destination);
        Eui id = gatewayId == null ? null : Eui.parse(gatewayId);
        Flags flags = new Flags(
                new Configuration.General(id, null, null, List.of(), null, false, null, null, Set.of()),
                signal.settings(ppm, rssiOffsetDb, combine),
                sources,
                List.of(),
                List.of(),
                null);
        GatewaySettings gateway = MergedSettings.ofFeed(
                        config == null ? Configuration.NONE : Configuration.read(config), flags)
                .gateway();
        Feed feed = new Feed(gateway.radios(), Eui.parse(gateway.gatewayId()), topic);
        try (StopSignal stop = new StopSignal(feed::stop)) {
            try (QueuedLog log = new QueuedLog(stop::hasCome)) {
                feed.run();
                System.err.println(feed.summary(log.status()));
            } finally {
                stop.succeeded();
            }
        }
        return 0;
    }
}

package org.chirpgate.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.chirpgate.internal.config.Configuration;
import org.chirpgate.internal.config.Flags;
import org.chirpgate.internal.config.MergedSettings;
import org.chirpgate.internal.kafka.TopicAddress;
import org.chirpgate.internal.kafka.worker.Worker;
import org.chirpgate.internal.live.Gateway;
import org.chirpgate.internal.live.LiveOutputs;
import org.chirpgate.internal.live.RadioSetup;
import org.chirpgate.internal.live.Service;
import org.chirpgate.internal.live.Summary;
import org.chirpgate.internal.radio.Transport;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.status.GatewayStatus;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a live gateway until it is stopped. */
@Command(footer = "%nCHIRPGATE_TOKEN in the environment gives a server's token or password.")
final class RunCommand implements Callable<Integer> {
    @Option(names = "--config", paramLabel = "FILE", description = "A TOML file or a global_conf.json. Flags win.")
    @Nullable
    Path config;

    @Option(
            names = "--source",
            paramLabel = "URI",
            description =
                    "A radio: soapy://DRIVER for a local SDR; rtl_tcp://, tcp://, udp://, vita49:// or zmq:// with"
                            + " HOST:PORT; a recording; or - for standard input. Options follow a ?, as in"
                            + " ?center=867.8M&gain=30. May be repeated. Or kafka://HOST/TOPIC alone, to decode for the feeds of that topic, with no downlinks.")
    List<String> sources = new ArrayList<>();

    @Option(
            names = "--transmit",
            paramLabel = "URI",
            description = "The transmitter for downlinks: soapy://DRIVER, or tcp:// or zmq:// with the HOST:PORT at"
                    + " which to serve a stream. Nothing is sent without one. May be given once for each radio.")
    List<String> transmitters = new ArrayList<>();

    @Option(
            names = "--forward",
            paramLabel = "URI",
            description = "A server: udp:// (Semtech), mqtt:// or mqtts:// (ChirpStack), ws:// or wss:// (Basics"
                    + " Station). May be repeated.")
    List<String> forwards = new ArrayList<>();

    @Option(names = "--gateway-id", paramLabel = "EUI", description = "16 hexadecimal digits, as the server has them.")
    @Nullable
    String gatewayId;

    @Option(
            names = "--http",
            paramLabel = "[HOST:]PORT",
            description = "Serve the status page, metrics and health route. The default host is loopback.")
    @Nullable
    String http;

    @Option(
            names = "--pcap-megabytes",
            paramLabel = "MB",
            description = "The size at which --pcap is rotated. Four older files are kept. Default: 64.")
    @Nullable
    Integer pcapMegabytes;

    @Mixin
    ReceiverOptions receiver = new ReceiverOptions();

    private volatile @Nullable Service service;

    @Override
    public Integer call() throws IOException {
        Configuration file = config == null ? Configuration.NONE : Configuration.read(config);
        TopicAddress topic = sources.stream()
                .filter(TopicAddress::isTopic)
                .findAny()
                .map(TopicAddress::ofWorker)
                .orElse(null);
        MergedSettings settings =
                topic == null ? MergedSettings.of(file, flags()) : MergedSettings.ofWorker(file, flags());
        new OutputGuard(inputs(settings)).checkPcap(settings.output().pcap());
        try (StopSignal signal = new StopSignal(this::stop)) {
            try (QueuedLog log = new QueuedLog(signal::hasCome)) {
                run(settings, topic, log, signal);
            } finally {
                signal.succeeded();
            }
        }
        return 0;
    }

    private void run(MergedSettings settings, @Nullable TopicAddress topic, QueuedLog log, StopSignal signal)
            throws IOException {
        LiveOutputs outputs = new LiveOutputs(settings.output());
        Service running = topic == null
                ? new Gateway(settings.gateway(), outputs::write, outputs::write)
                : new Worker(settings.gateway(), topic, outputs::write);
        running.reportOn(() -> Stream.concat(outputs.status().stream(), Stream.of(log.status()))
                .toList());
        service = running;
        if (signal.hasCome()) {
            return;
        }
        if (settings.gateway().servers().isEmpty()) {
            // The outputs are then all that it runs for.
            outputs.onFailure(running::stop);
        }
        boolean failed = true;
        try {
            running.run(true);
            failed = false;
        } finally {
            outputs.finish(signal::hasCome);
            GatewayStatus status = running.status();
            if (!failed || status.radios().stream().anyMatch(radio -> radio.samples() > 0)) {
                System.err.println(Summary.of(status));
            }
        }
        outputs.rethrow();
    }

    private static List<Path> inputs(MergedSettings settings) {
        return settings.gateway().radios().stream()
                .map(RadioSetup::address)
                .filter(address -> address.transport() == Transport.FILE)
                .map(address -> Path.of(address.host()))
                .toList();
    }

    private void stop() {
        Service running = service;
        if (running != null) {
            running.stop();
        }
    }

    private Flags flags() {
        return new Flags(
                new Configuration.General(
                        gatewayId == null ? null : Eui.parse(gatewayId),
                        http,
                        receiver.backend,
                        receiver.devices,
                        receiver.threads,
                        receiver.json,
                        receiver.pcap,
                        pcapMegabytes,
                        receiver.syncWords),
                receiver.signal.settings(receiver.ppm, receiver.rssiOffsetDb, receiver.combine),
                sources,
                transmitters,
                forwards,
                System.getenv("CHIRPGATE_TOKEN"));
    }
}

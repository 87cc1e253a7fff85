package org.chirpgate.internal.bench.speed;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chirpgate.internal.bench.report.Machine;
import org.chirpgate.internal.bench.report.Report;
import org.chirpgate.internal.bench.report.Table;
import org.chirpgate.internal.kafka.TopicAddress;
import org.chirpgate.internal.rehearsal.LoopbackServer;
import org.chirpgate.internal.server.Eui;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Plays the same radios in real time into one gateway, and then through feeds, a broker and one worker. */
@Command(name = "kafka", description = "Radios for a core, bytes for a radio, and the latency that a broker adds.")
public final class KafkaCommand implements Callable<Integer> {
    private static final Scene SCENE = Scene.EU868;
    private static final Pattern PUBLISHED = Pattern.compile("(\\d+) samples published in (\\d+) bytes");

    /** Long enough for the warm-up, and for a worker to join its group. */
    private static final Duration START_DEADLINE = Duration.ofSeconds(90);

    @Option(
            names = "--to",
            required = true,
            paramLabel = "URI",
            description = "A topic that exists and that no real worker reads: kafka://HOST/TOPIC.")
    private String topic = "";

    @Option(names = "--radios", paramLabel = "N", description = "Radios, each with a feed. Default: 4.")
    private @Nullable Integer radioCount;

    @Option(
            names = "--seconds",
            paramLabel = "N",
            description = "How long each path is measured, after as long for the JIT. Default: 40.")
    private @Nullable Integer secondCount;

    @Option(names = "--backend", paramLabel = "NAME", description = "The decoders' back end. Default: vector.")
    private String backend = "vector";

    @Mixin
    private Report report = new Report();

    /** The cores that each process keeps busy, the decoder first, and the sorted latencies in seconds. */
    private record Measured(double[] cores, double[] latencies) {
        double latencyMillis(double quantile) {
            return latencies.length == 0 ? Double.NaN : 1e3 * latencies[(int) (quantile * (latencies.length - 1))];
        }

        void addTo(Table table, String path, int radios) {
            table.add(path, radios, radios / cores[0], latencies.length, latencyMillis(0.5), latencyMillis(0.99));
        }
    }

    private final Queue<Double> latencies = new ConcurrentLinkedQueue<>();
    private final List<CommandProcess> running = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        // The feeds and the worker both get this address, so each must take its options.
        TopicAddress.ofFeed(topic);
        TopicAddress.ofWorker(topic);
        int count = report.count("--radios", radioCount, 4, 2, 16);
        Duration window = Duration.ofSeconds(report.count("--seconds", secondCount, 40, 10, 3600));
        report.open();
        try (PacedRadios radios = new PacedRadios(SCENE, count, report.seed());
                LoopbackServer server =
                        new LoopbackServer(uplink -> latencies.add(radios.secondsSince(uplink.data())))) {
            List<String> decoder = List.of("run", "--forward=" + server.uri(), "--backend=" + backend, "--threads=1");
            report.note("through the broker");
            // Its own group, and an age that a frame from an earlier loop of the scene cannot have.
            String options = "group=bench-" + UUID.randomUUID() + "&max_age=" + Math.round(SCENE.seconds());
            start(decoder, List.of("--source=" + topic + (topic.contains("?") ? "&" : "?") + options));
            for (String source : radios.sources()) {
                start(List.of("feed", source, "--to=" + topic, idFlag(running.size())), radios.signalFlags());
            }
            Measured remote = measure(window);
            double bytesPerSecond = bytesPerSample(running.getLast()) * radios.rateHz();
            stopAll();

            report.note("in one gateway");
            start(decoder, radios.sources(), radios.signalFlags(), List.of(idFlag(0)));
            write(count, measure(window), remote, bytesPerSecond);
        } finally {
            stopAll();
        }
        return 0;
    }

    private static String idFlag(int number) {
        return "--gateway-id=" + new Eui(number);
    }

    @SafeVarargs
    private void start(List<String>... arguments) throws IOException {
        List<String> all = new ArrayList<>();
        for (List<String> part : arguments) {
            all.addAll(part);
        }
        running.add(new CommandProcess(all));
    }

    private void stopAll() throws IOException {
        while (!running.isEmpty()) {
            running.removeLast().close();
        }
    }

    private Measured measure(Duration window) throws IOException, InterruptedException {
        latencies.clear();
        long deadlineNanos = System.nanoTime() + START_DEADLINE.toNanos();
        while (latencies.isEmpty()) {
            // This throws if a process has ended.
            cpuSeconds();
            if (System.nanoTime() - deadlineNanos > 0) {
                throw new IllegalStateException(
                        "no frame has arrived: " + running.getLast().lastLine());
            }
            Thread.sleep(100);
        }
        Thread.sleep(window);
        latencies.clear();
        double[] before = cpuSeconds();
        Thread.sleep(window);
        double[] cores = cpuSeconds();
        for (int i = 0; i < cores.length; i++) {
            cores[i] = (cores[i] - before[i]) / (double) window.toSeconds();
        }
        return new Measured(
                cores,
                latencies.stream()
                        .mapToDouble(Double::doubleValue)
                        .filter(Double::isFinite)
                        .sorted()
                        .toArray());
    }

    private double[] cpuSeconds() throws IOException {
        double[] seconds = new double[running.size()];
        for (int i = 0; i < seconds.length; i++) {
            seconds[i] = running.get(i).cpuSeconds();
        }
        return seconds;
    }

    private static double bytesPerSample(CommandProcess feed) throws IOException {
        feed.stop();
        Matcher summary = PUBLISHED.matcher(feed.lastLine());
        return summary.find()
                ? Double.parseDouble(summary.group(2)) / Double.parseDouble(summary.group(1))
                : Double.NaN;
    }

    private void write(int radios, Measured local, Measured remote, double bytesPerSecond) throws IOException {
        double feedCores = Arrays.stream(remote.cores()).skip(1).average().orElseThrow();
        Table paths = new Table("path", "radios", "radios_per_core", "uplinks", "latency_median_ms", "latency_p99_ms");
        local.addTo(paths, "gateway", radios);
        remote.addTo(paths, "worker", radios);
        Table radio = new Table("bytes_per_second", "feed_cores", "added_latency_median_ms");
        radio.add(bytesPerSecond, feedCores, remote.latencyMillis(0.5) - local.latencyMillis(0.5));
        Machine machine = Machine.here();
        report.print("From a frame's end to the server, on " + machine.summary(), paths);
        report.print("What Kafka costs one radio", radio);
        report.json("kafka", machine, Map.of("paths", paths, "radio", radio));
    }
}

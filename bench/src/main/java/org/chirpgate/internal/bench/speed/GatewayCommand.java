package org.chirpgate.internal.bench.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.chirpgate.internal.bench.report.Curve;
import org.chirpgate.internal.bench.report.Estimate;
import org.chirpgate.internal.bench.report.Figure;
import org.chirpgate.internal.bench.report.Figure.Axis;
import org.chirpgate.internal.bench.report.Machine;
import org.chirpgate.internal.bench.report.Report;
import org.chirpgate.internal.bench.report.Table;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.kernels.cpu.CpuBackend;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench gateway}. */
@Command(name = "gateway", description = "Time the whole receiver on every back end: speed, latency and memory.")
public final class GatewayCommand implements Callable<Integer> {
    /** Frames of different SFs overlap, so a scene may have a few that no receiver gets. */
    private static final double MIN_RECEIVED = 0.95;

    /**
     * The JIT compiles the frame stage by the count of its calls, so a slow device needs as much air as {@code vector} has
     * in its warm-up.
     */
    private static final double WARM_UP_AIR_SECONDS = 200;

    /** What {@code --only} takes. */
    enum Part {
        SPEED,
        HOST,
        RADIOS,
        LIVE
    }

    @Mixin
    private final Report report = new Report();

    @Mixin
    private final SpeedOptions options = new SpeedOptions();

    @Option(names = "--threads", paramLabel = "N", description = "The most threads. Default: one for each core.")
    private @Nullable Integer threads;

    @Option(
            names = "--only",
            paramLabel = "speed|host|radios|live",
            description = "Only the speed of each back end, or the host's CPU time beside each device."
                    + " Or instead the cost of several radios against one, or of a live radio against a file.")
    private @Nullable Part only;

    private final Map<Scene, Path> files = new EnumMap<>(Scene.class);
    private final Table speed = new Table(
            "backend",
            "scene",
            "threads",
            "radios",
            "times_real_time",
            "channels_sustained",
            "cpu_s_per_air_s",
            "sent",
            "received",
            "host_cpu_s_per_air_s");
    private final Table costs = new Table(
            "backend",
            "scene",
            "threads",
            "radios",
            "channelize_ms",
            "search_ms",
            "frames_ms",
            "other_ms",
            "bytes_per_block",
            "resident_mb");
    private final Table latency = new Table("backend", "packets", "median_ms", "p99_ms", "max_ms", "cpu_s_per_air_s");
    private final Table host =
            new Table("backend", "scene", "host_cpu_ms", "frames_ms", "vector_cpu_ms", "share_of_vector");
    private final Table ratios = new Table("backend", "threads", "radios", "live", "host_cpu_ms", "ratio", "p99_ms");
    private final List<Curve> curves = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        int cores = Math.min(Runtime.getRuntime().availableProcessors(), Workers.MAX_THREADS);
        int most = report.count("--threads", threads, cores, cores, Workers.MAX_THREADS);
        List<Backend> backends = options.backends(report);
        if (only == Part.HOST && backends.stream().allMatch(CpuBackend.class::isInstance)) {
            throw new IllegalArgumentException("--only host needs a back end with a device: opencl or tornado");
        }
        report.open();
        for (Backend backend : backends) {
            if (only == null || only == Part.SPEED) {
                measure(backend, most);
            }
            if (only == Part.RADIOS || only == Part.LIVE) {
                compare(backend.name(), only, most);
            }
            if ((only == null || only == Part.HOST) && !(backend instanceof CpuBackend)) {
                measureHost(backend.name(), Scene.EU868);
                measureHost(backend.name(), Scene.QUIET);
            }
        }
        Machine machine = Machine.here();
        Table devices = SpeedOptions.devices(backends);
        report.print(machine.summary() + " " + String.join(" ", machine.flags()), devices);
        report.print("Speed in steady state", speed);
        report.print("Time in each stage for a second of air, allocation and peak memory", costs);
        report.print("From a frame's last sample to its packet, EU868 in real time", latency);
        report.print("The host's own CPU time beside a device for a second of air, on one thread", host);
        report.print("CPU time for a second of EU868, against the first row's", ratios);
        report.json(
                "gateway",
                machine,
                Map.of(
                        "host", host, "devices", devices, "speed", speed, "costs", costs, "latency", latency, "ratios",
                        ratios));
        Figure figure = new Figure(
                "Channels of 125 kHz sustained in real time",
                new Axis("threads", "Threads", false),
                new Axis("channels_sustained", "Channels", false),
                curves);
        if (!curves.isEmpty()) {
            report.plot("gateway", machine.summary(), figure);
        }
        options.requireNoFailure();
        return 0;
    }

    private void measure(Backend chosen, int most) throws IOException, InterruptedException {
        String backend = chosen.name();
        int colour = curves.size() / 2;
        for (Scene scene : List.of(Scene.EU868, Scene.US915)) {
            List<Trial> trials = new ArrayList<>();
            for (int count : threadCounts(report.quick() && scene == Scene.US915 ? most : 1, most)) {
                trials.add(trial(scene, backend, count, 1, false));
            }
            List<Curve.Point> points = new ArrayList<>();
            // A device might not have the memory for all at once.
            if (chosen instanceof CpuBackend) {
                points.addAll(time(trials));
            } else {
                for (Trial trial : trials) {
                    points.addAll(time(List.of(trial)));
                }
            }
            Curve.Style style = scene == Scene.EU868 ? Curve.Style.SOLID : Curve.Style.DASHED;
            curves.add(new Curve(backend + ", " + scene, colour, style, points));
        }
        for (int radios : report.quick() ? List.of(2) : List.of(2, 4)) {
            time(List.of(trial(Scene.EU868, backend, most, radios, false)));
        }
        for (Scene scene : List.of(Scene.QUIET, Scene.SILENT)) {
            time(List.of(trial(scene, backend, most, 1, false)));
        }
        run(List.of(trial(Scene.EU868, backend, most, 1, true))).forEach((trial, result) -> {
            double[] millis = result.latenciesMillis();
            latency.add(
                    result.backend(),
                    millis.length,
                    percentile(millis, 0.5),
                    percentile(millis, 0.99),
                    percentile(millis, 1),
                    result.cpuSeconds() / result.airSeconds());
        });
    }

    /** Runs one radio from a file in turns with more radios, or with a live one. */
    private void compare(String backend, Part part, int most) throws IOException, InterruptedException {
        int workers = part == Part.LIVE ? most : 1;
        List<Trial> trials = new ArrayList<>();
        for (int radios : part == Part.LIVE ? List.of(1) : List.of(1, 2, 4, 16)) {
            trials.add(warmTrial(Scene.EU868, backend, workers, radios, false));
        }
        if (part == Part.LIVE) {
            trials.add(warmTrial(Scene.EU868, backend, workers, 1, true));
        }
        Map<Trial, Trial.Result> results = run(trials);
        Trial.Result first = results.get(trials.getFirst());
        if (first != null) {
            results.forEach((trial, result) -> ratios.add(
                    result.backend(),
                    trial.threads(),
                    trial.radios(),
                    trial.live() ? "yes" : "no",
                    result.hostMillis(),
                    result.hostMillis() / first.hostMillis(),
                    percentile(result.latenciesMillis(), 0.99)));
        }
    }

    /** Runs a device and {@code vector} in turns, so that both meet the same changes in the machine's speed. */
    private void measureHost(String backend, Scene scene) throws IOException, InterruptedException {
        Trial device = warmTrial(scene, backend, 1, 1, false);
        Trial vector = warmTrial(scene, CpuBackend.VECTOR.name(), 1, 1, false);
        Map<Trial, Trial.Result> results = run(List.of(device, vector));
        Trial.Result beside = results.get(device);
        Trial.Result alone = results.get(vector);
        if (beside != null && alone != null) {
            double hostMillis = beside.hostMillis();
            double vectorMillis = alone.hostMillis();
            double frameMillis = 1e3 * beside.frameSeconds() / beside.airSeconds();
            host.add(beside.backend(), scene, hostMillis, frameMillis, vectorMillis, hostMillis / vectorMillis);
        }
    }

    private Trial warmTrial(Scene scene, String backend, int workers, int radios, boolean live) throws IOException {
        double seconds = report.quick() ? 1 : 8;
        double warmUp = report.quick() ? 0 : WARM_UP_AIR_SECONDS / radios;
        return new Trial(scene, file(scene), report.seed(), backend, workers, radios, live, seconds, warmUp);
    }

    /** Returns doublings from the least, and the most. */
    private static List<Integer> threadCounts(int least, int most) {
        List<Integer> counts = new ArrayList<>();
        for (int count = least; count < most; count *= 2) {
            counts.add(count);
        }
        counts.add(most);
        return counts;
    }

    private static double percentile(double[] rising, double share) {
        return rising.length == 0 ? Double.NaN : rising[(int) Math.ceil(share * rising.length) - 1];
    }

    private Trial trial(Scene scene, String backend, int workers, int radios, boolean live) throws IOException {
        return new Trial(scene, file(scene), report.seed(), backend, workers, radios, live, report.quick() ? 1 : 4, 0);
    }

    private String file(Scene scene) throws IOException {
        Path file = files.get(scene);
        if (file == null) {
            file = Files.createTempFile("chirpgate-scene", ".cs16");
            file.toFile().deleteOnExit();
            scene.render(file, report.seed());
            files.put(scene, file);
        }
        return file.toString();
    }

    /** Runs trials in turns, and returns the channels that each would sustain against its threads. */
    private List<Curve.Point> time(List<Trial> trials) throws IOException, InterruptedException {
        List<Curve.Point> points = new ArrayList<>();
        run(trials)
                .forEach((trial, result) ->
                        points.add(new Curve.Point(trial.threads(), Estimate.exact(tabulate(trial, result)))));
        return points;
    }

    /** Adds a trial to the tables, and returns the channels that it would sustain. */
    private double tabulate(Trial trial, Trial.Result result) {
        double realTimes = result.airSeconds() / result.wallSeconds();
        double channels =
                realTimes * trial.radios() * trial.scene().radio().channels().size();
        speed.add(
                result.backend(),
                trial.scene(),
                trial.threads(),
                trial.radios(),
                realTimes,
                (long) channels,
                result.cpuSeconds() / result.airSeconds(),
                result.sent(),
                result.received(),
                result.hostCpuSeconds() / result.airSeconds());
        double toMillis = 1e3 / result.airSeconds();
        double staged = result.channelizeSeconds() + result.searchSeconds() + result.frameSeconds();
        costs.add(
                result.backend(),
                trial.scene(),
                trial.threads(),
                trial.radios(),
                toMillis * result.channelizeSeconds(),
                toMillis * result.searchSeconds(),
                toMillis * result.frameSeconds(),
                toMillis * Math.max(0, result.wallSeconds() - staged),
                result.allocatedBytes() / result.blocks(),
                result.residentMegabytes());
        return channels;
    }

    /** Runs trials in turns, and returns the results of those that neither failed nor gave wrong packets. */
    private Map<Trial, Trial.Result> run(List<Trial> trials) throws IOException, InterruptedException {
        trials.forEach(trial -> report.note("running " + trial.label()));
        List<TrialProcess> processes = TrialProcess.runAll(trials);
        Map<Trial, Trial.Result> results = new LinkedHashMap<>();
        for (int i = 0; i < trials.size(); i++) {
            try {
                results.put(trials.get(i), requireRight(processes.get(i).result()));
            } catch (IllegalStateException e) {
                options.failed(report, trials.get(i).label(), String.valueOf(e.getMessage()));
            }
        }
        return results;
    }

    private static Trial.Result requireRight(Trial.Result result) {
        if (result.falsePackets() > 0 || result.received() < MIN_RECEIVED * result.sent()) {
            throw new IllegalStateException(result.received() + " of " + result.sent() + " frames received, and "
                    + result.falsePackets() + " false packets");
        }
        return result;
    }
}

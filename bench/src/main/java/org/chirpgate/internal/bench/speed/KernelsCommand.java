package org.chirpgate.internal.bench.speed;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.chirpgate.internal.bench.report.Curve;
import org.chirpgate.internal.bench.report.Figure;
import org.chirpgate.internal.bench.report.Figure.Axis;
import org.chirpgate.internal.bench.report.Machine;
import org.chirpgate.internal.bench.report.Report;
import org.chirpgate.internal.bench.report.Table;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.kernels.cpu.CpuBackend;
import org.chirpgate.internal.region.ChannelSyntax;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench kernels}. */
@Command(name = "kernels", description = "Time the kernels of every back end and device, and FFTW beside them.")
public final class KernelsCommand implements Callable<Integer> {
    private static final Axis SF = new Axis("sf", "Spreading factor", false);

    private static final List<Integer> BATCH_BLOCKS = List.of(BankPlan.MAX_BATCH_BLOCKS, 4);

    @Mixin
    private final Report report = new Report();

    @Mixin
    private final SpeedOptions options = new SpeedOptions();

    @Option(names = "--sf", paramLabel = "LIST", description = "Spreading factors. Default: 7-12, or 7,12 if quick.")
    private @Nullable String sf;

    @Option(names = "--threads", paramLabel = "N", description = "Threads of the CPU back ends. Default: 1.")
    private @Nullable Integer threads;

    private final TransformResults transforms = new TransformResults();
    private final Table ingests = new Table(
            "backend", "device", "sf", "batch_blocks", "radio_msamples_per_s", "plus_minus", "searched_msamples_per_s");
    private final List<Curve> ingestCurves = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        List<Integer> factors = List.copyOf(
                new TreeSet<>(ChannelSyntax.spreadingFactors(sf != null ? sf : report.quick() ? "7,12" : "7-12")));
        int workers = report.count("--threads", threads, 1, 1, Workers.MAX_THREADS);
        List<Backend> backends = options.backends(report);
        report.open();
        if (Fftw.version().isEmpty()) {
            report.note("leaving out FFTW: install libfftw3-single3 to compare with it");
        }
        for (int factor : factors) {
            timeTransforms(backends, factor);
        }
        for (Backend backend : backends) {
            for (Backend.Device device : backend.devices()) {
                timeIngest(backend, device, factors, workers);
            }
        }
        publish(backends, workers);
        options.requireNoFailure();
        return 0;
    }

    private void timeTransforms(List<Backend> backends, int factor) {
        List<String> names = backends.stream()
                .filter(CpuBackend.class::isInstance)
                .map(Backend::name)
                .toList();
        if (names.isEmpty()) {
            return;
        }
        List<Contender> contenders = Contender.all(names, factor);
        Map<String, Object> parameters = Map.of(
                "backends", String.join(TransformBenchmark.SEPARATOR, names), "sf", factor, "seed", report.seed());
        String run = "dechirp, FFT and argmax at SF" + factor;
        report.note("timing " + run);
        Jmh jmh = new Jmh(report.quick());
        attempt(
                        run,
                        () -> jmh.inTurns(
                                TransformBenchmark.class, "demodulate", parameters, Symbols.SAMPLES, contenders.size()))
                .ifPresent(speeds -> transforms.add(factor, contenders, speeds));
    }

    private void timeIngest(Backend backend, Backend.Device device, List<Integer> factors, int workers) {
        List<List<Integer>> searches =
                new ArrayList<>(factors.stream().map(List::of).toList());
        if (factors.size() > 1) {
            searches.add(factors);
        }
        String name = backend.name() + " on " + device.name();
        int colour = ingestCurves.isEmpty() ? 0 : ingestCurves.getLast().colour() + 1;
        for (int blocks : BATCH_BLOCKS.subList(0, report.quick() ? 1 : BATCH_BLOCKS.size())) {
            List<Curve.Point> points = new ArrayList<>();
            for (List<Integer> search : searches) {
                String label = ChannelSyntax.format(search);
                BankPlan bank = IngestBenchmark.bank(search);
                Map<String, Object> parameters = Map.of(
                        "backend",
                        backend.name(),
                        "device",
                        device.index(),
                        "sf",
                        label,
                        "blocks",
                        blocks,
                        "threads",
                        workers,
                        "seed",
                        report.seed());
                double searchedPerSample = bank.hopChips(bank.channels().getFirst())
                        / bank.hopSamples()
                        * IngestBenchmark.CHANNELS
                        * search.size();
                String run = name + " at SF" + label + ", " + blocks + " blocks";
                attempt(
                                run,
                                () -> new Jmh(report.quick())
                                        .megasamples(
                                                IngestBenchmark.class,
                                                "ingest",
                                                parameters,
                                                blocks * bank.hopSamples()))
                        .ifPresent(speed -> {
                            report.note(run + ": " + speed.text(1) + " Msamples/s");
                            double mean = speed.value();
                            ingests.add(
                                    backend.name(),
                                    device.name(),
                                    label,
                                    blocks,
                                    mean,
                                    speed.high() - mean,
                                    mean * searchedPerSample);
                            if (search.size() == 1) {
                                points.add(new Curve.Point(search.getFirst(), speed));
                            }
                        });
            }
            Curve.Style style = blocks == BankPlan.MAX_BATCH_BLOCKS ? Curve.Style.SOLID : Curve.Style.DASHED;
            ingestCurves.add(
                    new Curve(name + " [" + device.index() + "], " + blocks + " blocks", colour, style, points));
        }
    }

    private <T> Optional<T> attempt(String run, Supplier<T> measurement) {
        try {
            return Optional.of(measurement.get());
        } catch (IllegalStateException e) {
            options.failed(report, run, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private void publish(List<Backend> backends, int workers) throws IOException {
        Machine machine = Machine.here();
        Table devices = SpeedOptions.devices(backends);
        Fftw.version().ifPresent(version -> devices.add("FFTW", "CPU", version));
        report.print(machine.summary() + " " + String.join(" ", machine.flags()), devices);
        report.print("Dechirp, FFT and argmax on one thread", transforms.speeds());
        report.print("vector against FFTW's best batch", transforms.ratios());
        String ingest = "Samples to peaks: 8 channels from 2 MS/s, transfers included, --threads " + workers;
        report.print(ingest, ingests);
        report.json(
                "kernels",
                machine,
                Map.of(
                        "devices",
                        devices,
                        "transform",
                        transforms.speeds(),
                        "against_fftw",
                        transforms.ratios(),
                        "ingest",
                        ingests));
        List<Curve> curves = transforms.curves();
        Axis speed = new Axis("msamples_per_s", "Msamples/s", false);
        if (!curves.isEmpty()) {
            Figure figure = new Figure("Dechirp, FFT and argmax on one thread", SF, speed, curves);
            report.plot("kernels-transform", machine.summary(), figure);
        }
        report.plot("kernels-ingest", machine.summary(), new Figure(ingest, SF, speed, ingestCurves));
    }
}

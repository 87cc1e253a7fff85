package org.chirpgate.internal.bench.sensitivity;

import static org.chirpgate.internal.bench.sensitivity.SteadySenders.LOSS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.chirpgate.internal.bench.report.Curve;
import org.chirpgate.internal.bench.report.Estimate;
import org.chirpgate.internal.bench.report.Report;
import org.chirpgate.internal.bench.report.Table;
import org.chirpgate.internal.bench.sensitivity.NoisyRecording.Count;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bench recordings}. */
@Command(name = "recordings", description = "Add noise to real recordings, and measure what each technique gains.")
public final class RecordingsCommand implements Callable<Integer> {
    private static final double STEP_DB = 0.5;

    /** How far the search for the sensitivity goes from the ideal receiver's, either way. */
    private static final double REACH_DB = 10;

    @Mixin
    private final Report report = new Report();

    @Parameters(paramLabel = "MANIFEST", description = "A JSON list of recordings and their payloads.")
    private Path manifest = Path.of("");

    @Option(names = "--trials", paramLabel = "N", description = "Replays a point. Default: 300, or 50 if quick.")
    private @Nullable Integer trials;

    private final Table summary = new Table(
            "recording", "techniques", "ideal_snr_db", "snr_db", "low", "high", "cost_db", "frames", "false_packets");
    private final Table points = new Table("recording", "techniques", "snr_db", "frames", "received", "false_packets");

    @Override
    public Integer call() throws IOException {
        int replays = report.count("--trials", trials, 300, 50, 100_000);
        List<Manifest.Entry> entries = Manifest.read(manifest);
        report.open();
        for (Manifest.Entry entry : entries) {
            report.note("replaying " + entry.file());
            measure(String.valueOf(entry.file().getFileName()), new NoisyRecording(entry, report.seed()), replays);
            // After each one, so that a bad entry or an interruption costs no results.
            report.csv("recordings", points);
            report.csv("recordings-summary", summary);
        }
        report.print("SNR for 10 % loss, with its 95 % interval, and its distance from all techniques", summary);
        return 0;
    }

    private void measure(String name, NoisyRecording recording, int replays) {
        double idealDb = IdealReceiver.snrDb(recording.code(), LOSS);
        List<Variant> variants = Variant.all();
        List<NavigableMap<Double, Count>> sweeps = variants.parallelStream()
                .map(variant -> sweep(recording, variant, idealDb, replays))
                .toList();
        double withAllDb = sensitivity(sweeps.getFirst()).value();
        for (int i = 0; i < variants.size(); i++) {
            String variant = variants.get(i).name();
            NavigableMap<Double, Count> sweep = sweeps.get(i);
            sweep.forEach((snrDb, count) ->
                    points.add(name, variant, snrDb, count.sent(), count.received(), count.falsePackets()));
            Estimate snr = sensitivity(sweep);
            summary.add(
                    name,
                    variant,
                    idealDb,
                    snr.value(),
                    snr.low(),
                    snr.high(),
                    snr.value() - withAllDb,
                    sweep.values().stream().mapToInt(Count::sent).sum(),
                    sweep.values().stream().mapToInt(Count::falsePackets).sum());
        }
    }

    /** Steps down until the loss is surely over the level, and up until it is surely under. */
    private static NavigableMap<Double, Count> sweep(
            NoisyRecording recording, Variant variant, double idealDb, int replays) {
        NavigableMap<Double, Count> sweep = new TreeMap<>();
        double highestDb = Math.min(idealDb + REACH_DB, recording.cleanSnrDb());
        double startDb = Math.floor(Math.min(idealDb - 1, highestDb));
        for (double snrDb = startDb; snrDb >= idealDb - REACH_DB; snrDb -= STEP_DB) {
            Count count = recording.replay(variant.techniques(), snrDb, replays);
            sweep.put(snrDb, count);
            if (loss(count).low() > LOSS) {
                break;
            }
        }
        for (double snrDb = startDb; snrDb <= highestDb; snrDb += STEP_DB) {
            Count count = sweep.computeIfAbsent(snrDb, at -> recording.replay(variant.techniques(), at, replays));
            if (loss(count).high() < LOSS || count.received() == count.sent()) {
                break;
            }
        }
        return sweep;
    }

    private static Estimate sensitivity(NavigableMap<Double, Count> sweep) {
        return Curve.crossing(
                sweep.entrySet().stream()
                        .map(point -> new Curve.Point(point.getKey(), loss(point.getValue())))
                        .toList(),
                LOSS);
    }

    private static Estimate loss(Count count) {
        return Estimate.proportion(count.sent() - count.received(), count.sent());
    }
}

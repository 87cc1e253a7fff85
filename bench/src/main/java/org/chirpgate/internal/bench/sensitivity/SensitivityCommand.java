package org.chirpgate.internal.bench.sensitivity;

import java.io.IOException;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.chirpgate.internal.bench.report.Report;
import org.chirpgate.internal.region.ChannelSyntax;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench sensitivity}. */
@Command(
        name = "sensitivity",
        description = "Draw packet loss against SNR, the sender's speed and the number of antennas.")
public final class SensitivityCommand implements Callable<Integer> {
    /** Rayleigh fading takes a frame this far down for 3 % of the time: so fades cost frames, but far from all. */
    private static final double USUAL_MARGIN_DB = 15;

    private static final int MAX_MARGIN_DB = 60;
    private static final int MAX_FRAMES = 1_000_000;

    /** The measurements. */
    enum Part {
        STEADY,
        MOVING,
        ANTENNAS
    }

    @Mixin
    private final Report report = new Report();

    @Option(
            names = "--only",
            paramLabel = "steady|moving|antennas",
            description = "Make one of the measurements. Default: all.")
    private @Nullable Part only;

    @Option(
            names = "--sf",
            paramLabel = "LIST",
            description = "Spreading factors. Default: 5-12; moving, 7,10,12; antennas, 8.")
    private @Nullable String sf;

    @Option(names = "--cr", paramLabel = "4/N", description = "Coding rate, from 4/5 to 4/8. Default: 4/5.")
    private String codingRate = "4/5";

    @Option(
            names = "--trials",
            paramLabel = "N",
            description = "Frames a point. Default: 500; moving and antennas, 200; 30 if quick.")
    private @Nullable Integer trials;

    @Option(
            names = "--margin",
            paramLabel = "DB",
            description = "Moving senders' mean SNR over their SF's floor. Default: 15.")
    private double marginDb = USUAL_MARGIN_DB;

    @Override
    public Integer call() throws IOException {
        int rate = ChannelSyntax.codingRate(codingRate);
        SteadySenders steady = new SteadySenders(rate, report.count("--trials", trials, 500, 30, MAX_FRAMES));
        MovingSenders moving = new MovingSenders(rate, marginDb, report.count("--trials", trials, 200, 30, MAX_FRAMES));
        SeveralAntennas antennas = new SeveralAntennas(rate, report.count("--trials", trials, 200, 30, MAX_FRAMES));
        if (!(Math.abs(marginDb) <= MAX_MARGIN_DB)) {
            throw new IllegalArgumentException(
                    "--margin " + marginDb + " is out of range: give -" + MAX_MARGIN_DB + " to " + MAX_MARGIN_DB);
        }
        SortedSet<Integer> steadyFactors = factors("5-12");
        report.open();
        if (only == null || only == Part.STEADY) {
            for (int factor : steadyFactors) {
                report.note("sending at SF" + factor);
                steady.measure(factor, report.seed());
            }
            steady.write(report);
        }
        if (only == null || only == Part.MOVING) {
            for (int factor : factors("7,10,12")) {
                report.note("moving at SF" + factor);
                moving.measure(factor, report.seed());
            }
            moving.write(report);
        }
        if (only == null || only == Part.ANTENNAS) {
            for (int factor : factors("8")) {
                report.note("combining at SF" + factor);
                antennas.measure(factor, report.seed());
            }
            antennas.write(report);
        }
        return 0;
    }

    private SortedSet<Integer> factors(String otherwise) {
        return new TreeSet<>(ChannelSyntax.spreadingFactors(sf == null ? otherwise : sf));
    }
}

package org.chirpgate.internal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import org.chirpgate.internal.output.StandardOutput;
import org.chirpgate.internal.rehearsal.MemoryUse;
import org.chirpgate.internal.rehearsal.Score;
import org.chirpgate.internal.text.Decimals;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Pushes air through the whole gateway as fast as it goes, and checks packets, {@code tmst} and memory. */
@Command
final class SoakCommand implements Callable<Integer> {
    private static final int READINGS = 15;

    @Option(
            names = "--minutes",
            paramLabel = "N",
            description = "Air to play. Default: 75, since tmst wraps after 71.6.")
    double minutes = 75;

    @Mixin
    RehearsalOptions options = new RehearsalOptions();

    private final AtomicLong packets = new AtomicLong();
    private final long beganNanos = System.nanoTime();
    private int readings;
    private double airSeconds;
    private @Nullable MemoryUse first;
    private List<String> growth = List.of();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Score score =
                options.rehearsal(60 * minutes, false, null).run(uplink -> packets.incrementAndGet(), this::progress);
        double speed = airSeconds / ((System.nanoTime() - beganNanos) * 1e-9);
        StandardOutput.println(score + ", wraps: " + score.wraps() + ", " + Decimals.fixed(speed, 1)
                + " times real time, memory " + (readings < 2 ? "not judged" : growth.isEmpty() ? "flat" : "growing"));
        List<String> faults = new ArrayList<>(score.faults());
        faults.addAll(growth);
        return RehearsalOptions.verdict(faults);
    }

    /** The first reading is the baseline, and the last is held against it. */
    private void progress(double seconds) {
        airSeconds = seconds;
        if (seconds < 60 * minutes * (readings + 1) / READINGS) {
            return;
        }
        MemoryUse use = MemoryUse.now();
        if (first == null) {
            first = use;
            System.out.println("air/min  packets  live/MB  resident/MB");
        }
        readings++;
        growth = use.growthSince(first);
        System.out.printf(
                Locale.ROOT, "%7.1f %8d %8.1f %12.0f%n", seconds / 60, packets.get(), use.liveMb(), use.residentMb());
        System.out.flush();
    }
}

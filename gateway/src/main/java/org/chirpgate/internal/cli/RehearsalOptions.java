package org.chirpgate.internal.cli;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.rehearsal.Join;
import org.chirpgate.internal.rehearsal.Rehearsal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code demo} and {@code soak} share. */
final class RehearsalOptions {
    private static final double MAX_SECONDS = 366 * 86_400;

    @Option(names = "--http", paramLabel = "[HOST:]PORT", description = "Serve the status page while it runs.")
    @Nullable
    String http;

    @Option(names = "--backend", paramLabel = "NAME", description = "As for run. Default: auto.")
    String backend = "auto";

    @Option(
            names = "--device",
            paramLabel = "N",
            split = ",",
            description = "As for run. Default: the back end's GPUs.")
    List<Integer> devices = new ArrayList<>();

    @Option(names = "--threads", paramLabel = "N", description = "As for run. Default: one for each core.")
    int threads = Runtime.getRuntime().availableProcessors();

    Rehearsal rehearsal(double airSeconds, boolean realTime, @Nullable Join join) {
        if (!(airSeconds > 0 && airSeconds <= MAX_SECONDS)) {
            throw new IllegalArgumentException("that length is not usable: give one above 0 and up to a year");
        }
        return new Rehearsal(airSeconds, realTime, new BackendChoice(backend, devices), threads, http, join);
    }

    /** Returns the exit code of a run without faults, and throws for any other. */
    static int verdict(List<String> faults) {
        if (!faults.isEmpty()) {
            throw new IllegalStateException(String.join("; ", faults));
        }
        return 0;
    }
}

package org.chirpgate.internal.bench.speed;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.bench.report.Report;
import org.chirpgate.internal.bench.report.Table;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.Backends;
import picocli.CommandLine.Option;

/** Which back ends to time, and which runs failed. One that fails does not cost the results of the others. */
final class SpeedOptions {
    @Option(
            names = "--backend",
            paramLabel = "NAME",
            description = "A back end to time. May be repeated. Default: all that can run here.")
    private List<String> names = new ArrayList<>();

    private final List<String> failures = new ArrayList<>();

    /** Returns the back ends. One that was named must be able to run. */
    List<Backend> backends(Report report) {
        List<Backend> usable = new ArrayList<>();
        List<Backend> wanted = names.isEmpty()
                ? Backends.all()
                : names.stream()
                        .map(name -> name.equals(Backends.AUTO) ? Backends.automatic() : name)
                        .distinct()
                        .map(Backends::named)
                        .toList();
        for (Backend backend : wanted) {
            try {
                backend.devices();
                usable.add(backend);
            } catch (BackendException e) {
                if (!names.isEmpty()) {
                    throw e;
                }
                report.note("leaving out " + backend.name() + ": " + e.getMessage());
            }
        }
        return usable;
    }

    /** Returns a table that names the hardware. */
    static Table devices(List<Backend> backends) {
        Table table = new Table("backend", "device", "details");
        for (Backend backend : backends) {
            backend.devices().forEach(device -> table.add(backend.name(), device.name(), device.details()));
        }
        return table;
    }

    void failed(Report report, String run, String reason) {
        failures.add(run);
        report.note(run + " failed: " + reason);
    }

    void requireNoFailure() {
        if (!failures.isEmpty()) {
            throw new IllegalStateException(failures.size()
                    + " runs failed and are not in the results, the first being " + failures.getFirst());
        }
    }
}

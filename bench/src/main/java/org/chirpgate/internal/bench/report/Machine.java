package org.chirpgate.internal.bench.report;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What a benchmark ran on.
 *
 * @param flags the JVM's tuning flags; other arguments may hold paths and secrets, and reports get published
 */
public record Machine(String cpu, int cores, String system, String java, List<String> flags) {
    private static final Pattern TUNING_FLAG = Pattern.compile("-X(X:[+-]?\\w+(=[\\w.]+)?|m\\w+)");

    public static Machine here() {
        String architecture = System.getProperty("os.arch");
        String cpu = field("/proc/cpuinfo", "model name").orElse(architecture)
                + field("/proc/cpuinfo", "cpu family")
                        .map(family -> " (family " + family + ")")
                        .orElse("");
        return new Machine(
                cpu,
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("os.name") + " " + architecture,
                System.getProperty("java.vendor") + " " + Runtime.version(),
                ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                        .filter(flag -> TUNING_FLAG.matcher(flag).matches())
                        .toList());
    }

    /** Returns the most memory that this process has had resident, or NaN where the system does not say. */
    public static double peakResidentMegabytes() {
        return field("/proc/self/status", "VmHWM")
                .map(text -> Double.parseDouble(text.replace("kB", "")) * 1024 / 1e6)
                .orElse(Double.NaN);
    }

    /** Returns one line for a heading. */
    public String summary() {
        return cpu + ", " + cores + " cores, " + system + ", " + java;
    }

    private static Optional<String> field(String file, String name) {
        try {
            return Files.readAllLines(Path.of(file)).stream()
                    .filter(line -> line.startsWith(name))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst();
        } catch (IOException notLinux) {
            return Optional.empty();
        }
    }
}

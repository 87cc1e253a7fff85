package org.chirpgate.internal.kernels;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.slf4j.Logger;

/** Opens the front end on whichever of the CPU and its rivals is fastest on a plan. */
final class AutoBackend {
    /**
     * A rival must take less than this share of the CPU's time. Timings differ by a tenth or more from run to run, and
     * for a smaller gain a device is not worth its slower start and its driver's faults.
     */
    private static final double WINNING_SHARE = 0.8;

    private record Timing(Placement placement, long nanos, boolean remembered) {
        String text() {
            return String.format(
                    Locale.ROOT, "%.1f ms with %s%s", nanos / 1e6, placement.label(), remembered ? ", remembered" : "");
        }
    }

    private final Placement cpu;
    private final List<Placement> rivals;
    private final ToLongFunction<Placement> timer;
    private final TimingCache cache;
    private final Logger log;

    /**
     * Prepares to choose.
     *
     * @param timer measures the nanoseconds that a second of air takes
     */
    AutoBackend(Placement cpu, List<Placement> rivals, ToLongFunction<Placement> timer, TimingCache cache, Logger log) {
        this.cpu = cpu;
        this.rivals = rivals;
        this.timer = timer;
        this.cache = cache;
        this.log = log;
    }

    FrontEnd open(List<BankPlan> banks, Workers workers) {
        List<Timing> timings = new ArrayList<>();
        for (Placement rival : rivals) {
            try {
                timings.add(time(rival, banks, workers));
            } catch (BackendException e) {
                // Not remembered: the device may only be busy, or its driver may be mended.
                leaveOut(rival, e);
            }
        }
        if (timings.isEmpty()) {
            return cpu.open(banks, workers);
        }
        Timing onCpu = time(cpu, banks, workers);
        timings.add(onCpu);
        timings.sort(Comparator.comparingLong(Timing::nanos));
        log.info("a second of air takes {}", timings.stream().map(Timing::text).collect(Collectors.joining("; ")));
        for (Timing timing : timings) {
            if (timing.nanos() < WINNING_SHARE * onCpu.nanos()) {
                try {
                    FrontEnd opened = timing.placement().open(banks, workers);
                    log.info(
                            "auto picks {}, the fastest that works",
                            timing.placement().label());
                    return opened;
                } catch (BackendException e) {
                    leaveOut(timing.placement(), e);
                }
            }
        }
        log.info(
                "auto picks {}, as no device that works saves {} % of its time",
                cpu.label(), Math.round(100 * (1 - WINNING_SHARE)));
        return cpu.open(banks, workers);
    }

    private void leaveOut(Placement rival, BackendException failure) {
        log.warn("{}; going on without {}", failure.getMessage(), rival.label());
    }

    private Timing time(Placement placement, List<BankPlan> banks, Workers workers) {
        String key = key(placement, banks, workers.threads());
        OptionalLong known = cache.get(key);
        if (known.isPresent()) {
            return new Timing(placement, known.getAsLong(), true);
        }
        log.info("timing {} on these channels", placement.label());
        long nanos = timer.applyAsLong(placement);
        cache.put(key, nanos);
        return new Timing(placement, nanos, false);
    }

    /** All that a time depends on. Of the channels' places only their span counts, so a retune seldom needs a new one. */
    private String key(Placement placement, List<BankPlan> banks, int threads) {
        List<Object> parts = new ArrayList<>(List.of(
                version(),
                Runtime.version(),
                cpu.devices(),
                threads,
                placement.backend().name(),
                placement.devices()));
        for (BankPlan bank : banks) {
            parts.add(List.of(bank.rateHz(), bank.encoding(), bank.bins()));
            bank.channels().forEach(channel -> parts.add(List.of(channel.bandwidthHz(), channel.spreadingFactors())));
        }
        return parts.toString();
    }

    private static String version() {
        Properties build = new Properties();
        try (InputStream in = AutoBackend.class.getResourceAsStream(
                "/META-INF/maven/org.chirpgate/chirpgate-kernels/pom.properties")) {
            if (in != null) {
                build.load(in);
            }
            return build.getProperty("version", "not packaged");
        } catch (IOException e) {
            return "not readable";
        }
    }
}

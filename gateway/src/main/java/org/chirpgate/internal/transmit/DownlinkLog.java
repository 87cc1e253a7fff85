package org.chirpgate.internal.transmit;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.transmit.TransmitStatus.Margins;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts every downlink, keeps the latest, and logs those that were not sent. For one thread at a time. */
final class DownlinkLog {
    static final int RECENT = 50;
    private static final Logger LOG = LoggerFactory.getLogger(DownlinkLog.class);

    /** Each result is logged at most this often, as a radio's faults are. */
    private static final long QUIET_NANOS = 10_000_000_000L;

    private final Map<Result, Long> results = new EnumMap<>(Result.class);
    private final Map<Result, Long> loggedNanos = new EnumMap<>(Result.class);
    private final Deque<DownlinkReport> recent = new ArrayDeque<>();
    private final long[] marginCounts = new long[Margins.BOUNDS_SECONDS.size()];
    private double marginSumSeconds;

    DownlinkLog() {
        for (Result result : Result.values()) {
            results.put(result, 0L);
        }
    }

    void add(DownlinkReport report, long hostNanos) {
        long count = results.merge(report.result(), 1L, Long::sum);
        if (recent.size() == RECENT) {
            recent.removeLast();
        }
        recent.addFirst(report);
        if (!Double.isNaN(report.marginSeconds())) {
            int bucket = 0;
            while (report.marginSeconds() > Margins.BOUNDS_SECONDS.get(bucket)) {
                bucket++;
            }
            marginCounts[bucket]++;
            // Prometheus needs a sum that never falls.
            marginSumSeconds += Math.max(0, report.marginSeconds());
        }
        Long last = loggedNanos.get(report.result());
        if (report.result() != Result.SENT && (last == null || hostNanos - last >= QUIET_NANOS)) {
            loggedNanos.put(report.result(), hostNanos);
            LOG.warn(
                    "server {}: a downlink on {}Hz at {} {} ({}: {} so far)",
                    report.server(),
                    Hertz.format((double) report.downlink().frequencyHz()),
                    report.downlink().modulation().dataRate(),
                    report.result().explanation(),
                    report.result().label(),
                    count);
        }
    }

    Map<Result, Long> results() {
        return new EnumMap<>(results);
    }

    Margins margins() {
        return new Margins(Arrays.stream(marginCounts).boxed().toList(), marginSumSeconds);
    }

    List<DownlinkReport> recent() {
        return List.copyOf(recent);
    }
}

package org.chirpgate.internal.server;

import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;

/** Logs what a forwarder has dropped or refused since the last look: at once the first time, then at a slow pace. */
final class LossLog {
    private static final long QUIET_NANOS = 30_000_000_000L;

    private record Mark(long count, long nanos) {}

    private final Logger log;
    private final String refused;
    private final Map<String, Mark> marks = new HashMap<>();

    LossLog(Logger log, boolean transmits) {
        refused = transmits ? "downlinks refused" : "downlinks refused, as this gateway only receives";
        this.log = log;
    }

    /** Logs each count that has grown; with {@code last}, however recently it was logged. */
    synchronized void report(ServerStatus status, long nowNanos, boolean last) {
        Map.of(
                        "uplinks not acknowledged",
                        status.unacknowledged(),
                        "uplinks dropped after waiting for the server",
                        status.expired(),
                        "uplinks dropped from a full queue",
                        status.overflowed(),
                        "uplinks that its protocol or filters exclude",
                        status.unsuitable(),
                        refused,
                        status.downlinksRefused(),
                        "malformed messages skipped",
                        status.malformed())
                .forEach((what, count) -> {
                    Mark mark = marks.getOrDefault(what, new Mark(0, nowNanos - QUIET_NANOS));
                    if (count > mark.count() && (last || nowNanos - mark.nanos() >= QUIET_NANOS)) {
                        log.warn("server {}: {}: {} so far", status.address(), what, count);
                        marks.put(what, new Mark(count, nowNanos));
                    }
                });
    }
}

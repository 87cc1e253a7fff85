package org.chirpgate.internal.server;

import java.util.concurrent.atomic.AtomicLong;
import org.chirpgate.FskStatistics;
import org.chirpgate.Statistics;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.Result;

/** The counts that a server has not had yet. Servers add up the messages, so what one fails to deliver is put back. */
public final class IntervalCounts {
    /** What happened in one interval. */
    public record Snapshot(
            long received, long good, long sent, long downlinks, long emitted, double acknowledgedPercent) {
        public static final Snapshot NONE = new Snapshot(0, 0, 0, 0, 0, 0);

        /** Adds the counts of another, and keeps this one's share of acknowledgements. */
        public Snapshot plus(Snapshot other) {
            return new Snapshot(
                    received + other.received,
                    good + other.good,
                    sent + other.sent,
                    downlinks + other.downlinks,
                    emitted + other.emitted,
                    acknowledgedPercent);
        }
    }

    private final Forwarder.Host host;
    private final AtomicLong emitted = new AtomicLong();
    private long goodBefore;
    private long badBefore;
    private long sent;
    private long downlinks;
    private long requests;
    private long acknowledgements;
    private Snapshot undelivered = Snapshot.NONE;

    public IntervalCounts(Forwarder.Host host) {
        this.host = host;
    }

    public void request() {
        requests++;
    }

    /** Counts uplinks that have gone out for the last time. */
    public void sent(int uplinks) {
        sent += uplinks;
    }

    /** Adds an interval that did not reach the server to the present one. */
    public void putBack(Snapshot interval) {
        undelivered = undelivered.plus(interval);
    }

    public void acknowledgement() {
        acknowledgements++;
    }

    public void downlink() {
        downlinks++;
    }

    /** Counts a downlink if it went on the air. Unlike the other methods, this is safe on any thread. */
    public void ended(DownlinkReport report) {
        if (report.result() == Result.SENT) {
            emitted.incrementAndGet();
        }
    }

    /** Ends the interval. */
    public Snapshot next() {
        Statistics now = host.statistics();
        FskStatistics fsk = host.fskStatistics();
        long goodNow = now.goodPackets() + fsk.goodPackets();
        long badNow = now.badPackets() + fsk.badPackets();
        // Unsigned on the wire, so a receiver that restarted its counts must not make them negative.
        long good = Math.max(0, goodNow - goodBefore);
        long bad = Math.max(0, badNow - badBefore);
        double percent = requests == 0 ? 0 : Math.min(1000, 1000 * acknowledgements / requests) / 10.0;
        Snapshot report =
                new Snapshot(good + bad, good, sent, downlinks, emitted.getAndSet(0), percent).plus(undelivered);
        undelivered = Snapshot.NONE;
        goodBefore = goodNow;
        badBefore = badNow;
        sent = 0;
        downlinks = 0;
        requests = 0;
        acknowledgements = 0;
        return report;
    }
}

package org.chirpgate.internal.server;

import java.util.concurrent.atomic.AtomicLong;
import org.chirpgate.FskStatistics;
import org.chirpgate.Statistics;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.Result;

/** The counts since the last statistics message, which is how servers want them. */
public final class IntervalCounts {
    /** What happened in one interval. */
    public record Snapshot(
            long received, long good, long sent, long downlinks, long emitted, double acknowledgedPercent) {}

    private final Forwarder.Host host;
    private final AtomicLong emitted = new AtomicLong();
    private long goodBefore;
    private long badBefore;
    private long sent;
    private long downlinks;
    private long requests;
    private long acknowledgements;

    public IntervalCounts(Forwarder.Host host) {
        this.host = host;
    }

    public void request(int uplinks) {
        requests++;
        sent += uplinks;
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
        Snapshot report = new Snapshot(good + bad, good, sent, downlinks, emitted.getAndSet(0), percent);
        goodBefore = goodNow;
        badBefore = badNow;
        sent = 0;
        downlinks = 0;
        requests = 0;
        acknowledgements = 0;
        return report;
    }
}

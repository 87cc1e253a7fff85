package org.chirpgate.internal.server;

import org.chirpgate.Statistics;

/** The counts since the last statistics message, which is how servers want them. */
public final class IntervalCounts {
    /** What happened in one interval. */
    public record Snapshot(long received, long good, long sent, long downlinks, double acknowledgedPercent) {}

    private final Forwarder.Host host;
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

    /** Ends the interval. */
    public Snapshot next() {
        Statistics now = host.statistics();
        // Unsigned on the wire, so a receiver that restarted its counts must not make them negative.
        long good = Math.max(0, now.goodPackets() - goodBefore);
        long bad = Math.max(0, now.badPackets() - badBefore);
        double percent = requests == 0 ? 0 : Math.min(1000, 1000 * acknowledgements / requests) / 10.0;
        Snapshot report = new Snapshot(good + bad, good, sent, downlinks, percent);
        goodBefore = now.goodPackets();
        badBefore = now.badPackets();
        sent = 0;
        downlinks = 0;
        requests = 0;
        acknowledgements = 0;
        return report;
    }
}

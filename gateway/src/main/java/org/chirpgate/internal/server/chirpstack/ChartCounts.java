package org.chirpgate.internal.server.chirpstack;

import com.google.protobuf.ByteString;
import java.util.LinkedHashMap;
import java.util.Map;
import org.chirpgate.AnyPacket;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.Result;

/**
 * The counts by frequency, modulation and status, from which ChirpStack draws a gateway's charts. They run from one
 * statistics message to the next. Safe on any thread.
 */
final class ChartCounts {
    // The fields of GatewayStats.
    private static final int TX_PER_FREQUENCY = 12;
    private static final int RX_PER_FREQUENCY = 13;
    private static final int TX_PER_MODULATION = 14;
    private static final int RX_PER_MODULATION = 15;
    private static final int TX_PER_STATUS = 16;

    /** One bar of a chart. On the wire every kind is its key as field 1, and then its count as field 2. */
    record Bar(int field, ByteString key) {}

    private final Map<Bar, Long> counts = new LinkedHashMap<>();

    void uplink(AnyPacket packet) {
        add(RX_PER_FREQUENCY, new Protobuf().integer(1, packet.channel().freqHz()));
        add(RX_PER_MODULATION, new Protobuf().message(1, ChirpStackMessages.modulation(packet)));
    }

    /** Counts a downlink if it went on the air. */
    void ended(DownlinkReport report) {
        if (report.result() == Result.SENT) {
            add(TX_PER_FREQUENCY, new Protobuf().integer(1, report.downlink().frequencyHz()));
            add(TX_PER_MODULATION, new Protobuf().message(1, ChirpStackMessages.modulation(report.downlink())));
        }
    }

    /** Counts the answer to a request to transmit. */
    void answered(DownlinkFrame.Status status) {
        add(TX_PER_STATUS, new Protobuf().text(1, status.name()));
    }

    private synchronized void add(int field, Protobuf key) {
        counts.merge(new Bar(field, ByteString.copyFrom(key.toBytes())), 1L, Long::sum);
    }

    /** Ends the interval. */
    synchronized Map<Bar, Long> next() {
        Map<Bar, Long> interval = new LinkedHashMap<>(counts);
        counts.clear();
        return interval;
    }

    /** Adds an interval that did not reach the server to the present one. */
    synchronized void putBack(Map<Bar, Long> interval) {
        interval.forEach((bar, count) -> counts.merge(bar, count, Long::sum));
    }

    /** Adds an interval's fields to a GatewayStats. */
    static void write(Map<Bar, Long> interval, Protobuf stats) {
        interval.forEach((bar, count) -> {
            ByteString value =
                    ByteString.copyFrom(new Protobuf().integer(2, count).toBytes());
            stats.bytes(bar.field(), bar.key().concat(value).toByteArray());
        });
    }
}

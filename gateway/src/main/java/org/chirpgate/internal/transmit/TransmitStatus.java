package org.chirpgate.internal.transmit;

import java.util.List;
import java.util.Map;
import org.chirpgate.internal.region.TransmitRules.Band;

/**
 * The downlink side of a gateway at one moment. Counts run from its start.
 *
 * @param region whose rules hold, or empty while no channels tell
 * @param queued downlinks accepted and not yet handed to a transmitter
 * @param results downlinks by how they ended, with every result as a key
 * @param recent the newest first
 */
public record TransmitStatus(
        List<TransmitterState> transmitters,
        String region,
        int queued,
        List<BandUse> bands,
        Map<Result, Long> results,
        Margins margins,
        List<DownlinkReport> recent) {

    /** The problem is empty while it can send. */
    public record TransmitterState(String name, String problem) {}

    /**
     * A band's time on air in the last hour, with what is queued.
     *
     * @param share of what its duty cycle allows
     */
    public record BandUse(Band band, double seconds, double share) {}

    /**
     * The timing margins of the downlinks that named a time.
     *
     * @param counts for each of {@link #BOUNDS_SECONDS}, those above the bound before it and up to this one
     */
    public record Margins(List<Long> counts, double sumSeconds) {
        /** Fine below the 0.7 s that RX1 has with ChirpStack's defaults, and coarse up to a join's 5 s. */
        public static final List<Double> BOUNDS_SECONDS =
                List.of(0.0, 0.05, 0.1, 0.2, 0.4, 0.6, 1.0, 2.0, 5.0, Double.POSITIVE_INFINITY);
    }
}

package org.chirpgate.internal.transmit;

import java.time.Instant;

/**
 * What became of one downlink.
 *
 * @param startMicros when it began or would have begun, on the gateway's clock
 * @param powerDbm EIRP as sent, or NaN if it was refused
 * @param marginSeconds how much later it could have come and still been on time; NaN if it named no time
 * @param dutyCycleUsed the share of its band's allowance for the hour that is now spent, from 0 to 1
 * @param time the wall time of this report, which for a sent downlink is that of its end
 */
public record DownlinkReport(
        String server,
        Downlink downlink,
        Result result,
        long startMicros,
        double powerDbm,
        double marginSeconds,
        double dutyCycleUsed,
        Instant time) {}

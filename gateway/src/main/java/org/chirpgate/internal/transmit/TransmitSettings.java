package org.chirpgate.internal.transmit;

import java.util.List;
import org.chirpgate.internal.region.TransmitRules;
import org.chirpgate.internal.region.TransmitRules.Band;
import org.chirpgate.internal.region.TransmitRules.Listening;
import org.jspecify.annotations.Nullable;

/**
 * What the operator says about transmitting. What is not said is null, and left to the region.
 *
 * @param region whose rules hold, in place of those that the channels suggest
 * @param powerOffsetDb the calibration: added to a burst's level, whose top is 0 dB, it gives EIRP in dBm
 * @param maxPowerDbm a cap below the region's
 * @param dutyCycle a share of the hour for every band
 * @param dwellSeconds infinity for no limit
 * @param listenThresholdDbm infinity for no listen-before-talk
 */
public record TransmitSettings(
        @Nullable TransmitRules region,
        @Nullable Double powerOffsetDb,
        @Nullable Double maxPowerDbm,
        @Nullable Double dutyCycle,
        @Nullable Double dwellSeconds,
        @Nullable Double listenThresholdDbm) {

    public static final TransmitSettings NONE = new TransmitSettings(null, null, null, null, null, null);

    /** Servers ask for this or more unless told otherwise, so a radio without a calibration sends at full level. */
    private static final double UNCALIBRATED_DBM = 14;

    /** Returns the EIRP of a burst at full level. */
    double fullLevelDbm() {
        return powerOffsetDb == null ? UNCALIBRATED_DBM : powerOffsetDb;
    }

    /** Returns a region's rules with the operator's changes, and with no power above what the radio has. */
    public TransmitRules over(TransmitRules rules) {
        double capDbm = Math.min(fullLevelDbm(), maxPowerDbm == null ? Double.POSITIVE_INFINITY : maxPowerDbm);
        List<Band> bands = rules.bands().stream()
                .map(band -> new Band(
                        band.span(),
                        dutyCycle == null ? band.dutyCycle() : dutyCycle,
                        Math.min(band.maxPowerDbm(), capDbm)))
                .toList();
        Listening listening = rules.listening();
        if (listenThresholdDbm != null) {
            listening = listenThresholdDbm.isInfinite() ? null : new Listening(listenThresholdDbm);
        }
        return new TransmitRules(
                rules.region(), bands, dwellSeconds == null ? rules.dwellSeconds() : dwellSeconds, listening);
    }
}

package org.chirpgate.internal.bench.paper;

import org.chirpgate.internal.lora.sync.Estimators;

/**
 * What a receiver believes when the preamble ends.
 *
 * @param tracking whether it goes on estimating the fractional STO from each payload symbol
 */
record SyncEstimate(double cfoBins, int integerSto, double fractionalSto, boolean tracking) {
    /** Returns the integer offsets that an upchirp's and a downchirp's peak imply, with no fractional STO yet. */
    static SyncEstimate of(int upPeak, int downPeak, double fractionalCfo, int chips) {
        // The paper divides as integers. Where the sum is odd, the two offsets are then wrong by opposite halves.
        int integerCfo = (int) Estimators.integerCfo(upPeak, downPeak, chips);
        return new SyncEstimate(integerCfo + fractionalCfo, Estimators.integerSto(upPeak, integerCfo, chips), 0, false);
    }

    SyncEstimate withFractionalSto(double fraction, boolean tracked) {
        return new SyncEstimate(cfoBins, integerSto, fraction, tracked);
    }
}

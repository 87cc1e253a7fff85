package org.chirpgate.internal.radio.tx;

import java.util.OptionalLong;
import org.chirpgate.internal.radio.SampleClock;
import org.chirpgate.internal.radio.Tuning;

/** One epoch of the receiving radio, in seconds from its first sample. */
record RadioTime(SampleClock clock, long epoch, Tuning tuning) {
    /** Returns the time at the antenna, which is never ahead of the truth. */
    double present(SampleClock.Reading reading) {
        return reading.present() / tuning.rateHz();
    }

    double arrived(SampleClock.Reading reading) {
        return reading.arrived() / tuning.rateHz();
    }

    /** Returns the radio's own clock at a time, if it tells one. */
    OptionalLong hardwareNanos(double seconds) {
        long sample = Math.round(seconds * tuning.rateHz());
        return clock.hardwareNanos(epoch, sample);
    }

    /** Rounds a time to a sample's. */
    double onGrid(double seconds) {
        return Math.round(seconds * tuning.rateHz()) / tuning.rateHz();
    }
}

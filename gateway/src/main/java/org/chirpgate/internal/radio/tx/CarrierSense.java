package org.chirpgate.internal.radio.tx;

import java.util.OptionalDouble;
import org.chirpgate.internal.radio.SampleClock;
import org.chirpgate.internal.radio.SampleHistory;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.region.Span;

/** The listening of listen-before-talk. */
final class CarrierSense {
    /** About the shortest listening time that a regional plan asks for. */
    private static final double AVERAGE_SECONDS = 0.0001;

    /** Samples that are older say little about now. It is above the 65 ms of the largest usual buffer. */
    private static final double STALE_SECONDS = 0.1;

    private CarrierSense() {}

    /** Returns the highest short average in a band over the last samples, or nothing if they cannot tell it. */
    static OptionalDouble powerDbfs(SampleClock clock, SampleHistory history, Span band, double seconds) {
        SampleClock.Reading now = clock.read();
        Tuning tuning = now.tuning();
        if (tuning == null
                || now.present() - now.arrived() > STALE_SECONDS * tuning.rateHz()
                || Math.abs(band.middleHz() - tuning.centerHz()) + band.widthHz() / 2 > tuning.rateHz() / 2) {
            return OptionalDouble.empty();
        }
        BandPower meter =
                new BandPower(history, new RadioTime(clock, now.epoch(), tuning), band.middleHz(), band.widthHz());
        int average = (int) Math.ceil(AVERAGE_SECONDS / meter.stepSeconds());
        float[] powers = new float[Math.max(average, (int) Math.ceil(seconds / meter.stepSeconds()))];
        if (!meter.measure(meter.endStep(now.arrived()) - powers.length, powers.length, powers)) {
            return OptionalDouble.empty();
        }
        double sum = 0;
        double highest = 0;
        for (int i = 0; i < powers.length; i++) {
            sum += powers[i] - (i < average ? 0 : (double) powers[i - average]);
            highest = Math.max(highest, sum);
        }
        return OptionalDouble.of(10 * Math.log10(highest / average));
    }
}

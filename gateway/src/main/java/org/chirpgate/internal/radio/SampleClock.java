package org.chirpgate.internal.radio;

import java.util.OptionalLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A radio's time as the count of its samples, lost and shed ones included. A break of unknown length starts a new epoch,
 * which counts from 0. Safe on any thread.
 */
public final class SampleClock {
    /** Long enough for some read to be prompt, and short enough that 100 ppm of drift is only 0.2 ms in two. */
    private static final double WINDOW_SECONDS = 1;

    /** Several times the 65 ms for which the largest usual buffer holds samples back. */
    private static final double STALL_SECONDS = 0.5;

    /**
     * The clock at one moment.
     *
     * @param tuning null while it is not known
     * @param arrived the count of the samples that have arrived
     * @param present the count at the antenna, by the host's clock and the promptest recent read; it is never too high
     * @param flowing whether samples have arrived lately
     */
    public record Reading(long epoch, @Nullable Tuning tuning, long arrived, long present, boolean flowing) {}

    private final LongSupplier hostNanos;
    private @Nullable Tuning tuning;
    private long epoch;
    private long arrived;
    private double arrivalSeconds = Double.NEGATIVE_INFINITY;

    // The most that the count has led the host's clock in this window and the one before, in seconds.
    private double lead = Double.NEGATIVE_INFINITY;
    private double earlierLead = Double.NEGATIVE_INFINITY;
    private double windowEndSeconds = Double.NEGATIVE_INFINITY;

    private long stampedSample = -1;
    private long stampNanos;

    SampleClock(LongSupplier hostNanos, @Nullable Tuning tuning) {
        this.hostNanos = hostNanos;
        this.tuning = tuning;
    }

    synchronized void arrive(long samples) {
        arrived += samples;
        arrivalSeconds = hostNanos.getAsLong() * 1e-9;
        if (arrivalSeconds >= windowEndSeconds) {
            earlierLead = lead;
            lead = Double.NEGATIVE_INFINITY;
            windowEndSeconds = arrivalSeconds + WINDOW_SECONDS;
        }
        if (tuning != null) {
            lead = Math.max(lead, arrived / tuning.rateHz() - arrivalSeconds);
        }
    }

    synchronized void skip(long samples) {
        arrived += samples;
    }

    /** An epoch without a sample goes on, so that a sender may fill its buffers while the radio is awaited. */
    synchronized void restart(@Nullable Tuning next) {
        if (arrived > 0 || (next != null && !next.equals(tuning))) {
            epoch++;
        }
        tuning = next;
        arrived = 0;
        arrivalSeconds = Double.NEGATIVE_INFINITY;
        lead = Double.NEGATIVE_INFINITY;
        earlierLead = Double.NEGATIVE_INFINITY;
        stampedSample = -1;
    }

    /** Notes the radio's own time for the next sample to arrive. */
    public synchronized void stamp(long nanos) {
        stampedSample = arrived;
        stampNanos = nanos;
    }

    /** Returns the radio's own time for a sample, or nothing if it tells none or the epoch is over. */
    public synchronized OptionalLong hardwareNanos(long ofEpoch, long sample) {
        return ofEpoch != epoch || stampedSample < 0 || tuning == null
                ? OptionalLong.empty()
                : OptionalLong.of(stampNanos + Math.round((sample - stampedSample) * 1e9 / tuning.rateHz()));
    }

    public synchronized Reading read() {
        double hostSeconds = hostNanos.getAsLong() * 1e-9;
        double seconds = hostSeconds + Math.max(lead, earlierLead);
        long present = tuning == null ? arrived : Math.max(arrived, Math.round(seconds * tuning.rateHz()));
        return new Reading(epoch, tuning, arrived, present, hostSeconds - arrivalSeconds < STALL_SECONDS);
    }
}

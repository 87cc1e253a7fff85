package org.chirpgate.internal.radio.tx;

import java.io.IOException;
import java.util.OptionalLong;
import org.chirpgate.internal.region.Span;

/** Where a transmitter's samples go. One thread uses it, and no call waits for more than a few milliseconds. */
public interface Port {
    /** How the port's samples are tied to the received ones. */
    enum Tie {
        /** One clock stamps the received samples and starts the bursts. */
        CLOCK,
        /** Its reader keeps sample n of the stream beside received sample n. */
        COUNT,
        /** By nothing but what the receiver hears. */
        EAR
    }

    /** What a radio has said about the samples that it was given. */
    enum Report {
        NONE,
        LATE,
        UNDERFLOW
    }

    Tie tie();

    double rateHz();

    /** Returns all that it can reach, retuning if it is able to. */
    Span band();

    /** Returns the centre at which a carrier would be sent. */
    double centerFor(double frequencyHz);

    /** Tunes and turns the gain up, at once, and returns whether anything had to change. */
    default boolean key(double centerHz) throws IOException {
        return false;
    }

    /** Turns the gain down, so that the oscillator does not leak between bursts. */
    default void unkey() throws IOException {}

    /**
     * Offers I, Q pairs from sample {@code from} on, and returns how many were taken.
     *
     * @param startNanos the radio's time for the first, where they begin a timed burst
     * @param last whether they end a timed burst
     */
    int write(float[] iq, int from, int samples, OptionalLong startNanos, boolean last) throws IOException;

    /** Returns the worst that has been reported since the last call. */
    Report report() throws IOException;
}

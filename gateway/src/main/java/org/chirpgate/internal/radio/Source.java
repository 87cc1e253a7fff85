package org.chirpgate.internal.radio;

import java.time.Duration;

/** A transport that is open, and keeps itself so until it is closed. */
public interface Source extends AutoCloseable {
    /** The longest pause between two tries to reach a radio. */
    Duration LONGEST_RETRY = Duration.ofSeconds(5);

    /** A source whose radio the gateway tunes. */
    interface Tunable extends Source {
        void tune(Tuning tuning);
    }

    @Override
    void close();
}

package org.chirpgate.internal.source;

/** The pause before the next try to reach a radio. It doubles with each failure. */
final class Backoff {
    private static final long FIRST_MILLIS = 250;
    private static final long LONGEST_MILLIS = 5000;

    private long millis = FIRST_MILLIS;

    long nextMillis() {
        long pause = millis;
        millis = Math.min(2 * millis, LONGEST_MILLIS);
        return pause;
    }

    void reset() {
        millis = FIRST_MILLIS;
    }
}

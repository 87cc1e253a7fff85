package org.chirpgate.internal.net;

import java.time.Duration;

/** The pause before the next try to reach a radio or a server. It doubles with each failure, up to a limit. */
public final class Backoff {
    private static final long FIRST_MILLIS = 250;

    private final long longestMillis;
    private long millis = FIRST_MILLIS;

    public Backoff(Duration longest) {
        longestMillis = longest.toMillis();
    }

    public long nextMillis() {
        long pause = millis;
        millis = Math.min(2 * millis, longestMillis);
        return pause;
    }

    public void reset() {
        millis = FIRST_MILLIS;
    }
}

package org.chirpgate.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class BackoffTest {
    @Test
    void pausesDoubleUpToALimitAndStartAgainAfterSuccess() {
        Backoff backoff = new Backoff(Duration.ofSeconds(5));
        for (long expected : new long[] {250, 500, 1000, 2000, 4000, 5000, 5000}) {
            assertThat(backoff.nextMillis()).isEqualTo(expected);
        }
        backoff.reset();
        assertThat(backoff.nextMillis()).isEqualTo(250);
    }
}

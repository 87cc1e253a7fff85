package org.chirpgate.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class WorkersTest {
    @Test
    void everyJobRunsOnceInEveryStage() {
        try (Workers workers = new Workers(4)) {
            for (int stage = 0; stage < 500; stage++) {
                int[] runs = new int[stage % 9 + 1];
                workers.run(runs.length, (index, worker) -> runs[index]++);
                assertThat(runs).containsOnly(1);
            }
        }
    }

    @Test
    void aFailureReachesTheCallerAfterTheOtherJobs() {
        AtomicInteger done = new AtomicInteger();
        try (Workers workers = new Workers(3)) {
            assertThatThrownBy(() -> workers.run(20, (index, worker) -> {
                        if (index == 7) {
                            throw new BackendException("job 7");
                        }
                        done.incrementAndGet();
                    }))
                    .hasMessage("job 7");
            workers.run(1, (index, worker) -> done.incrementAndGet());
        }
        assertThat(done).hasValue(20);
    }
}

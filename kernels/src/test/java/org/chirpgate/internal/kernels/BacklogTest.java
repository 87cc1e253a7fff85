package org.chirpgate.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BacklogTest {
    @ParameterizedTest
    @CsvSource({"1, 3", "2, 1", "2, 9", "5, 3", "4, 20"})
    void everyLaneDoesEveryRoundInOrderBesideTheStages(int threads, int lanes) {
        long[] done = new long[lanes];
        AtomicInteger staged = new AtomicInteger();
        try (Workers workers = new Workers(threads)) {
            Backlog backlog = new Backlog(
                    workers,
                    lanes,
                    (lane, round, worker) -> assertThat(done[lane]++).isEqualTo(round));
            for (int round = 0; round < 2000; round++) {
                workers.run(3, (index, worker) -> staged.incrementAndGet());
                backlog.publish();
                backlog.await(round - round % 7);
                assertThat(backlog.finished()).isBetween(round - round % 7L, round + 1L);
            }
            backlog.await(2000);
        }
        assertThat(done).containsOnly(2000);
        assertThat(staged).hasValue(6000);
    }

    @Test
    void aSlowLaneHoldsUpNoOtherAndTheCallerNeedNotHelp() {
        Semaphore fastJobs = new Semaphore(0);
        Semaphore gate = new Semaphore(0);
        try (Workers workers = new Workers(3)) {
            Backlog backlog = new Backlog(workers, 2, (lane, round, worker) -> {
                if (lane == 0) {
                    gate.acquireUninterruptibly();
                } else {
                    fastJobs.release();
                }
            });
            for (int round = 0; round < 5; round++) {
                backlog.publish();
            }
            fastJobs.acquireUninterruptibly(5);
            assertThat(backlog.finished()).isZero();
            gate.release(5);
            backlog.await(5);
            assertThat(backlog.finished()).isEqualTo(5);
        }
    }

    @Test
    void aFailureReachesTheCallerAndEndsOnlyItsLane() {
        AtomicInteger done = new AtomicInteger();
        try (Workers workers = new Workers(3)) {
            Backlog backlog = new Backlog(workers, 6, (lane, round, worker) -> {
                if (lane == 4 && round >= 2) {
                    throw new BackendException("round " + round);
                }
                done.incrementAndGet();
            });
            for (int round = 0; round < 50; round++) {
                backlog.publish();
            }
            assertThatThrownBy(() -> backlog.await(50)).hasMessage("round 2");
            backlog.settle();
            assertThat(done).hasValue(5 * 50 + 2);
            assertThat(backlog.finished()).isEqualTo(2);
        }
    }
}

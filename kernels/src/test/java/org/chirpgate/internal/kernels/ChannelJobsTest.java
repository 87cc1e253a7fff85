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
class ChannelJobsTest {
    @ParameterizedTest
    @CsvSource({"1, 3", "2, 1", "2, 9", "5, 3", "4, 20"})
    void everyChannelDoesEveryBatchInOrderBesideTheStages(int threads, int channels) {
        long[] done = new long[channels];
        AtomicInteger staged = new AtomicInteger();
        try (Workers workers = new Workers(threads)) {
            ChannelJobs jobs = new ChannelJobs(
                    workers,
                    channels,
                    (channel, batch, worker) -> assertThat(done[channel]++).isEqualTo(batch));
            for (int batch = 0; batch < 2000; batch++) {
                workers.run(3, (index, worker) -> staged.incrementAndGet());
                jobs.publish();
                jobs.await(batch - batch % 7);
                assertThat(jobs.finished()).isBetween(batch - batch % 7L, batch + 1L);
            }
            jobs.await(2000);
        }
        assertThat(done).containsOnly(2000);
        assertThat(staged).hasValue(6000);
    }

    @Test
    void aSlowChannelHoldsUpNoOtherAndTheCallerNeedNotHelp() {
        Semaphore fastJobs = new Semaphore(0);
        Semaphore gate = new Semaphore(0);
        try (Workers workers = new Workers(3)) {
            ChannelJobs jobs = new ChannelJobs(workers, 2, (channel, batch, worker) -> {
                if (channel == 0) {
                    gate.acquireUninterruptibly();
                } else {
                    fastJobs.release();
                }
            });
            for (int batch = 0; batch < 5; batch++) {
                jobs.publish();
            }
            fastJobs.acquireUninterruptibly(5);
            assertThat(jobs.finished()).isZero();
            gate.release(5);
            jobs.await(5);
            assertThat(jobs.finished()).isEqualTo(5);
        }
    }

    @Test
    void aFailureReachesTheCallerAndEndsOnlyItsChannel() {
        AtomicInteger done = new AtomicInteger();
        try (Workers workers = new Workers(3)) {
            ChannelJobs jobs = new ChannelJobs(workers, 6, (channel, batch, worker) -> {
                if (channel == 4 && batch >= 2) {
                    throw new BackendException("batch " + batch);
                }
                done.incrementAndGet();
            });
            for (int batch = 0; batch < 50; batch++) {
                jobs.publish();
            }
            assertThatThrownBy(() -> jobs.await(50)).hasMessage("batch 2");
            jobs.settle();
            assertThat(done).hasValue(5 * 50 + 2);
            assertThat(jobs.finished()).isEqualTo(2);
        }
    }
}

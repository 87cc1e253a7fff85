package org.chirpgate.internal.kernels.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.chirpgate.internal.kernels.BackendException;
import org.junit.jupiter.api.Test;

class RoundsTest {
    @Property(seed = "1", tries = 100)
    void eachRoundServesEveryTaskThatStillCalls(
            @ForAll @Size(min = 1, max = 40) List<@IntRange(max = 5) Integer> calls,
            @ForAll @IntRange(min = 1, max = 3) int threads) {
        AtomicInteger asked = new AtomicInteger();
        AtomicInteger computing = new AtomicInteger();
        List<Long> served = new ArrayList<>();
        Rounds rounds = new Rounds(calls.size(), threads, () -> served.add((long) asked.getAndSet(0)));
        rounds.run(channel -> {
            for (int i = 0; i < calls.get(channel); i++) {
                assertThat(computing.incrementAndGet()).isLessThanOrEqualTo(threads);
                Thread.yield();
                computing.decrementAndGet();
                asked.incrementAndGet();
                rounds.await(channel);
                assertThat(served).hasSize(i + 1);
            }
        });
        assertThat(served)
                .isEqualTo(IntStream.range(0, 5)
                        .mapToObj(round ->
                                calls.stream().filter(count -> count > round).count())
                        .filter(count -> count > 0)
                        .toList());
    }

    @Test
    void aFailingDeviceReleasesEveryWaiter() {
        BackendException lost = new BackendException("lost");
        Rounds rounds = new Rounds(8, 2, () -> {
            throw lost;
        });
        AtomicInteger released = new AtomicInteger();
        assertThatThrownBy(() -> rounds.run(channel -> {
                    assertThatThrownBy(() -> rounds.await(channel)).isSameAs(lost);
                    released.incrementAndGet();
                }))
                .isSameAs(lost);
        assertThat(released).hasValue(8);
    }

    @Test
    void aFailingTaskEndsTheOthersButNotTheNextRun() {
        Rounds rounds = new Rounds(4, 2, () -> {});
        assertThatThrownBy(() -> rounds.run(channel -> {
                    while (channel != 2) {
                        rounds.await(channel);
                    }
                    throw new StackOverflowError();
                }))
                .isInstanceOf(StackOverflowError.class);
        AtomicInteger ended = new AtomicInteger();
        rounds.run(channel -> {
            rounds.await(channel);
            ended.incrementAndGet();
        });
        assertThat(ended).hasValue(4);
    }
}

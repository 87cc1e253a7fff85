package org.chirpgate.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.internal.server.ForwarderSettings.QueueLimits;
import org.chirpgate.internal.server.UplinkQueue.Entry;
import org.chirpgate.internal.server.UplinkQueue.Fate;
import org.junit.jupiter.api.Test;

class UplinkQueueTest {
    private static final Uplink UPLINK = Fixture.uplink("00");

    /** Starts just below the clock's wrap. */
    private long nanos = Long.MAX_VALUE - 5;

    private UplinkQueue queue() {
        return new UplinkQueue(new QueueLimits(3, Duration.ofNanos(10)), () -> nanos);
    }

    @Test
    void dropsTheOldestWhenFullAndTheStaleInTime() {
        UplinkQueue queue = queue();
        for (int i = 0; i < 5; i++) {
            queue.offer(UPLINK);
            nanos += 2;
        }
        assertThat(queue.count(Fate.OVERFLOWED)).isEqualTo(2);
        nanos += 5;
        assertThat(queue.take().number()).isEqualTo(3);
        assertThat(queue.count(Fate.EXPIRED)).isEqualTo(1);
    }

    @Property(seed = "3", tries = 200)
    void everyUplinkHasExactlyOneFateAndTheOrderHolds(@ForAll List<@IntRange(max = 6) Integer> steps) {
        UplinkQueue queue = queue();
        List<Entry> taken = new ArrayList<>();
        long offered = 0;
        for (int step : steps) {
            if (step < 3) {
                queue.offer(UPLINK);
                offered++;
            } else if (step == 3) {
                Stream.ofNullable(queue.take()).forEach(taken::add);
            } else if (step == 4 && !taken.isEmpty()) {
                queue.settle(taken.getFirst(), Fate.FORWARDED);
                queue.settle(taken.removeFirst(), Fate.FORWARDED);
            } else if (step == 5) {
                queue.putBackAll();
                taken.clear();
            }
            nanos += step;
            assertThat(taken.stream().map(Entry::number).toList()).isSorted();
            assertThat(queue.size()).isBetween(taken.size(), taken.size() + 3);
            assertThat(queue.size() + settled(queue)).isEqualTo(offered);
        }
        queue.close();
        queue.offer(UPLINK);
        assertThat(settled(queue)).isEqualTo(offered + 1);
    }

    private static long settled(UplinkQueue queue) {
        return Stream.of(Fate.values()).mapToLong(queue::count).sum();
    }
}

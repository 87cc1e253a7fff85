package org.chirpgate.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.internal.server.ForwarderSettings.QueueLimits;
import org.chirpgate.internal.server.UplinkQueue.Entry;
import org.chirpgate.internal.server.UplinkQueue.Fate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UplinkQueueTest {
    private static final Uplink UPLINK = Fixture.uplink("00");

    /** Starts just below the clock's wrap. */
    private long nanos = Long.MAX_VALUE - 5;

    private UplinkQueue queue() {
        return new UplinkQueue(new QueueLimits(3, Duration.ofNanos(10)), () -> nanos, () -> {});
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

    @Test
    void aJoinGoesFirstOrNotAtAll() {
        UplinkQueue queue = new UplinkQueue(QueueLimits.DEFAULT, () -> nanos, () -> {});
        queue.offer(UPLINK);
        queue.offer(Fixture.uplink(Fixture.JOIN_REQUEST));
        queue.offer(Fixture.uplink("c0" + "00".repeat(18)));
        queue.pace(Duration.ofSeconds(1));
        assertThat(queue.take().uplink().packet().payloadHex()).isEqualTo(Fixture.JOIN_REQUEST);

        nanos += 3_100_000_000L;
        queue.putBackAll();
        assertThat(queue.count(Fate.EXPIRED)).isEqualTo(2);
        assertThat(queue.take().uplink()).isEqualTo(UPLINK);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aBacklogShrinksByAHundredASecondWhateverTheTraffic(int perMillisecond) {
        AtomicInteger held = new AtomicInteger();
        UplinkQueue queue = new UplinkQueue(QueueLimits.DEFAULT, () -> nanos, held::incrementAndGet);
        IntStream.range(0, 300).forEach(i -> queue.offer(UPLINK));
        queue.pace(Duration.ofSeconds(1));
        List<Integer> sizes = new ArrayList<>();
        long next = 0;
        for (int millis = 1; millis <= 5000; millis++, nanos += 1_000_000) {
            IntStream.range(0, perMillisecond).forEach(i -> queue.offer(UPLINK));
            for (Entry entry = queue.take(); entry != null; entry = queue.take()) {
                assertThat(entry.number()).isEqualTo(next++);
                queue.settle(entry, Fate.FORWARDED);
            }
            if (millis % 1000 == 0) {
                sizes.add(queue.size());
            }
        }
        assertThat(sizes).containsExactly(300, 200, 100, 0, 0);
        assertThat(held).as("asks to be looked at only while it holds some").hasValueBetween(3980, 4000);
    }
}

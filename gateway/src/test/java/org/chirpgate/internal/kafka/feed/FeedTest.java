package org.chirpgate.internal.kafka.feed;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.internal.kafka.Background;
import org.chirpgate.internal.kafka.BusyRadio;
import org.chirpgate.internal.kafka.SampleRecord;
import org.chirpgate.internal.kafka.TopicAddress;
import org.chirpgate.internal.live.Relay;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.server.Eui;
import org.junit.jupiter.api.Test;

/** All of a feed that needs no broker. */
class FeedTest {
    private static Relay.Block block(int radio, long missingBefore, double seconds) {
        return new Relay.Block(
                radio, BusyRadio.BAND, 0, missingBefore, seconds, Instant.EPOCH, ByteBuffer.allocate(250));
    }

    @Test
    void aLossIsAJumpInTheCountAndABreakIsANewStream() {
        List<SampleRecord> records = new ArrayList<>();
        Streams streams = new Streams(new Eui(1), new AtomicLong()::incrementAndGet, records::add);
        streams.accept(block(0, 0, 0));
        streams.accept(block(1, 9, 0));
        streams.accept(block(0, 250, 0.003));
        streams.end(0);
        streams.end(0);
        streams.accept(block(0, 0, 7));
        assertThat(records)
                .map(each -> each.radio() + " " + each.stream() + " " + each.firstSample() + "-" + each.endSample()
                        + " " + each.counterNanos() + (each.last() ? " last" : ""))
                .containsExactly(
                        "0 1 0-125 0",
                        "1 2 0-125 0",
                        "0 1 375-500 3000000",
                        "0 1 500-500 4000000 last",
                        "0 3 0-125 7000000000");
    }

    @Property(tries = 100, seed = "1")
    void theQueueKeepsTheNewestRecordsThatFit(@ForAll List<@IntRange(min = 1, max = 120) Integer> sizes)
            throws InterruptedException {
        List<Integer> left = new ArrayList<>();
        RecordQueue queue = new RecordQueue(100, entry -> left.add(entry.samples()));
        sizes.forEach(size -> queue.add(new RecordQueue.Entry("", 0, new byte[size], size)));
        queue.close();
        int shed = left.size();
        int keptBytes = 0;
        for (RecordQueue.Entry entry = queue.take(); entry != null; entry = queue.take()) {
            left.add(entry.samples());
            keptBytes += entry.samples();
        }
        assertThat(left).isEqualTo(sizes);
        assertThat(keptBytes).isBetween(shed == 0 ? 0 : 101 - sizes.get(shed - 1), 100);
    }

    @Test
    void withoutABrokerEverySampleIsCountedAsShed() throws Exception {
        try (ServerSocket radio = Tap.listen(0);
                ServerSocket mute = Tap.listen(0)) {
            Feed feed = new Feed(
                    List.of(BusyRadio.setup(radio)),
                    new Eui(1),
                    TopicAddress.ofFeed("kafka://127.0.0.1:" + mute.getLocalPort() + "/air?queue=1"));
            FutureTask<Void> running = Background.start(feed::run);
            try (Socket link = radio.accept()) {
                link.getOutputStream().write(new byte[3_000_000]);
                Tap.await(() -> feed.summary().contains(": 1500000 samples")
                        && feed.counts().shedSamples() > 900_000);
                assertThat(feed.counts().shedSamples()).as("1 MB still waits").isLessThan(1_050_000);
                feed.stop();
                running.get();
            }
            assertThat(feed.summary()).endsWith("/air: 0 samples published in 0 bytes, shed: 1500000");
        }
    }
}

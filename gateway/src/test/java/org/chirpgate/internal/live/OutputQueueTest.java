package org.chirpgate.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.chirpgate.internal.peers.StandardError;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.status.OutputStatus;
import org.junit.jupiter.api.Test;

class OutputQueueTest {
    private final List<RuntimeException> failures = new CopyOnWriteArrayList<>();
    private final OutputQueue queue = new OutputQueue("pcap", "packet", 10, failures::add);
    private final CompletableFuture<Void> reader = new CompletableFuture<>();

    private void offerToAStuckReader(int count) {
        IntStream.range(0, count).forEach(i -> queue.execute(reader::join));
    }

    @Test
    void anOutputThatNobodyReadsCountsItsLossesAndRecovers() {
        assertThat(StandardError.during(() -> offerToAStuckReader(30))).containsOnlyOnce("pcap: it is not being read");
        assertThat(queue.status()).isEqualTo(new OutputStatus("pcap", "packet", "it is not being read", 19));
        reader.complete(null);
        Tap.await(() -> queue.status().problem().isEmpty());
        assertThat(queue.finish(() -> false)).isTrue();
        assertThat(queue.status().dropped()).isEqualTo(19);
    }

    @Test
    void aHurriedStopCountsWhatIsStillWaiting() {
        offerToAStuckReader(5);
        assertThat(queue.finish(() -> true)).isFalse();
        assertThat(queue.status().dropped()).isEqualTo(5);
        reader.complete(null);
    }

    @Test
    void writingGoesOnAfterAFailure() {
        queue.execute(() -> {
            throw new UncheckedIOException(new IOException("the disk is full"));
        });
        Tap.await(() -> queue.status().dropped() == 1);
        assertThat(queue.status().problem()).isEqualTo("the disk is full");
        queue.execute(() -> {});
        Tap.await(() -> queue.status().problem().isEmpty());
        assertThat(queue.finish(() -> false)).isTrue();
        assertThat(failures).hasSize(1);
    }
}

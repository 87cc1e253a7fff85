package org.chirpgate.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.status.OutputStatus;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class QueuedLogTest {
    @Test
    void aLogThatNobodyReadsBlocksNoWriterAndOwnsUpLater() {
        CompletableFuture<Void> reader = new CompletableFuture<>();
        ByteArrayOutputStream read = new ByteArrayOutputStream() {
            @Override
            public void flush() {
                reader.join();
            }
        };
        PrintStream old = System.err;
        System.setErr(new PrintStream(read));
        try (QueuedLog log = new QueuedLog(() -> false)) {
            IntStream.range(0, 5000)
                    .forEach(i -> LoggerFactory.getLogger("test").warn("line {}", i));
            OutputStatus stuck = log.status();
            reader.complete(null);
            assertThat(stuck.problem()).isEqualTo("it is not being read");
            assertThat(stuck.dropped()).isGreaterThanOrEqualTo(5000 - 4097);
            Tap.await(() -> read.toString(UTF_8).contains("log is being written again"));
        } finally {
            System.setErr(old);
        }
        assertThat(read.toString(UTF_8)).contains("line 0\n", "line 4000\n").doesNotContain("line 4999");
    }
}

package org.chirpgate.internal.live;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.chirpgate.internal.server.Uplink;
import org.jspecify.annotations.Nullable;

/** Writes packets on a thread of its own, so that a slow terminal or pipe holds up neither radios nor servers. */
public final class OutputQueue implements Consumer<Uplink> {
    private static final int MAX_WAITING = 16_384;

    private final Consumer<Uplink> writer;
    private final Runnable onFailure;
    private final AtomicLong dropped = new AtomicLong();
    private final ThrottledWarning warning = new ThrottledWarning();
    private final ExecutorService thread = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING),
            Thread.ofPlatform().name("output").daemon().factory(),
            (task, executor) -> drop());
    private volatile @Nullable RuntimeException failure;

    /** If the writer throws, it is not called again, {@code onFailure} is, and {@link #finish} throws the same. */
    public OutputQueue(Consumer<Uplink> writer, Runnable onFailure) {
        this.writer = writer;
        this.onFailure = onFailure;
    }

    @Override
    public void accept(Uplink uplink) {
        thread.execute(() -> {
            try {
                if (failure == null) {
                    writer.accept(uplink);
                }
            } catch (RuntimeException e) {
                failure = e;
                onFailure.run();
            }
        });
    }

    private void drop() {
        long count = dropped.incrementAndGet();
        warning.raise(() -> "the output is not being read, so packets are left out of it (" + count
                + " so far); the servers still get them");
    }

    /** Waits for the queue to be written, and returns the number of packets that never were. */
    public long finish() {
        thread.close();
        RuntimeException thrown = failure;
        if (thrown != null) {
            throw thrown;
        }
        return dropped.get();
    }
}

package org.chirpgate.internal.live;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.jspecify.annotations.Nullable;

/** Writes packets on a thread of its own, so that a slow terminal or pipe holds up neither radios nor servers. */
public final class OutputQueue implements Executor {
    private static final int MAX_WAITING = 16_384;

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

    /** If a write throws, no other is made, {@code onFailure} is called, and {@link #finish} throws the same. */
    public OutputQueue(Runnable onFailure) {
        this.onFailure = onFailure;
    }

    @Override
    public void execute(Runnable write) {
        thread.execute(() -> {
            try {
                if (failure == null) {
                    write.run();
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

package org.chirpgate.internal.live;

import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.chirpgate.internal.status.OutputStatus;
import org.chirpgate.internal.text.Plural;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes to one output on a thread of its own, so that a slow terminal, pipe or disk holds up nothing else. What cannot
 * be written is counted. Safe on any thread.
 */
public final class OutputQueue implements Executor {
    private static final Logger LOG = LoggerFactory.getLogger(OutputQueue.class);

    /** Ample for an output that is being read. All the outputs together must fit in the time that a stop may take. */
    private static final Duration HURRIED_WAIT = Duration.ofMillis(120);

    private static final Duration POLL = Duration.ofMillis(5);

    private final String name;
    private final String unit;
    private final Consumer<RuntimeException> onFailure;
    private final ThreadPoolExecutor thread;
    private final AtomicLong waiting = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private final AtomicReference<String> problem = new AtomicReference<>("");
    private final ThrottledWarning warning = new ThrottledWarning();
    private volatile boolean preparing;

    /** Tells {@code onFailure} of each write that throws. Later ones are still tried, since a disk may get room again. */
    public OutputQueue(String name, String unit, int maxWaiting, Consumer<RuntimeException> onFailure) {
        this.name = name;
        this.unit = unit;
        this.onFailure = onFailure;
        thread = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(maxWaiting),
                Thread.ofPlatform().name("output").daemon().factory(),
                (task, executor) -> {
                    waiting.decrementAndGet();
                    dropped.incrementAndGet();
                    complain("it is not being read");
                });
    }

    /** Runs what has to come before the first write. It counts as none. */
    void prepare(Runnable task) {
        preparing = true;
        thread.execute(() -> {
            attempt(task);
            preparing = false;
        });
    }

    @Override
    public void execute(Runnable write) {
        waiting.incrementAndGet();
        thread.execute(() -> {
            boolean written = attempt(write);
            dropped.addAndGet(written ? 0 : 1);
            if (waiting.decrementAndGet() == 0
                    && written
                    && !problem.getAndSet("").isEmpty()) {
                LOG.info("{} is being written again; {} left out so far", name, Plural.count(dropped.get(), unit));
            }
        });
    }

    private boolean attempt(Runnable task) {
        try {
            task.run();
            return true;
        } catch (RuntimeException e) {
            complain(String.valueOf((e.getCause() instanceof IOException cause ? cause : e).getMessage()));
            onFailure.accept(e);
            return false;
        }
    }

    private void complain(String cause) {
        // The log is an output too, so a warning for every loss could feed on itself.
        if (!problem.getAndSet(cause).equals(cause)) {
            warning.raise(() -> name + ": " + cause + "; " + unit + "s are left out of it");
        }
    }

    public OutputStatus status() {
        return new OutputStatus(
                name,
                unit,
                Objects.requireNonNull(problem.get()),
                dropped.get() + (thread.isShutdown() ? waiting.get() : 0));
    }

    /**
     * Waits for the queue to be written: as long as it takes, until {@code hurry} turns true. What is left then counts as
     * dropped.
     *
     * @return whether the thread is done with the output
     */
    public boolean finish(BooleanSupplier hurry) {
        long patientNanos = System.nanoTime();
        while (waiting.get() > 0 || preparing) {
            if (!hurry.getAsBoolean()) {
                patientNanos = System.nanoTime();
            } else if (System.nanoTime() - patientNanos > HURRIED_WAIT.toNanos()) {
                thread.shutdown();
                thread.getQueue().clear();
                return false;
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
        thread.shutdown();
        return true;
    }
}

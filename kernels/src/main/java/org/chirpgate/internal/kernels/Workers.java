package org.chirpgate.internal.kernels;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads that share each stage of a batch, the caller's among them. Unlike a fork-join pool it tells a task which
 * thread runs it, for scratch memory, and allocates nothing.
 */
public final class Workers implements AutoCloseable {
    public static final int MAX_THREADS = 256;

    /** Stages follow each other within microseconds, and waking a parked thread takes longer. */
    private static final long SPIN_NANOS = 30_000;

    /** One of a stage's jobs. */
    @FunctionalInterface
    public interface Task {
        /** Does job {@code index} on thread {@code worker}, which runs no other job meanwhile. */
        void run(int index, int worker);
    }

    private final Thread[] helpers;

    /** Jobs that nobody has claimed. Claims count down, so one number says both whether and which. */
    private final AtomicInteger unclaimed = new AtomicInteger();

    private final AtomicInteger unfinished = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile Task task = (index, worker) -> {};
    private volatile int jobs;
    private volatile Thread caller = Thread.currentThread();
    private volatile boolean closed;

    public Workers(int threads) {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new IllegalArgumentException(threads + " threads: give 1 to " + MAX_THREADS);
        }
        helpers = new Thread[threads - 1];
        for (int i = 0; i < helpers.length; i++) {
            int worker = i + 1;
            helpers[i] = Thread.ofPlatform().daemon().name("worker-" + worker).start(() -> serve(worker));
        }
    }

    public int threads() {
        return helpers.length + 1;
    }

    /** Runs jobs 0 to {@code count - 1}, starting them in that order, and waits for all. It throws the first failure. */
    public void run(int count, Task stage) {
        task = stage;
        jobs = count;
        caller = Thread.currentThread();
        unfinished.set(count);
        unclaimed.set(count);
        for (int i = 0; i < Math.min(helpers.length, count - 1); i++) {
            LockSupport.unpark(helpers[i]);
        }
        work(0);
        long idleSince = System.nanoTime();
        while (unfinished.get() > 0) {
            idle(idleSince);
        }
        Throwable thrown = failure.getAndSet(null);
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
        if (thrown instanceof Error error) {
            throw error;
        }
    }

    @Override
    public void close() {
        closed = true;
        for (Thread helper : helpers) {
            LockSupport.unpark(helper);
        }
    }

    private void serve(int worker) {
        while (!closed) {
            work(worker);
            long idleSince = System.nanoTime();
            while (!closed && unclaimed.get() == 0) {
                idle(idleSince);
            }
        }
    }

    private void work(int worker) {
        for (int left = unclaimed.get(); left > 0; left = unclaimed.get()) {
            if (!unclaimed.compareAndSet(left, left - 1)) {
                continue;
            }
            try {
                task.run(jobs - left, worker);
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
            }
            if (unfinished.decrementAndGet() == 0 && worker != 0) {
                LockSupport.unpark(caller);
            }
        }
    }

    private static void idle(long sinceNanos) {
        if (System.nanoTime() - sinceNanos < SPIN_NANOS) {
            Thread.onSpinWait();
        } else {
            LockSupport.park();
        }
    }
}

package org.chirpgate.internal.kernels;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The threads that share each stage of a batch, the caller's among them. Unlike a fork-join pool it tells a task which
 * thread runs it, for scratch memory, and allocates nothing. Each thread starts on the same run of jobs in every
 * batch, so that a channel's state stays in one core's cache, and only then takes from the end of the others' runs.
 */
public final class Workers implements AutoCloseable {
    public static final int MAX_THREADS = 256;

    /** Stages follow each other within microseconds, and waking a parked thread takes longer. */
    private static final long SPIN_NANOS = 30_000;

    /** Keeps each thread's share on a cache line of its own. */
    private static final int SPACING = 16;

    /** One of a stage's jobs. */
    @FunctionalInterface
    public interface Task {
        /** Does job {@code index} on thread {@code worker}, which runs no other job meanwhile. */
        void run(int index, int worker);
    }

    private final Thread[] helpers;

    /** For each thread, the range of its jobs that nobody has claimed. */
    private final AtomicLongArray shares;

    private final AtomicLong stages = new AtomicLong();

    private final AtomicInteger unfinished = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile Task task = (index, worker) -> {};

    private volatile IntPredicate idleWork = worker -> false;
    private volatile Thread caller = Thread.currentThread();
    private volatile boolean closed;

    public Workers(int threads) {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new IllegalArgumentException(threads + " threads: give 1 to " + MAX_THREADS);
        }
        shares = new AtomicLongArray(threads * SPACING);
        helpers = new Thread[threads - 1];
        for (int i = 0; i < helpers.length; i++) {
            int worker = i + 1;
            helpers[i] = Thread.ofPlatform().daemon().name("worker-" + worker).start(() -> serve(worker));
        }
    }

    public int threads() {
        return helpers.length + 1;
    }

    /** Runs jobs 0 to {@code count - 1} and waits for all. It throws the first failure. */
    public void run(int count, Task stage) {
        task = stage;

        caller = Thread.currentThread();
        unfinished.set(count);
        int sharing = Math.min(threads(), count);
        for (int i = 0; i < sharing; i++) {
            shares.set(i * SPACING, pack((long) count * i / sharing, count * (i + 1L) / sharing));
        }
        wake(sharing - 1);
        work(0);
        long idleSince = System.nanoTime();
        while (unfinished.get() > 0) {
            idle(idleSince);
        }
        rethrow(failure.getAndSet(null));
    }

    /** Gives the helpers work that comes before a stage's: a step that does one job, and returns whether there was one. */
    void whenIdle(IntPredicate step) {
        idleWork = step;
    }

    /** Has every helper look for work. */
    void wake() {
        wake(helpers.length);
    }

    private void wake(int count) {
        stages.incrementAndGet();
        for (int i = 0; i < count; i++) {
            LockSupport.unpark(helpers[i]);
        }
    }

    /** Throws what a job threw, if it did. */
    public static void rethrow(@Nullable Throwable thrown) {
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
        for (long seen = 0; !closed; ) {
            long idleSince = System.nanoTime();
            while (!closed && stages.get() == seen) {
                idle(idleSince);
            }
            seen = stages.get();
            boolean busy = true;
            while (busy) {
                busy = idleWork.test(worker);
            }
            work(worker);
        }
    }

    private void work(int worker) {
        int done = 0;
        for (int step = 0; step < threads(); step++) {
            int owner = (worker + step) % threads();
            for (int job = claim(owner, step == 0); job >= 0; job = claim(owner, step == 0)) {
                try {
                    task.run(job, worker);
                } catch (RuntimeException | Error e) {
                    failure.compareAndSet(null, e);
                }
                done++;
            }
        }
        if (done > 0 && unfinished.addAndGet(-done) == 0 && worker != 0) {
            LockSupport.unpark(caller);
        }
    }

    /** Takes the first or the last job of a thread's share, or returns -1 if none is left. */
    private int claim(int owner, boolean first) {
        while (true) {
            long share = shares.get(owner * SPACING);
            int from = (int) share;
            int end = (int) (share >> Integer.SIZE);
            if (from == end) {
                return -1;
            }
            if (shares.compareAndSet(owner * SPACING, share, first ? pack(from + 1, end) : pack(from, end - 1))) {
                return first ? from : end - 1;
            }
        }
    }

    private static long pack(long from, long end) {
        return (end << Integer.SIZE) | from;
    }

    /** Spins or, after a while, parks. */
    static void idle(long sinceNanos) {
        if (System.nanoTime() - sinceNanos < SPIN_NANOS) {
            Thread.onSpinWait();
        } else {
            LockSupport.park();
        }
    }
}

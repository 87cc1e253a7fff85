package org.chirpgate.internal.kernels;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Rounds of work that the {@link Workers} do while their caller goes on. A round has one job in each lane. A lane's jobs
 * run in order, but no lane waits for another, so a burst in one leaves no thread idle.
 *
 * <p>A lane stays with one thread, and so in one core's cache, until another runs out of work and takes it over. The
 * caller works only while it waits for a round.
 */
public final class Backlog {
    /** One lane's part of a round. */
    @FunctionalInterface
    public interface Job {
        /** Does it on thread {@code worker}, which runs no other job meanwhile. */
        void run(int lane, long round, int worker);
    }

    private static final int CALLER = 0;

    private final Workers workers;
    private final Job job;

    /** For each lane: its next round, its thread, whether that is running it, and whether a job has thrown. */
    private final long[] next;

    private final int[] owners;
    private final boolean[] running;
    private final boolean[] failed;
    private long published;

    private @Nullable Throwable failure;
    private @Nullable Thread waiter;

    /** The rounds that every lane has done. */
    private volatile long finished;

    /** Counts the ends of jobs, for the caller to watch. */
    private volatile long ended;

    /** Takes over the idle time of the workers. */
    public Backlog(Workers workers, int lanes, Job job) {
        this.workers = workers;
        this.job = job;
        next = new long[lanes];
        running = new boolean[lanes];
        failed = new boolean[lanes];
        owners = new int[lanes];
        int helpers = workers.threads() - 1;
        for (int lane = 0; lane < lanes && helpers > 0; lane++) {
            owners[lane] = 1 + lane * helpers / lanes;
        }
        workers.whenIdle(worker -> step(worker, Long.MAX_VALUE));
    }

    /** Adds the next round. The first is round 0. */
    public void publish() {
        synchronized (this) {
            published++;
        }
        workers.wake();
    }

    /** Returns how many rounds every lane has done. */
    public long finished() {
        return finished;
    }

    /** Works until every lane has done a number of rounds. It throws the failure of a job, which ends its lane. */
    public void await(long rounds) {
        for (long seen = ended; finished < rounds; seen = ended) {
            if (!step(CALLER, rounds)) {
                Workers.rethrow(failure());
                awaitEnd(seen);
            }
        }
    }

    /** Works until every lane that has not failed has done all rounds. */
    public void settle() {
        for (long seen = ended; busy(); seen = ended) {
            if (!step(CALLER, Long.MAX_VALUE)) {
                awaitEnd(seen);
            }
        }
    }

    private synchronized @Nullable Throwable failure() {
        return failure;
    }

    /** Waits until another job has ended. */
    private void awaitEnd(long seen) {
        synchronized (this) {
            waiter = Thread.currentThread();
        }
        long idleSince = System.nanoTime();
        while (ended == seen) {
            Workers.idle(idleSince);
        }
    }

    /** Runs one job, and returns whether there was one. */
    private boolean step(int worker, long awaited) {
        int lane;
        long round;
        synchronized (this) {
            lane = choose(worker, awaited);
            if (lane < 0) {
                return false;
            }
            owners[lane] = worker;
            running[lane] = true;
            round = next[lane];
        }
        Throwable thrown = null;
        try {
            job.run(lane, round, worker);
        } catch (RuntimeException | Error e) {
            thrown = e;
        }
        end(lane, thrown);
        return true;
    }

    /** Returns the lane that is furthest behind: of the thread's own if it can, but first of the awaited rounds. */
    private int choose(int worker, long awaited) {
        int own = -1;
        int other = -1;
        for (int lane = 0; lane < next.length; lane++) {
            if (running[lane] || failed[lane] || next[lane] == published) {
                continue;
            }
            if (owners[lane] == worker) {
                own = own < 0 || next[lane] < next[own] ? lane : own;
            } else {
                // Of equals the last, which its owner would reach last.
                other = other < 0 || next[lane] <= next[other] ? lane : other;
            }
        }
        return own < 0 || (other >= 0 && next[other] < awaited && next[own] >= awaited) ? other : own;
    }

    private void end(int lane, @Nullable Throwable thrown) {
        Thread waiting;
        synchronized (this) {
            running[lane] = false;
            if (thrown == null) {
                next[lane]++;
            } else {
                failed[lane] = true;
                failure = failure == null ? thrown : failure;
            }
            long least = published;
            for (long round : next) {
                least = Math.min(least, round);
            }
            finished = least;
            ended++;
            waiting = waiter;
            waiter = null;
        }
        LockSupport.unpark(waiting);
    }

    private synchronized boolean busy() {
        for (int lane = 0; lane < next.length; lane++) {
            if (!failed[lane] && next[lane] < published) {
                return true;
            }
        }
        return false;
    }
}

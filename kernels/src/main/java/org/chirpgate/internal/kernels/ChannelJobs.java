package org.chirpgate.internal.kernels;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The work on batches that the {@link Workers} do while their caller goes on: one job for each channel. A channel's jobs
 * run in order, but no channel waits for another, so a burst in one leaves no thread idle.
 *
 * <p>A channel stays with one thread, and so in one core's cache, until another runs out of work and takes it over. The
 * caller works only while it waits for a batch.
 */
public final class ChannelJobs {
    /** One channel's part of a batch. */
    @FunctionalInterface
    public interface Job {
        /** Does it on thread {@code worker}, which runs no other job meanwhile. */
        void run(int channel, long batch, int worker);
    }

    private static final int CALLER = 0;

    private final Workers workers;
    private final Job job;

    /** For each channel: its next batch, its thread, whether that is running it, and whether a job has thrown. */
    private final long[] next;

    private final int[] owners;
    private final boolean[] running;
    private final boolean[] failed;
    private long published;

    private @Nullable Throwable failure;
    private @Nullable Thread waiter;

    /** The batches that every channel has done. */
    private volatile long finished;

    /** Counts the ends of jobs, for the caller to watch. */
    private volatile long ended;

    /** Takes over the idle time of the workers. */
    public ChannelJobs(Workers workers, int channels, Job job) {
        this.workers = workers;
        this.job = job;
        next = new long[channels];
        running = new boolean[channels];
        failed = new boolean[channels];
        owners = new int[channels];
        int helpers = workers.threads() - 1;
        for (int channel = 0; channel < channels && helpers > 0; channel++) {
            owners[channel] = 1 + channel * helpers / channels;
        }
        workers.whenIdle(worker -> step(worker, Long.MAX_VALUE));
    }

    /** Adds the next batch. The first is batch 0. */
    public void publish() {
        synchronized (this) {
            published++;
        }
        workers.wake();
    }

    /** Returns how many batches every channel has done. */
    public long finished() {
        return finished;
    }

    /** Works until every channel has done a number of batches. It throws the failure of a job, which ends its channel. */
    public void await(long batches) {
        for (long seen = ended; finished < batches; seen = ended) {
            if (!step(CALLER, batches)) {
                Workers.rethrow(failure());
                awaitEnd(seen);
            }
        }
    }

    /** Works until every channel that has not failed has done all batches. */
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
        int channel;
        long batch;
        synchronized (this) {
            channel = choose(worker, awaited);
            if (channel < 0) {
                return false;
            }
            owners[channel] = worker;
            running[channel] = true;
            batch = next[channel];
        }
        Throwable thrown = null;
        try {
            job.run(channel, batch, worker);
        } catch (RuntimeException | Error e) {
            thrown = e;
        }
        end(channel, thrown);
        return true;
    }

    /** Returns the channel that is furthest behind: of the thread's own if it can, but first of the awaited batches. */
    private int choose(int worker, long awaited) {
        int own = -1;
        int other = -1;
        for (int channel = 0; channel < next.length; channel++) {
            if (running[channel] || failed[channel] || next[channel] == published) {
                continue;
            }
            if (owners[channel] == worker) {
                own = own < 0 || next[channel] < next[own] ? channel : own;
            } else {
                // Of equals the last, which its owner would reach last.
                other = other < 0 || next[channel] <= next[other] ? channel : other;
            }
        }
        return own < 0 || (other >= 0 && next[other] < awaited && next[own] >= awaited) ? other : own;
    }

    private void end(int channel, @Nullable Throwable thrown) {
        Thread waiting;
        synchronized (this) {
            running[channel] = false;
            if (thrown == null) {
                next[channel]++;
            } else {
                failed[channel] = true;
                failure = failure == null ? thrown : failure;
            }
            long least = published;
            for (long batch : next) {
                least = Math.min(least, batch);
            }
            finished = least;
            ended++;
            waiting = waiter;
            waiter = null;
        }
        LockSupport.unpark(waiting);
    }

    private synchronized boolean busy() {
        for (int channel = 0; channel < next.length; channel++) {
            if (!failed[channel] && next[channel] < published) {
                return true;
            }
        }
        return false;
    }
}

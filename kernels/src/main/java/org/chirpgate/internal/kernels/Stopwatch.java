package org.chirpgate.internal.kernels;

/** The time that the {@link Workers} spend in a stage, averaged over them. Read it only while none is in that stage. */
public final class Stopwatch {
    /** Keeps each thread's sum on a cache line of its own. */
    private static final int SPACING = 16;

    private final int threads;
    private final long[] sums;

    public Stopwatch(int threads) {
        this.threads = threads;
        sums = new long[(threads + 1) * SPACING];
    }

    /** Adds one thread's time since a reading of {@link System#nanoTime}, and returns the new reading. */
    public long add(int worker, long beganNanos) {
        long now = System.nanoTime();
        sums[(worker + 1) * SPACING] += now - beganNanos;
        return now;
    }

    /** Adds the time since a reading, for a stage that held up all threads. */
    public void addToAll(long beganNanos) {
        sums[SPACING] += threads * (System.nanoTime() - beganNanos);
    }

    public long nanos() {
        long total = 0;
        for (long sum : sums) {
            total += sum;
        }
        return total / threads;
    }
}

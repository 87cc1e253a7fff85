package org.chirpgate.internal.kernels.opencl;

import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.chirpgate.internal.kernels.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Runs a task for every channel, each on a virtual thread, and serves their calls in rounds. Once every task is waiting
 * or done, the caller's thread serves all that wait at once. So the device is only ever used from that thread.
 */
final class Rounds {
    private final Runnable server;

    /** Keeps the tasks that compute at once to the number of threads that the user allows. */
    private final Semaphore processors;

    /** Gains a permit whenever a task begins to wait or ends. */
    private final Semaphore arrivals = new Semaphore(0);

    private final Semaphore[] served;
    private final boolean[] waiting;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** Makes rounds in which {@code server} does what the waiting tasks have asked for. */
    Rounds(int channels, int threads, Runnable server) {
        this.server = server;
        processors = new Semaphore(threads);
        served = Stream.generate(() -> new Semaphore(0)).limit(channels).toArray(Semaphore[]::new);
        waiting = new boolean[channels];
    }

    /** Returns when all tasks have ended. The first failure, of a task or the server, ends those that wait. */
    void run(IntConsumer task) {
        failure.set(null);
        for (int i = 0; i < waiting.length; i++) {
            int channel = i;
            Thread.startVirtualThread(() -> {
                processors.acquireUninterruptibly();
                attempt(() -> task.accept(channel));
                pause();
            });
        }
        for (int running = waiting.length; running > 0; ) {
            arrivals.acquireUninterruptibly(running);
            running = 0;
            for (boolean waits : waiting) {
                running += waits ? 1 : 0;
            }
            if (running > 0) {
                attempt(server);
                resumeAll();
            }
        }
        throwFailure();
    }

    /** Makes a channel's task wait until the next round has been served. */
    void await(int channel) {
        waiting[channel] = true;
        pause();
        served[channel].acquireUninterruptibly();
        processors.acquireUninterruptibly();
        throwFailure();
    }

    private void pause() {
        processors.release();
        arrivals.release();
    }

    private void resumeAll() {
        for (int channel = 0; channel < waiting.length; channel++) {
            if (waiting[channel]) {
                waiting[channel] = false;
                served[channel].release();
            }
        }
    }

    private void attempt(Runnable action) {
        try {
            action.run();
        } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
        }
    }

    private void throwFailure() {
        Workers.rethrow(failure.get());
    }
}

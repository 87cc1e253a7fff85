package org.chirpgate.internal.radio;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Runs a source whose reads block. */
public final class ThreadSource implements Source {
    private static final Duration CLOSE_WAIT = Duration.ofMillis(100);
    private static final long PAUSE_STEP_MILLIS = 20;

    private final Thread thread;
    private final Duration closeWait;
    private volatile boolean open = true;

    /** Starts a reader, which must return soon after the supplier that it is given turns false. */
    public ThreadSource(Consumer<BooleanSupplier> reader) {
        this(reader, CLOSE_WAIT);
    }

    /** Starts a reader that is given this long to return. */
    public ThreadSource(Consumer<BooleanSupplier> reader, Duration closeWait) {
        this.closeWait = closeWait;
        thread = Thread.ofPlatform().name("radio").daemon().start(() -> reader.accept(() -> open));
    }

    /** Sleeps for a time, or until the source is closed. */
    public static void pause(long millis, BooleanSupplier open) {
        for (long left = millis; left > 0 && open.getAsBoolean(); left -= PAUSE_STEP_MILLIS) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_STEP_MILLIS));
        }
    }

    /** Does not wait long by default: nothing can wake a read of standard input. */
    @Override
    public void close() {
        open = false;
        try {
            thread.join(closeWait);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

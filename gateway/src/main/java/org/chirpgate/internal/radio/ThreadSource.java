package org.chirpgate.internal.radio;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Runs a source whose reads block. */
public final class ThreadSource implements Source {
    private static final Duration CLOSE_WAIT = Duration.ofMillis(100);

    private final Thread thread;
    private volatile boolean open = true;

    /** Starts a reader, which must return soon after the supplier that it is given turns false. */
    public ThreadSource(Consumer<BooleanSupplier> reader) {
        thread = Thread.ofPlatform().name("radio").daemon().start(() -> reader.accept(() -> open));
    }

    /** Does not wait long: nothing can wake a read of standard input. */
    @Override
    public void close() {
        open = false;
        try {
            thread.join(CLOSE_WAIT);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

package org.chirpgate.internal.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns SIGTERM and Ctrl-C into an orderly stop with exit code 0, in under two seconds whatever happens. */
final class StopSignal implements AutoCloseable {
    private static final long DEADLINE_MILLIS = 1700;
    private static final long LAST_LINE_MILLIS = 50;

    private final CountDownLatch done = new CountDownLatch(1);
    private final Thread hook;
    private volatile boolean signalled;

    StopSignal(Runnable stop) {
        hook = new Thread(() -> {
            signalled = true;
            stop.run();
            try {
                if (!done.await(DEADLINE_MILLIS, TimeUnit.MILLISECONDS)) {
                    // On a thread of its own, since standard error may be what is stuck.
                    Thread.ofPlatform()
                            .daemon()
                            .start(() -> System.err.println("chirpgate: stopped without waiting for the work in hand"));
                    Thread.sleep(LAST_LINE_MILLIS);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            // A JVM that a signal ends reports failure, and only halt can change its code.
            Runtime.getRuntime().halt(0);
        });
        Runtime.getRuntime().addShutdownHook(hook);
    }

    boolean hasCome() {
        return signalled;
    }

    /** Says that everything is flushed. */
    void succeeded() {
        done.countDown();
    }

    @Override
    public void close() {
        if (!signalled) {
            Runtime.getRuntime().removeShutdownHook(hook);
        }
    }
}

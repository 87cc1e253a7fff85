package org.chirpgate.internal.kernels.device;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.chirpgate.internal.kernels.BackendException;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that calls a driver, and the time limit on waiting for it. A call into a driver cannot be interrupted,
 * so a thread that hangs is left behind. It does not keep the JVM alive.
 */
public final class DeviceThread implements AutoCloseable {
    /** The system property that replaces {@link #LIMIT_SECONDS}, for a simulator or a debugger. */
    public static final String LIMIT_PROPERTY = "chirpgate.deviceTimeoutSeconds";

    /** A batch takes milliseconds, but a driver may compile in any call, and PoCL's first compile takes about 10 s. */
    private static final int LIMIT_SECONDS = 60;

    /** Opening gets so many times the limit. TornadoVM's first compile took 38 s on a busy machine. */
    private static final int OPENING_FACTOR = 3;

    /** A wait is made of so many shorter ones, so that a process that was suspended loses only one of them. */
    private static final int WAITS = 20;

    private final String subject;
    private final int limitSeconds;
    private final ExecutorService executor = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().daemon().name("device").factory());

    private volatile @Nullable BackendException timeout;

    /** Takes what its messages call the driver or the device. */
    DeviceThread(String subject, int limitSeconds) {
        this.subject = subject;
        this.limitSeconds = limitSeconds;
    }

    static int limitSeconds() {
        return Math.max(1, Integer.getInteger(LIMIT_PROPERTY, LIMIT_SECONDS));
    }

    /** Asks a driver one thing, on a thread of its own and within the time limit for opening. */
    public static <T> T ask(String driver, String action, Callable<T> call) {
        try (DeviceThread thread = new DeviceThread(driver, limitSeconds())) {
            return thread.open(action, call);
        }
    }

    /** Queues a call behind the earlier ones. */
    <T> Future<T> submit(Callable<T> call) {
        return executor.submit(call);
    }

    /** Makes a call that starts a driver or compiles, and waits for it as {@link #await} does, but longer. */
    <T> T open(String action, Callable<T> call) {
        return await(action, submit(call), (long) OPENING_FACTOR * limitSeconds);
    }

    boolean hasTimedOut() {
        return timeout != null;
    }

    /**
     * Waits for a call. An interrupt is kept for the caller, because the device still uses the caller's memory.
     *
     * @throws BackendException if the call fails, or if it or an earlier one has run out of time
     */
    <T> T await(String action, Future<T> call) {
        return await(action, call, limitSeconds);
    }

    private <T> T await(String action, Future<T> call, long seconds) {
        boolean interrupted = false;
        try {
            for (int waits = 0; ; ) {
                BackendException earlier = timeout;
                if (earlier != null) {
                    throw earlier;
                }
                try {
                    return call.get(TimeUnit.SECONDS.toNanos(seconds) / WAITS, TimeUnit.NANOSECONDS);
                } catch (InterruptedException e) {
                    interrupted = true;
                } catch (TimeoutException e) {
                    if (++waits == WAITS) {
                        timeout = new BackendException(subject + " did not " + action + " within " + seconds
                                + " s: check its driver, or use --backend vector");
                    }
                } catch (ExecutionException e) {
                    throw failure(action, e);
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Lets the thread end after the calls that are queued, and does not wait for that. */
    @Override
    public void close() {
        executor.shutdown();
    }

    /** Makes one line of whatever a driver's binding has thrown: TornadoVM reports some faults as errors, in colour. */
    private BackendException failure(String action, ExecutionException thrown) {
        if (thrown.getCause() instanceof BackendException known) {
            return known;
        }
        if (thrown.getCause() instanceof VirtualMachineError fatal) {
            throw fatal;
        }
        Throwable root = thrown;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        String message = root.getMessage() == null ? root.toString() : root.getMessage();
        String reason = message.strip().lines().findFirst().orElse("").replaceAll("\\p{Cntrl}(\\[[0-9;]*m)?", "");
        return new BackendException(
                subject + " could not " + action + " (" + reason + "): check its driver, or use --backend vector",
                thrown);
    }
}

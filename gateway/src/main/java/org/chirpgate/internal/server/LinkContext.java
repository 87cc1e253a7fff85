package org.chirpgate.internal.server;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.concurrent.Executor;

/**
 * What a {@link Link} may ask of its forwarder. After a link has failed, its tasks and reports are ignored, so a link
 * need not guard against late callbacks. Only {@link #execute} and the counts are safe on other threads.
 */
public interface LinkContext extends Executor {
    EventLoop loop();

    UplinkQueue queue();

    /** Runs a task once, after a delay. */
    void after(Duration delay, Runnable task);

    /** Runs a task at the end of each period. */
    default void every(Duration period, Runnable task) {
        after(period, () -> {
            task.run();
            every(period, task);
        });
    }

    /** Reports that the server has answered and takes uplinks. */
    void connected();

    /** Says why the link is not connected yet, and keeps trying. */
    void waiting(String problem);

    /** Ends the link. What the server has not acknowledged goes back into the queue. */
    void fail(String problem);

    default void fail(Throwable problem) {
        fail(LinkErrors.describe(problem));
    }

    /** Returns the server's address, as logs show it. */
    String name();

    /** Counts a request to transmit that could go in none of its windows. */
    void downlinkRefused();

    /** Counts a request to transmit that is malformed or asks for what cannot be sent, and logs why. */
    void unusableDownlink(String cause);

    /** Counts a server's message that was skipped. */
    void malformed();
}

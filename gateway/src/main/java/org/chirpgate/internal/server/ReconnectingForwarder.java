package org.chirpgate.internal.server;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.chirpgate.internal.net.Backoff;
import org.chirpgate.internal.net.EventLoops;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.chirpgate.internal.server.UplinkQueue.Fate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What all protocols share: the queue, the counts, and one link after another. Each forwarder has its own thread, so a
 * slow name look-up or handshake delays no other server.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Tasks report through the context, not through their futures.
public final class ReconnectingForwarder implements Forwarder {
    private static final Logger LOG = LoggerFactory.getLogger(ReconnectingForwarder.class);

    private static final Duration LONGEST_RETRY = Duration.ofSeconds(15);
    private static final Duration FLUSH_POLL = Duration.ofMillis(5);

    /** The Things Stack acknowledges datagrams while it is still looking the gateway up, and drops them. */
    private static final Duration UDP_BACKLOG_DELAY = Duration.ofSeconds(1);

    private final ForwarderSettings settings;
    private final Link.Opener opener;
    private final UplinkQueue queue;
    private final EventLoop loop;
    private final Backoff backoff = new Backoff(LONGEST_RETRY);
    private final LossLog losses;
    private final ThrottledWarning unusableWarning = new ThrottledWarning();
    private final AtomicBoolean pumpPending = new AtomicBoolean();
    private final AtomicBoolean stepPending = new AtomicBoolean();
    private final AtomicBoolean closing = new AtomicBoolean();
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private final CompletableFuture<Void> closed = stopped.thenRun(this::release);
    private final AtomicLong downlinks = new AtomicLong();
    private final AtomicLong malformed = new AtomicLong();
    private final AtomicLong disconnects = new AtomicLong();
    private final Runnable pump = this::pump;

    /** Empty while connected. */
    private volatile String problem = "connecting";

    private @Nullable Attempt attempt;

    public ReconnectingForwarder(ForwarderSettings settings, Link.Opener opener, boolean transmits) {
        losses = new LossLog(LOG, transmits);
        this.settings = settings;
        this.opener = opener;
        queue = new UplinkQueue(settings.queue(), System::nanoTime, this::pumpAtNextStep);
        loop = EventLoops.single("forward").next();
        loop.execute(this::connect);
        loop.scheduleWithFixedDelay(
                () -> losses.report(status(), System.nanoTime(), false), 0, 1_000_000_000, NANOSECONDS);
    }

    @Override
    public void offer(Uplink uplink) {
        queue.offer(uplink);
        if (pumpPending.compareAndSet(false, true)) {
            post(pump);
        }
    }

    @Override
    public ServerStatus status() {
        String now = problem;
        synchronized (queue) {
            return new ServerStatus(
                    settings.address().toString(),
                    settings.address().protocol(),
                    now.isEmpty(),
                    now,
                    queue.size(),
                    queue.count(Fate.FORWARDED),
                    queue.count(Fate.UNACKNOWLEDGED),
                    queue.count(Fate.EXPIRED),
                    queue.count(Fate.OVERFLOWED),
                    queue.count(Fate.UNSUITABLE),
                    downlinks.get(),
                    malformed.get(),
                    disconnects.get());
        }
    }

    @Override
    public CompletableFuture<Void> close(Duration deadline) {
        if (closing.compareAndSet(false, true)) {
            // The last quarter is for the goodbye.
            long flushEndNanos = System.nanoTime() + deadline.toNanos() * 3 / 4;
            post(() -> {
                if (queue.size() > 0) {
                    connect();
                }
                flush(flushEndNanos);
            });
            CompletableFuture.delayedExecutor(deadline.toNanos(), NANOSECONDS, Runnable::run)
                    .execute(() -> stopped.complete(null));
        }
        return closed;
    }

    private void connect() {
        if (attempt == null && !stopped.isDone()) {
            Attempt next = new Attempt();
            attempt = next;
            try {
                next.link.open();
            } catch (IOException | RuntimeException e) {
                next.fail(e);
            }
        }
    }

    private void pump() {
        pumpPending.set(false);
        Attempt current = attempt;
        if (current != null) {
            current.run(current.pumpLink);
        }
    }

    private void pumpAtNextStep() {
        if (stepPending.compareAndSet(false, true)) {
            Runnable step = () -> {
                stepPending.set(false);
                pump();
            };
            // Looks twice in a step, so that the timer's delay makes it miss none.
            loop.schedule(step, UplinkQueue.BACKLOG_STEP.toNanos() / 2, NANOSECONDS);
        }
    }

    private void flush(long endNanos) {
        Attempt current = attempt;
        if (current == null) {
            stopped.complete(null);
        } else if (queue.size() > 0 && System.nanoTime() - endNanos < 0) {
            loop.schedule(() -> flush(endNanos), FLUSH_POLL.toNanos(), NANOSECONDS);
        } else {
            attempt = null;
            current.link.close().whenComplete((result, failure) -> stopped.complete(null));
        }
    }

    private void release() {
        problem = "closed";
        queue.close();
        losses.report(status(), System.nanoTime(), true);
        loop.shutdownGracefully(0, 0, NANOSECONDS);
    }

    private void post(Runnable task) {
        try {
            loop.execute(task);
        } catch (RejectedExecutionException e) {
            LOG.trace("a task came after the close", e);
        }
    }

    private final class Attempt implements LinkContext {
        private final Link link = opener.create(this);

        /** Made here, so that the first uplink does not wait for it to be linked. */
        private final Runnable pumpLink = link::pump;

        private long connectedNanos;

        @Override
        public EventLoop loop() {
            return loop;
        }

        @Override
        public UplinkQueue queue() {
            return queue;
        }

        @Override
        public void execute(Runnable task) {
            post(() -> run(task));
        }

        @Override
        public void after(Duration delay, Runnable task) {
            if (current()) {
                loop.schedule(() -> run(task), delay.toNanos(), NANOSECONDS);
            }
        }

        @Override
        public void connected() {
            if (current() && !problem.isEmpty()) {
                problem = "";
                connectedNanos = System.nanoTime();
                boolean udp = settings.address().protocol() == Protocol.SEMTECH_UDP;
                queue.pace(udp && !closing.get() ? UDP_BACKLOG_DELAY : Duration.ZERO);
                LOG.info("server {}: connected", settings.address());
            }
        }

        @Override
        public void waiting(String reason) {
            String safe = LinkErrors.sanitize(reason.isEmpty() ? "failed" : reason, settings);
            if (current() && !safe.equals(problem)) {
                problem = safe;
                LOG.warn("server {}: {}; still trying", settings.address(), safe);
            }
        }

        @Override
        public void fail(String reason) {
            if (!current()) {
                return;
            }
            if (problem.isEmpty()) {
                disconnects.incrementAndGet();
                // A server that accepts and then drops at once must not be hammered.
                if (System.nanoTime() - connectedNanos > LONGEST_RETRY.toNanos()) {
                    backoff.reset();
                }
            }
            waiting(reason);
            attempt = null;
            link.close();
            queue.putBackAll();
            if (!closing.get()) {
                // Up to a quarter less, so that a server's gateways do not all come back at once.
                double nanos =
                        backoff.nextMillis() * 1e6 * ThreadLocalRandom.current().nextDouble(0.75, 1);
                loop.schedule(this::retry, Math.round(nanos), NANOSECONDS);
            }
        }

        @Override
        public String name() {
            return settings.address().toString();
        }

        @Override
        public void unusableDownlink(String cause) {
            malformed();
            unusableWarning.raise(() -> "server " + name() + ": a downlink cannot be used: " + cause);
        }

        @Override
        public void downlinkRefused() {
            downlinks.incrementAndGet();
        }

        @Override
        public void malformed() {
            malformed.incrementAndGet();
        }

        private void retry() {
            if (!closing.get()) {
                connect();
            }
        }

        private boolean current() {
            return equals(attempt) && !stopped.isDone();
        }

        private void run(Runnable task) {
            try {
                if (current()) {
                    task.run();
                }
            } catch (RuntimeException e) {
                fail(e);
            }
        }
    }
}

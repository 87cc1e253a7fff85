package org.chirpgate.internal.radio;

import java.time.Duration;
import java.util.function.Supplier;
import org.chirpgate.internal.text.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One kind of warning, logged at most every ten seconds however often its cause comes back. */
public final class ThrottledWarning {
    private static final Logger LOG = LoggerFactory.getLogger(ThrottledWarning.class);
    private static final long PAUSE_NANOS = Duration.ofSeconds(10).toNanos();

    /** A screenful. */
    private static final int EVENTS_IN_A_ROW = 20;

    private final long burstNanos;
    private long dueNanos = System.nanoTime();

    public ThrottledWarning() {
        this(1);
    }

    private ThrottledWarning(int burst) {
        burstNanos = (burst - 1) * PAUSE_NANOS;
    }

    /** For events of which each is news, such as recoveries. Only after many without a rest does it slow down. */
    public static ThrottledWarning forEachEvent() {
        return new ThrottledWarning(EVENTS_IN_A_ROW);
    }

    public void raise(Supplier<String> message) {
        if (isDue()) {
            LOG.warn("{}", Printable.escape(message.get()));
        }
    }

    /** Logs good news that could come as often as a warning. */
    public void inform(String message) {
        if (isDue()) {
            LOG.info("{}", Printable.escape(message));
        }
    }

    private synchronized boolean isDue() {
        long now = System.nanoTime();
        if (now + burstNanos - dueNanos < 0) {
            return false;
        }
        dueNanos = (now - dueNanos > 0 ? now : dueNanos) + PAUSE_NANOS;
        return true;
    }
}

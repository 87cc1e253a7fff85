package org.chirpgate.internal.cli;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.time.Duration;
import java.util.Optional;

/**
 * Keeps the heap near the size of what is in use. The serial collector, which the launcher picks for its speed, collects its
 * old generation only at the heap's limit, a quarter of the machine's memory. Every frame that lasts a few young collections
 * ends up there.
 */
final class HeapWatch {
    /** Crowded air, decoded at full speed, adds about 8 MB in this time. */
    private static final Duration PERIOD = Duration.ofMillis(500);

    /** Finding the old generation takes 40 ms, which a command that is shorter than this is spared. */
    private static final Duration DELAY = Duration.ofSeconds(2);

    /** The old generation may grow by this much, or by an eighth if that is more. A collection takes 20 to 40 ms. */
    private static final long SLACK_BYTES = 24 << 20;

    private static final int SLACK_DIVISOR = 8;

    private final MemoryPoolMXBean old;
    private long keptBytes;

    private HeapWatch(MemoryPoolMXBean old) {
        this.old = old;
        keptBytes = old.getUsage().getUsed();
    }

    /** Returns a watch, unless the JVM has another collector, which needs none. */
    static Optional<HeapWatch> create() {
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getName().equals("Tenured Gen"))
                .findAny()
                .map(HeapWatch::new);
    }

    /** Watches for as long as the process lasts. */
    static void start() {
        Thread.ofPlatform().daemon().name("heap-watch").start(HeapWatch::watch);
    }

    private static void watch() {
        try {
            Thread.sleep(DELAY);
            Optional<HeapWatch> watch = create();
            while (watch.isPresent()) {
                Thread.sleep(PERIOD);
                watch.get().check();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Collects if the old generation has outgrown its slack, and returns whether it has. */
    boolean check() {
        boolean outgrown = old.getUsage().getUsed() > keptBytes + Math.max(SLACK_BYTES, keptBytes / SLACK_DIVISOR);
        if (outgrown) {
            System.gc();
            keptBytes = old.getUsage().getUsed();
        }
        return outgrown;
    }
}

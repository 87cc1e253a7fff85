package org.chirpgate.internal.bench.speed;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.Map;

/**
 * The host's own CPU time since this was made: that of all Java threads, with their calls into a driver, and the
 * collector's pauses. The process's CPU time would count the threads on which PoCL runs the kernels. The JIT's threads
 * are left out with those.
 */
final class HostCpu {
    private final Map<Long, Long> threadsBefore = threadNanos();
    private final long pausesBefore = pauseMillis();

    /** A thread that has ended counts as nothing, so ask while the receiver is open. */
    double seconds() {
        long nanos = threadNanos().entrySet().stream()
                .mapToLong(thread -> thread.getValue() - threadsBefore.getOrDefault(thread.getKey(), 0L))
                .sum();
        return nanos / 1e9 + (pauseMillis() - pausesBefore) / 1e3;
    }

    private static Map<Long, Long> threadNanos() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        Map<Long, Long> times = new HashMap<>();
        for (long id : threads.getAllThreadIds()) {
            long nanos = threads.getThreadCpuTime(id);
            if (nanos >= 0) {
                times.put(id, nanos);
            }
        }
        return times;
    }

    private static long pauseMillis() {
        return ManagementFactory.getGarbageCollectorMXBeans().stream()
                .mapToLong(GarbageCollectorMXBean::getCollectionTime)
                .sum();
    }
}

package org.chirpgate.internal.rehearsal;

import io.netty.buffer.PooledByteBufAllocator;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.text.Decimals;

/**
 * This process's memory, in megabytes.
 *
 * @param liveMb the heap after a full collection, and Netty's pool
 * @param residentMb all that the system holds for the process, or 0 where it does not tell
 */
public record MemoryUse(double liveMb, double residentMb) {
    /** Room for a radio's queue to fill once. A leak of 200 bytes for each packet of a soak would exceed it. */
    private static final double LIVE_SLACK_MB = 6;

    /** Room for the JIT and for a heap that resizes. */
    private static final double RESIDENT_SLACK_MB = 64;

    public static MemoryUse now() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        memory.gc();
        long bytes = memory.getHeapMemoryUsage().getUsed()
                + PooledByteBufAllocator.DEFAULT.metric().usedDirectMemory();
        return new MemoryUse(bytes / 1e6, readResidentMb());
    }

    private static double readResidentMb() {
        try {
            return Files.readAllLines(Path.of("/proc/self/status")).stream()
                    .filter(line -> line.startsWith("VmRSS:"))
                    .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
                    .sum();
        } catch (IOException e) {
            return 0;
        }
    }

    /** Returns how memory has grown since an earlier reading, or nothing if it is flat. */
    public List<String> growthSince(MemoryUse earlier) {
        List<String> faults = new ArrayList<>();
        if (liveMb > earlier.liveMb + LIVE_SLACK_MB) {
            faults.add("live memory grew by " + Decimals.fixed(liveMb - earlier.liveMb, 1) + " MB");
        }
        if (residentMb > earlier.residentMb + RESIDENT_SLACK_MB) {
            faults.add("resident memory grew by " + Decimals.fixed(residentMb - earlier.residentMb, 0) + " MB");
        }
        return faults;
    }
}

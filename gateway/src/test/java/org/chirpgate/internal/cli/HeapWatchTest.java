package org.chirpgate.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.chirpgate.Jvm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeapWatchTest {
    private static final int MEGABYTE = 1 << 20;

    @TempDir
    Path folder;

    /** Passes 600 MB through the old generation, of which 40 are in use at a time, and prints what became of the heap. */
    public static void main(String[] args) {
        Optional<HeapWatch> watch = HeapWatch.create();
        if (watch.isEmpty()) {
            System.out.print("no watch");
            return;
        }
        byte[][] inUse = new byte[20][];
        int collections = 0;
        long most = 0;
        for (int i = 0; i < 300; i++) {
            inUse[i % inUse.length] = new byte[2 * MEGABYTE];
            collections += watch.get().check() ? 1 : 0;
            most = Math.max(most, Runtime.getRuntime().totalMemory());
        }
        System.out.print(collections + " " + most / MEGABYTE + " " + inUse[0].length);
    }

    /** Runs a command, and prints the names of the threads that it leaves. */
    static final class Command {
        public static void main(String[] args) {
            Runtime.getRuntime()
                    .addShutdownHook(new Thread(() -> Thread.getAllStackTraces()
                            .keySet()
                            .forEach(thread -> System.out.println(thread.getName()))));
            Main.main(new String[] {"--version"});
        }
    }

    private String run(Class<?> main, String collector) throws Exception {
        List<String> flags = List.of(collector, "-Xms16m", "-Xmx1g", "-Xmn12m", "-XX:PretenureSizeThreshold=1m");
        try (Jvm java = Jvm.start(folder.resolve("log"), flags, main)) {
            int exitCode = java.process().waitFor();
            assertThat(exitCode).as(java.output()).isZero();
            // The JVM names any options that it finds in the environment.
            return java.output().replaceAll("(?m)^(NOTE: )?Picked up .*\\R", "");
        }
    }

    @Test
    void theSerialCollectorsHeapStaysNearWhatIsInUseWithOneCollectionForEachSlack() throws Exception {
        String[] figures = run(HeapWatchTest.class, "-XX:+UseSerialGC").split(" ", -1);
        assertThat(Integer.parseInt(figures[0])).isBetween(15, 600 / 24);
        assertThat(Integer.parseInt(figures[1])).isLessThan(120);
    }

    @Test
    void anotherCollectorIsLeftAlone() throws Exception {
        assertThat(run(HeapWatchTest.class, "-XX:+UseG1GC")).isEqualTo("no watch");
    }

    @Test
    void aCommandIsWatched() throws Exception {
        assertThat(run(Command.class, "-XX:+UseSerialGC").lines()).contains("heap-watch");
    }
}

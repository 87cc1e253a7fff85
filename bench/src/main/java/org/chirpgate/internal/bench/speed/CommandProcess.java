package org.chirpgate.internal.bench.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.chirpgate.internal.cli.Main;

/** One of the program's commands, running in a JVM of its own with this one's flags. */
final class CommandProcess implements AutoCloseable {
    private final Path log = Files.createTempFile("chirpgate-bench", ".log");
    private final Process process;
    private final Thread hook;

    CommandProcess(List<String> arguments) throws IOException {
        process = new ProcessBuilder(TrialProcess.command(Main.class, arguments))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(log.toFile())
                .start();
        hook = new Thread(process::destroy);
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /**
     * Returns the CPU time of all its threads so far, the JIT's and the system's share included.
     *
     * @throws IllegalStateException if it has ended
     */
    double cpuSeconds() throws IOException {
        if (!process.isAlive()) {
            throw new IllegalStateException("a process of the benchmark has ended: " + lastLine());
        }
        return process.info()
                .totalCpuDuration()
                .map(time -> time.toMillis() / 1e3)
                .orElse(Double.NaN);
    }

    /** Returns the last line that it has logged. */
    String lastLine() throws IOException {
        List<String> lines = Files.readAllLines(log);
        return lines.isEmpty() ? "" : lines.getLast();
    }

    /** Stops it as a user would, and waits for that. */
    void stop() {
        process.destroy();
        process.onExit().join();
    }

    @Override
    public void close() throws IOException {
        stop();
        Runtime.getRuntime().removeShutdownHook(hook);
        Files.delete(log);
    }
}

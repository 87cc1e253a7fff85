package org.chirpgate.internal.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs programs that others wrote, and skips the test where one is missing. */
public final class Peers {
    public static final ObjectMapper JSON = new ObjectMapper();
    private static final Path SCRIPTS = Path.of("..", ".ci", "peers").toAbsolutePath();

    private Peers() {}

    /** Returns a program's path. */
    public static String find(String program) {
        String folders = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
        Optional<Path> found = Stream.of(folders.split(File.pathSeparator))
                .map(folder -> Path.of(folder).resolve(program))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent(), program + " is not installed: run .ci/install-peers");
        return found.orElseThrow().toString();
    }

    /** Runs a program to its successful end, and returns its standard output. */
    public static String run(String program, Object... args) throws Exception {
        ProcessBuilder command = command(program, args);
        Path out = Files.createTempFile("peer", ".out");
        Path errors = Files.createTempFile("peer", ".err");
        Process process = command.redirectOutput(out.toFile())
                .redirectError(errors.toFile())
                .start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES))
                    .as("%s ends", program)
                    .isTrue();
            assertThat(process.exitValue())
                    .as("%s: %s", program, Files.readString(errors))
                    .isZero();
            return Files.readString(out).strip();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            Files.delete(out);
            Files.delete(errors);
        }
    }

    public static ProcessBuilder command(String program, Object... args) {
        return new ProcessBuilder(
                Stream.concat(Stream.of(find(program)), Stream.of(args).map(String::valueOf))
                        .toList());
    }

    /** Runs a script from {@code .ci/peers}. */
    public static String node(String script, Object... args) throws Exception {
        assumeTrue(
                Files.isDirectory(SCRIPTS.resolve("node_modules")),
                "the npm packages are not installed: run .ci/install-peers");
        return run(
                "node",
                Stream.concat(Stream.of(SCRIPTS.resolve(script)), Stream.of(args))
                        .toArray());
    }

    public static JsonNode nodeJson(String script, Object... args) throws Exception {
        return JSON.readTree(node(script, args));
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** Waits for a condition, for longer than the busiest machine needs. */
    public static void await(String what, Callable<Boolean> condition) throws Exception {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
        while (!condition.call()) {
            assertThat(System.nanoTime() - end).as("waiting for %s", what).isNegative();
            Thread.sleep(5);
        }
    }
}

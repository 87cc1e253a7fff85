package org.chirpgate.internal.radio.soapy;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.radio.Tap;

/** Builds {@code puppet.cpp}, loads it into the system's own SoapySDR, and works its radios. */
public final class Puppet {
    public record Write(int flags, long nanos, float[] iq) {}

    private static SoapyLibrary module;

    private Puppet() {}

    /** Starts a test with radios as they come out of the box, or skips it where the module cannot be built. */
    public static synchronized void reset() throws Exception {
        if (module == null) {
            assumeTrue(
                    Stream.of("/usr/include", "/usr/local/include")
                            .anyMatch(at -> Files.exists(Path.of(at, "SoapySDR"))),
                    "libsoapysdr-dev is not installed");
            String folder = System.getenv("SOAPY_SDR_PLUGIN_PATH");
            assumeTrue(
                    folder != null && System.getenv("SOAPY_SDR_ROOT") != null,
                    "the system's SoapySDR modules are not hidden: run the tests through Maven");
            Path source = Path.of("src", "test", "cpp", "puppet.cpp");
            Path file = Files.createDirectories(Path.of(folder)).resolve("libpuppet.so");
            if (!Files.exists(file)
                    || Files.getLastModifiedTime(file).compareTo(Files.getLastModifiedTime(source)) < 0) {
                // A new file takes the old one's place, since another test may have had that loaded.
                Path fresh = file.resolveSibling("puppet.new");
                Peers.run(
                        "g++", "-std=c++17", "-Wall", "-Werror", "-shared", "-fPIC", source, "-lSoapySDR", "-o", fresh);
                Files.move(fresh, file, StandardCopyOption.REPLACE_EXISTING);
            }
            // The library looks for modules only once, which may have been before this one was built.
            SoapyLibrary.get().pointer("SoapySDR_loadModule", file.toString());
            module = new SoapyLibrary(SymbolLookup.libraryLookup(file.toString(), Arena.global()));
        }
        Tap.await(() -> number("opened") == number("closed"));
        module.call("puppet_reset", null);
    }

    public static void put(String key, Object value) {
        module.call("puppet_put", null, key, String.valueOf(value));
    }

    public static String get(String key) {
        return NativeData.text((MemorySegment) module.call("puppet_get", ADDRESS, key));
    }

    public static double number(String key) {
        String value = get(key);
        return value.isEmpty() ? 0 : Double.parseDouble(value);
    }

    /** Queues one read, with the radio's time for its first sample. */
    public static void feed(float[] iq, long nanos) {
        try (Arena arena = Arena.ofConfined()) {
            module.call(
                    "puppet_feed",
                    null,
                    iq.length / 2,
                    SoapyStream.HAS_TIME,
                    nanos,
                    arena.allocateFrom(JAVA_FLOAT, iq));
        }
    }

    static void failRead(int error) {
        module.call("puppet_feed", null, error, 0, 0L, MemorySegment.NULL);
    }

    static void report(int status) {
        module.call("puppet_report", null, status);
    }

    /** Returns every write so far. */
    public static List<Write> writes() {
        List<Write> writes = new ArrayList<>();
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment flags = arena.allocate(JAVA_INT);
            MemorySegment nanos = arena.allocate(JAVA_LONG);
            MemorySegment iq = arena.allocate(JAVA_FLOAT, 600);
            for (int count;
                    (count = (int) module.call("puppet_written", JAVA_INT, writes.size(), flags, nanos, iq)) >= 0; ) {
                writes.add(new Write(
                        flags.get(JAVA_INT, 0),
                        nanos.get(JAVA_LONG, 0),
                        iq.asSlice(0, 8L * count).toArray(JAVA_FLOAT)));
            }
        }
        return writes;
    }

    public static float[] join(List<Write> writes) {
        float[] all =
                new float[writes.stream().mapToInt(write -> write.iq().length).sum()];
        int at = 0;
        for (Write write : writes) {
            System.arraycopy(write.iq(), 0, all, at, write.iq().length);
            at += write.iq().length;
        }
        return all;
    }
}

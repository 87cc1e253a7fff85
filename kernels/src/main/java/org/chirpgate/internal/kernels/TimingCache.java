package org.chirpgate.internal.kernels;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The times that {@code auto} has measured, in a file: a heading, then a key's hash and a time on each line, oldest
 * first. A file that is missing, damaged or cannot be written only means that they are measured again.
 */
final class TimingCache {
    /** A few dozen plans on a few devices, in 14 kB. */
    static final int MAX_ENTRIES = 256;

    private static final Logger LOG = LoggerFactory.getLogger(TimingCache.class);

    /** Raise the number when the lines, or what their times mean, change. */
    private static final String HEADING = "chirpgate timings 1\n";

    private static final int MAX_BYTES = 64 * MAX_ENTRIES;

    /** It needs the line's end, or a line that was cut short would give a time that is too good. */
    private static final Pattern ENTRY = Pattern.compile("(?<=\n)([0-9a-f-]{36}) ([1-9][0-9]{0,17})\n");

    private final @Nullable Path file;

    /** Uses a file or, with null, remembers nothing. */
    TimingCache(@Nullable Path file) {
        this.file = file;
    }

    /** Returns the file's place by the XDG rules, which ignore a relative path, or null for a user without a home. */
    static @Nullable Path locate(Map<String, String> environment, String userHome) {
        try {
            Path folder = Path.of(environment.getOrDefault("XDG_CACHE_HOME", ""));
            if (!folder.isAbsolute()) {
                folder = Path.of(environment.getOrDefault("HOME", userHome), ".cache");
            }
            return folder.isAbsolute() ? folder.resolve("chirpgate").resolve("timings") : null;
        } catch (InvalidPathException e) {
            return null;
        }
    }

    OptionalLong get(String key) {
        Long time = read().get(hash(key));
        return time == null ? OptionalLong.empty() : OptionalLong.of(time);
    }

    /** Stores a time above 0. Of two processes that do so at once, one may lose its entry, but the file stays whole. */
    void put(String key, long time) {
        if (file == null) {
            return;
        }
        Map<String, Long> entries = read();
        entries.put(hash(key), time);
        StringBuilder text = new StringBuilder(HEADING);
        entries.entrySet().stream()
                .skip(Math.max(0, entries.size() - MAX_ENTRIES))
                .forEach(entry -> text.append(entry.getKey() + " " + entry.getValue() + "\n"));
        try {
            Path next = Files.createTempFile(Files.createDirectories(file.resolveSibling("")), "timings", null);
            try {
                Files.move(Files.writeString(next, text), file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(next);
            }
        } catch (IOException e) {
            LOG.info("{} cannot be written, so auto will time the back ends again at the next start", file);
        }
    }

    private Map<String, Long> read() {
        Map<String, Long> entries = new LinkedHashMap<>();
        if (file == null || !Files.isRegularFile(file)) {
            return entries;
        }
        try (InputStream in = Files.newInputStream(file)) {
            String text = new String(in.readNBytes(MAX_BYTES), ISO_8859_1);
            for (Matcher entry = ENTRY.matcher(text); text.startsWith(HEADING) && entry.find(); ) {
                entries.put(entry.group(1), Long.valueOf(entry.group(2)));
            }
        } catch (IOException e) {
            LOG.debug("{} cannot be read", file, e);
        }
        return entries;
    }

    private static String hash(String key) {
        return UUID.nameUUIDFromBytes(key.getBytes(UTF_8)).toString();
    }
}

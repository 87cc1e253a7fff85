package org.chirpgate.internal.recording;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chirpgate.internal.text.FileErrors;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.text.SavedText;
import org.jspecify.annotations.Nullable;

/** The {@code .TXT} file in which a PortaPack notes the rate and the centre of its {@code .C8} or {@code .C16}. */
final class PortaPack {
    /** A PortaPack writes under 200. */
    private static final int MAX_BYTES = 1 << 16;

    private static final Pattern SAMPLES = Pattern.compile("(?is)(.*)\\.c(?:8|16)(?:\\.gz)?");
    private static final Pattern METADATA = Pattern.compile("(?is)(.*)\\.txt");

    private PortaPack() {}

    /** Returns the text file beside some samples, if there is one. */
    static @Nullable Path metadataFor(Path samples) {
        return beside(samples, SAMPLES, List.of(".TXT", ".txt"));
    }

    /** Returns the samples beside a text file, if there are any. */
    static @Nullable Path samplesFor(Path metadata) {
        return beside(metadata, METADATA, List.of(".C16", ".c16", ".C8", ".c8"));
    }

    /** Returns the flags, and what the file adds to them. A line that a flag overrides may be wrong. */
    static Hints read(Path metadata, Hints flags) throws IOException {
        try (InputStream in = Files.newInputStream(metadata)) {
            String text = SavedText.read(in, MAX_BYTES);
            return flags.or(new Hints(
                    null,
                    flags.rateHz() == null ? hertz(text, "sample_rate", Hertz::parseRate) : null,
                    flags.centerHz() == null ? hertz(text, "center_frequency", Hertz::parseCenter) : null,
                    null));
        } catch (IOException e) {
            throw FileErrors.reading(metadata, e);
        }
    }

    private static @Nullable Double hertz(String text, String key, Function<String, Double> parser) throws IOException {
        Matcher line = Pattern.compile("(?im)^\\h*+" + key + "\\h*+=(.*)$").matcher(text);
        try {
            return line.find() ? parser.apply(line.group(1).replaceAll("\\h", " ")) : null;
        } catch (IllegalArgumentException e) {
            throw new IOException(key + ": " + e.getMessage(), e);
        }
    }

    private static @Nullable Path beside(Path path, Pattern form, List<String> extensions) {
        Matcher name = form.matcher(String.valueOf(path.getFileName()));
        if (!name.matches()) {
            return null;
        }
        return extensions.stream()
                .map(extension -> path.resolveSibling(name.group(1) + extension))
                .filter(Files::isRegularFile)
                .findFirst()
                .orElse(null);
    }
}

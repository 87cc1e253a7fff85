package org.chirpgate.internal.radio;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.chirpgate.internal.recording.SampleType;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/**
 * What follows the ? of a source's address. An option that was not given is null, or has its default.
 *
 * @param gainDb NaN for the tuner's automatic gain
 * @param littleEndian whether VITA-49 samples are little-endian, against the standard
 * @param pull whether the ZeroMQ sink is a PUSH socket rather than a PUB one
 * @param key the ZeroMQ topic
 */
public record SourceOptions(
        @Nullable Double rateHz,
        @Nullable Double centerHz,
        @Nullable SampleType format,
        @Nullable Double gainDb,
        @Nullable Integer ppm,
        @Nullable Boolean biasTee,
        Header header,
        @Nullable Long streamId,
        boolean littleEndian,
        boolean pull,
        String key) {

    private static final int MAX_GAIN_DB = 100;
    private static final int MAX_PPM = 1000;

    /** What GNU Radio's UDP sink puts ahead of the samples. */
    public enum Header {
        NONE(0),
        COUNTER(8),
        /** Ten bytes, which the sender's compiler pads. */
        COUNTER_SIZE(16);

        private final int bytes;

        Header(int bytes) {
            this.bytes = bytes;
        }

        public int bytes() {
            return bytes;
        }
    }

    static SourceOptions parse(String query, Transport transport) {
        Map<String, String> given = split(query, transport);
        String biasTee = oneOf(given, "bias_tee", "off", "on", "false", "true", "0", "1");
        return new SourceOptions(
                read(given, "rate", Hertz::parse),
                read(given, "center", Hertz::parse),
                read(given, "format", SampleType::parse),
                read(given, "gain", SourceOptions::gain),
                read(given, "ppm", text -> (int) whole(text, -MAX_PPM, MAX_PPM)),
                given.containsKey("bias_tee") ? List.of("on", "true", "1").contains(biasTee) : null,
                Header.valueOf(oneOf(given, "header", "none", "counter", "counter_size")
                        .toUpperCase(Locale.ROOT)),
                read(given, "stream", text -> whole(text, 0, 0xFFFF_FFFFL)),
                oneOf(given, "endian", "big", "little").equals("little"),
                oneOf(given, "socket", "sub", "pull").equals("pull"),
                Objects.requireNonNullElse(given.get("key"), ""));
    }

    SourceOptions orElse(@Nullable Double rate, @Nullable Double center, @Nullable SampleType type) {
        return new SourceOptions(
                rateHz == null ? rate : rateHz,
                centerHz == null ? center : centerHz,
                format == null ? type : format,
                gainDb,
                ppm,
                biasTee,
                header,
                streamId,
                littleEndian,
                pull,
                key);
    }

    private static Map<String, String> split(String query, Transport transport) {
        Map<String, String> given = new HashMap<>();
        for (String pair : query.isEmpty() ? new String[0] : query.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            String name = plain(parts[0]);
            if (parts.length < 2 || !transport.options().contains(name)) {
                throw new IllegalArgumentException(Printable.quote(pair) + " is not an option of a "
                        + transport.scheme() + " source: write NAME=VALUE with one of "
                        + String.join(", ", transport.options()));
            }
            if (given.put(name, parts[1]) != null) {
                throw new IllegalArgumentException("source option " + name + " is given twice: keep one");
            }
        }
        return given;
    }

    private static <T> @Nullable T read(Map<String, String> given, String name, Function<String, T> parser) {
        String text = given.get(name);
        try {
            return text == null ? null : parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("source option " + name + ": " + e.getMessage(), e);
        }
    }

    /** The first word is the default. */
    private static String oneOf(Map<String, String> given, String name, String... words) {
        String word = plain(given.getOrDefault(name, words[0]));
        if (!List.of(words).contains(word)) {
            throw new IllegalArgumentException("source option " + name + ": " + Printable.quote(word)
                    + " is not one of " + String.join(", ", words));
        }
        return word;
    }

    private static double gain(String text) {
        if (plain(text).equals("auto")) {
            return Double.NaN;
        }
        if (!text.matches("-?\\d{1,3}(\\.\\d{1,3})?") || Math.abs(Double.parseDouble(text)) > MAX_GAIN_DB) {
            throw new IllegalArgumentException(Printable.quote(text) + " is not auto or a gain in dB, such as 29.7");
        }
        return Double.parseDouble(text);
    }

    private static long whole(String text, long min, long max) {
        if (text.matches("[+-]?\\d{1,10}|0[xX]\\p{XDigit}{1,8}")) {
            long value = plain(text).startsWith("0x") ? Long.decode(text) : Long.parseLong(text);
            if (value >= min && value <= max) {
                return value;
            }
        }
        throw new IllegalArgumentException(Printable.quote(text) + " is not a whole number from " + min + " to " + max);
    }

    private static String plain(String text) {
        return text.strip().toLowerCase(Locale.ROOT).replace('-', '_');
    }
}

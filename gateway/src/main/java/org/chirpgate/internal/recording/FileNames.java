package org.chirpgate.internal.recording;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chirpgate.internal.text.Hertz;
import org.jspecify.annotations.Nullable;

/** What recorders write into the names of their files. */
final class FileNames {
    private static final String NUMBER = "\\d{1,11}(?:\\.\\d{1,9})?";
    private static final Pattern GQRX = Pattern.compile("gqrx_\\d{8}_\\d{6}_(\\d{1,11})_(\\d{1,9})_fc");
    private static final Pattern RTL_433 = Pattern.compile("_(\\d{1,4}(?:\\.\\d{1,6})?m)_(\\d{1,6}k)\\.");

    /** Universal Radio Hacker writes an underscore for the decimal point, as in {@code -433_92MHz-2MSps}. */
    private static final Pattern URH =
            Pattern.compile("-(\\d{1,4}(?:[_,.]\\d{1,6})?[kmg])hz-(\\d{1,4}(?:[_,.]\\d{1,6})?[km])sps");

    private static final Pattern RATE = Pattern.compile("(?:^|[-_ ])(\\d{1,9}(?:\\.\\d{1,6})?[km]?)sps(?![a-z])");
    private static final Pattern CENTER = Pattern.compile("(?:^|[-_ ])(" + NUMBER + "[kmg]?)hz(?![a-z])");
    private static final Pattern UTC = Pattern.compile("gqrx_(\\d{8}_\\d{6})_|_(\\d{8}_\\d{6})z_");

    /** A lower frequency in a name is likelier a bandwidth or a rate than a centre. */
    private static final double MIN_CENTER_HZ = 25e6;

    private static final double MAX_CENTER_HZ = 100e9;

    private FileNames() {}

    static Hints hints(String fileName) {
        String name = fileName.toLowerCase(Locale.ROOT);
        SampleType type = type(extension(name));
        Matcher gqrx = GQRX.matcher(name);
        if (gqrx.find()) {
            return both(type != null ? type : SampleType.parse("cf32"), gqrx, name);
        }
        for (Pattern form : List.of(RTL_433, URH)) {
            Matcher centerAndRate = form.matcher(name);
            if (centerAndRate.find()) {
                return both(type, centerAndRate, name);
            }
        }
        Matcher rate = RATE.matcher(name);
        return new Hints(type, rate.find() ? number(rate.group(1)) : null, center(name), time(name));
    }

    /** Returns the extension in lower case, or the one before {@code .gz}. */
    static String extension(String fileName) {
        String name = fileName.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        return name.substring(name.lastIndexOf('.') + 1);
    }

    private static Hints both(@Nullable SampleType type, Matcher centerAndRate, String name) {
        return new Hints(type, number(centerAndRate.group(2)), number(centerAndRate.group(1)), time(name));
    }

    private static @Nullable SampleType type(String extension) {
        return switch (extension) {
            case "cfile", "fc32", "complex" -> SampleType.parse("cf32");
            // Universal Radio Hacker counts the bits of I and Q together, and a PortaPack those of each.
            case "complex16u" -> SampleType.parse("cu8");
            case "complex16s", "c8" -> SampleType.parse("cs8");
            case "complex32u" -> SampleType.parse("cu16");
            case "complex32s", "c16", "sc16" -> SampleType.parse("cs16");
            case "cu8", "cs8", "ci8", "cs16", "ci16", "cu16", "cs32", "cf32", "cf64" -> SampleType.parse(extension);
            default -> null;
        };
    }

    private static @Nullable Double center(String name) {
        for (Matcher center = CENTER.matcher(name); center.find(); ) {
            Double hz = number(center.group(1));
            if (hz != null && hz >= MIN_CENTER_HZ && hz <= MAX_CENTER_HZ) {
                return hz;
            }
        }
        return null;
    }

    private static @Nullable Double number(String text) {
        try {
            return Hertz.parse(text.replace('_', '.').replace(',', '.'));
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    private static @Nullable Instant time(String name) {
        Matcher utc = UTC.matcher(name);
        if (!utc.find()) {
            return null;
        }
        try {
            String text = utc.group(utc.group(1) != null ? 1 : 2);
            return LocalDateTime.parse(text, DateTimeFormatter.ofPattern("uuuuMMdd_HHmmss", Locale.ROOT))
                    .toInstant(ZoneOffset.UTC);
        } catch (DateTimeException e) {
            return null;
        }
    }
}

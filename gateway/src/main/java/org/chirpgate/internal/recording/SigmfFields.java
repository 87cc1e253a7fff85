package org.chirpgate.internal.recording;

import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Map;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/** The values of one SigMF object. Numbers may be quoted, and whole ones may be written as {@code 1e6}. */
record SigmfFields(Map<String, String> values) {
    /** Keeps sums of positions exact in a double, and byte counts within a long. */
    static final long MAX_COUNT = 1L << 48;

    @Nullable
    String text(String key) {
        return values.get(key);
    }

    @Nullable
    Double hertz(String key) throws IOException {
        String text = values.get(key);
        try {
            return text == null ? null : Hertz.parse(text);
        } catch (IllegalArgumentException e) {
            throw new IOException(key + " is " + Printable.quote(String.valueOf(text)) + ", not a number of hertz", e);
        }
    }

    long count(String key, long absent) throws IOException {
        String text = values.get(key);
        if (text == null) {
            return absent;
        }
        if (text.strip().matches("\\d{1,20}(\\.\\d{0,20})?([eE][+-]?\\d{1,2})?")) {
            double value = Double.parseDouble(text);
            if (value == Math.rint(value) && value <= MAX_COUNT) {
                return (long) value;
            }
        }
        throw new IOException(key + " is " + Printable.quote(text) + ", not a whole number from 0 to 2^48");
    }

    /** A date that cannot be read costs only the packets' dates, so it is no reason to refuse a recording. */
    @Nullable
    Instant time(String key) {
        String text = values.get(key);
        if (text == null) {
            return null;
        }
        String iso = text.strip().replace(' ', 'T').replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2");
        try {
            return iso.matches("\\d{4}-.*") ? Instant.parse(iso.matches(".{10}T[\\d:.]*") ? iso + "Z" : iso) : null;
        } catch (DateTimeException e) {
            return null;
        }
    }
}

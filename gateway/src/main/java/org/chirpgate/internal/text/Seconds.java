package org.chirpgate.internal.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times into a recording as text. */
public final class Seconds {
    /** Over 11 days, and small enough that its samples and bytes can be counted at any rate. */
    private static final double MAX = 1e6;

    private static final Pattern PLAIN = Pattern.compile("(\\d{1,9}(?:\\.\\d{0,12})?|\\.\\d{1,12}) ?s?");
    private static final Pattern CLOCK =
            Pattern.compile("(?:(\\d{1,3}):(?=[0-5]\\d:))?(\\d{1,4}):([0-5]\\d(?:\\.\\d{1,12})?)");

    private Seconds() {}

    /**
     * Reads {@code 90.5}, {@code 90.5s}, {@code 1:30.5} or {@code 0:01:30.5}.
     *
     * @throws IllegalArgumentException if it is none of these, or over a million seconds
     */
    public static double parse(String text) {
        Matcher plain = PLAIN.matcher(text.strip());
        Matcher clock = CLOCK.matcher(text.strip());
        double seconds = Double.POSITIVE_INFINITY;
        if (plain.matches()) {
            seconds = Double.parseDouble(plain.group(1));
        } else if (clock.matches()) {
            int hours = clock.group(1) == null ? 0 : Integer.parseInt(clock.group(1));
            seconds = 60 * (60 * hours + Integer.parseInt(clock.group(2))) + Double.parseDouble(clock.group(3));
        }
        if (seconds > MAX) {
            throw new IllegalArgumentException(
                    Printable.quote(text) + " is not a time from 0 to a million seconds: write 90.5 or 1:30.5");
        }
        return seconds;
    }
}

package org.chirpgate.internal.text;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Frequencies and sample rates as text. */
public final class Hertz {
    private static final double MAX_HZ = 1e12;
    private static final Pattern FORM = Pattern.compile(
            "([+-]?(?:\\d{1,20}(?:\\.\\d{0,20})?|\\.\\d{1,20}))(?:e([+-]?\\d{1,2}))? ?([kmg]?)(?:hz|sps|s/s)?");

    private Hertz() {}

    /**
     * Reads {@code 868100000}, {@code 868.1e6}, {@code 868.1M} or {@code 868.1 MHz}, in any case.
     *
     * @throws IllegalArgumentException if it is none of these, or beyond 1000 GHz
     */
    public static double parse(String text) {
        Matcher form = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (form.matches()) {
            int exponent = (form.group(2) == null ? 0 : Integer.parseInt(form.group(2)))
                    + (form.group(3).isEmpty() ? 0 : 3 + 3 * "kmg".indexOf(form.group(3)));
            // Scaled in decimal, so that 868.1M is a whole number. The sum turns -0 into 0.
            double hz = Double.parseDouble(form.group(1) + "e" + exponent) + 0.0;
            if (Math.abs(hz) <= MAX_HZ) {
                return hz;
            }
        }
        throw new IllegalArgumentException(
                Printable.quote(text) + " is not a frequency: write it as 868100000, 868.1e6 or 868.1M");
    }

    /** Writes a finite frequency as {@link #parse} reads it, to a millihertz: {@code 868.1M}, {@code 125k}. */
    public static String format(double hz) {
        int exponent = Math.abs(hz) >= 1e6 ? 6 : Math.abs(hz) >= 1e3 ? 3 : 0;
        return Decimals.upTo(hz / Math.pow(10, exponent), exponent + 3)
                + (exponent == 6 ? "M" : exponent == 3 ? "k" : "");
    }
}

package org.chirpgate.internal.text;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Frequencies and sample rates as text. */
public final class Hertz {
    private static final double MAX_HZ = 1e12;
    private static final Pattern FORM = Pattern.compile(
            "([+-]?(?:\\d{1,20}(?:\\.\\d{0,20})?|\\.\\d{1,20}))(?:e([+-]?\\d{1,2}))? ?([kmg]?)(?:hz|sps|s/s)?");

    /** No tuner of note goes above this many MHz, and none is set to so few Hz. */
    private static final double MAX_BARE_CENTER = 6000;

    /** The narrowest bandwidth, and so the lowest sample rate. */
    private static final double MIN_WIDTH_HZ = 7.75e3;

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

    /** Reads a centre frequency, and refuses one whose M was left out. A unit, as in {@code 500Hz}, is believed. */
    public static double parseCenter(String text) {
        double hz = parse(text);
        if (isBare(text) && isTooLowForCenter(hz)) {
            throw withoutUnit(text, format(meantCenter(hz)));
        }
        return hz;
    }

    /** Reads a sample rate, and refuses one whose k or M was left out. */
    public static double parseRate(String text) {
        double hz = parse(text);
        // Radios run at up to 61.44 MS/s, and the next common rate is 62.5 kS/s.
        return wideEnough(text, hz, hz < 62 ? 1e6 : 1e3);
    }

    /** Reads a bandwidth, and refuses one whose k was left out. */
    public static double parseBandwidth(String text) {
        return wideEnough(text, parse(text), 1e3);
    }

    /** Returns whether a centre is surely in MHz or GHz, and not in the Hz that it claims. */
    public static boolean isTooLowForCenter(double hz) {
        return hz > 0 && hz <= MAX_BARE_CENTER;
    }

    /** Returns what was meant by a centre that {@link #isTooLowForCenter}. */
    public static double meantCenter(double hz) {
        return Math.rint(hz * (hz * 1e3 <= MAX_BARE_CENTER ? 1e9 : 1e6));
    }

    private static double wideEnough(String text, double hz, double meantUnit) {
        if (isBare(text) && hz > 0 && hz < MIN_WIDTH_HZ) {
            throw withoutUnit(text, format(hz * meantUnit));
        }
        return hz;
    }

    private static boolean isBare(String text) {
        return !Character.isLetter(text.strip().charAt(text.strip().length() - 1));
    }

    private static IllegalArgumentException withoutUnit(String text, String meant) {
        return new IllegalArgumentException(Printable.quote(text) + " would be in hertz: did you mean " + meant + "?");
    }

    /** Writes a finite frequency as {@link #parse} reads it, to a millihertz: {@code 868.1M}, {@code 125k}. */
    public static String format(double hz) {
        int exponent = Math.abs(hz) >= 1e6 ? 6 : Math.abs(hz) >= 1e3 ? 3 : 0;
        return Decimals.upTo(hz / Math.pow(10, exponent), exponent + 3)
                + (exponent == 6 ? "M" : exponent == 3 ? "k" : "");
    }
}

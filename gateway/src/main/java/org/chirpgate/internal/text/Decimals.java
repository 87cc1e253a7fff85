package org.chirpgate.internal.text;

import java.math.BigDecimal;

/** Numbers with a decimal point in every locale, without the start-up cost of {@link java.util.Formatter}. */
public final class Decimals {
    private Decimals() {}

    /** Writes a number with exactly {@code places} decimals. */
    public static String fixed(double value, int places) {
        return rounded(value, places).toPlainString();
    }

    /** Writes a number with up to {@code places} decimals. */
    public static String upTo(double value, int places) {
        return rounded(value, places).stripTrailingZeros().toPlainString();
    }

    private static BigDecimal rounded(double value, int places) {
        return BigDecimal.valueOf(Math.round(value * Math.pow(10, places)), places);
    }
}

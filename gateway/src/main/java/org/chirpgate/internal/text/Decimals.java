package org.chirpgate.internal.text;

/** Numbers with a decimal point in every locale, without the start-up cost of a Formatter or a BigDecimal. */
public final class Decimals {
    private Decimals() {}

    /** Writes a number with exactly {@code places} decimals. */
    public static String fixed(double value, int places) {
        long units = Math.round(value * Math.pow(10, places));
        String digits = Long.toString(units).substring(units < 0 ? 1 : 0);
        StringBuilder text = new StringBuilder()
                .repeat('0', Math.max(0, places + 1 - digits.length()))
                .append(digits);
        if (places > 0) {
            text.insert(text.length() - places, '.');
        }
        return (units < 0 ? "-" : "") + text;
    }

    /** Writes a number with up to {@code places} decimals. */
    public static String upTo(double value, int places) {
        String text = fixed(value, places);
        int end = text.length();
        while (places > 0 && text.charAt(end - 1) == '0') {
            end--;
        }
        return text.substring(0, text.charAt(end - 1) == '.' ? end - 1 : end);
    }
}

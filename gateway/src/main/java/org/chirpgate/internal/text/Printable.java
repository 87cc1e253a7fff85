package org.chirpgate.internal.text;

import java.util.HexFormat;

/** Makes other people's text safe to show on one line of a terminal or a log. */
public final class Printable {
    private static final int MAX_QUOTED_CHARS = 80;

    private Printable() {}

    /** Replaces control characters, line breaks and direction overrides with their Unicode escapes. */
    public static String escape(String text) {
        StringBuilder out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (Character.getType(c)) {
                case Character.CONTROL, Character.FORMAT, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                    out.append("\\u").append(HexFormat.of().toHexDigits(c));
                default -> out.append(c);
            }
        }
        return out.toString();
    }

    /** Returns a value for an error message: escaped, in quotes and cut to 80 characters. */
    public static String quote(String text) {
        boolean cut = text.length() > MAX_QUOTED_CHARS;
        return "'" + escape(cut ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text) + "'";
    }
}

package org.chirpgate.internal.forward;

/** Makes text from a server or a user safe for one line of a log. */
final class Printable {
    private static final int MAX_CHARS = 200;

    private Printable() {}

    static String of(String text) {
        String start = text.length() > MAX_CHARS ? text.substring(0, MAX_CHARS) + "..." : text;
        return start.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
    }
}

package org.chirpgate.internal.text;

/** Counts in sentences. */
public final class Plural {
    private Plural() {}

    /** Returns {@code 1 packet} or {@code 2 packets}. */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}

package org.chirpgate.internal.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the key or flag that a user meant. */
public final class Spelling {
    private static final int MAX_CHARS = 64;

    private Spelling() {}

    public static Optional<String> nearest(String typed, Collection<String> known) {
        String word = typed.toLowerCase(Locale.ROOT);
        if (word.length() > MAX_CHARS) {
            return Optional.empty();
        }
        return known.stream()
                .filter(key -> edits(word, key) <= Math.max(1, (key.length() + 2) / 3)
                        || (key.length() > 3 && word.contains(key)))
                .min(Comparator.comparingInt(key -> edits(word, key)));
    }

    /** Returns the Levenshtein distance. */
    private static int edits(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < to.length(); j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replaced, 1 + Math.min(row[j], row[j + 1]));
            }
        }
        return row[to.length()];
    }
}

package org.chirpgate.internal.peers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Random;

/** Spoils valid input a little, which reaches deeper into a parser than random bytes do. */
public final class Damage {
    private static final List<String> PIECES = List.of(
            "null", "-1", "1e999", "99999999999999999999999", "[]", "{}", "\"\"", "[".repeat(5000), "%", "@", "\n");

    private Damage() {}

    public static byte[] of(byte[] valid, long seed) {
        return of(new String(valid, ISO_8859_1), seed).getBytes(ISO_8859_1);
    }

    public static String of(String valid, long seed) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        StringBuilder text = new StringBuilder(valid);
        for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
            int at = random.nextInt(text.length());
            String piece = PIECES.get(random.nextInt(PIECES.size()));
            switch (random.nextInt(7)) {
                case 0 -> text.setCharAt(at, (char) random.nextInt(256));
                case 1 -> text.setCharAt(at, (char) (text.charAt(at) ^ 1));
                case 2 -> text.delete(at, at + 1 + random.nextInt(8));
                case 3 -> text.setLength(at);
                case 4 -> text.insert(at, piece);
                default -> text.replace(at, text.length(), text.substring(at).replaceFirst("-?\\d+", piece));
            }
        }
        return text.toString();
    }
}

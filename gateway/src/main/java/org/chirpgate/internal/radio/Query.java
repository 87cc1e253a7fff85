package org.chirpgate.internal.radio;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/** The NAME=VALUE pairs after the ? of an address. A wrong one is refused by its name. */
public final class Query {
    /** Ends the name of a family of options, such as {@code setting.KEY}, whose keys belong to a driver. */
    private static final String ANY_KEY = ".KEY";

    private final String role;
    private final Map<String, String> given = new LinkedHashMap<>();

    /** The role is "source", "transmitter" or "destination". */
    public Query(String text, String scheme, String role, List<String> names) {
        this.role = role;
        for (String pair : text.isEmpty() ? new String[0] : text.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            String[] family = parts[0].strip().split("\\.", 2);
            boolean keyed = family.length == 2 && family[1].matches("[\\w:.-]+");
            String name = keyed ? plain(family[0]) + "." + family[1] : plain(parts[0]);
            if (parts.length < 2 || !names.contains(keyed ? plain(family[0]) + ANY_KEY : name)) {
                throw new IllegalArgumentException(Printable.quote(pair) + " is not an option of a " + scheme + " "
                        + role + ": write NAME=VALUE with one of " + String.join(", ", names));
            }
            if (given.put(name, parts[1]) != null) {
                throw new IllegalArgumentException(role + " option " + name + " is given twice: keep one");
            }
        }
    }

    public <T> @Nullable T read(String name, Function<String, T> parser) {
        String text = given.get(name);
        return text == null ? null : parse(name, text, parser);
    }

    public <T> T read(String name, Function<String, T> parser, T otherwise) {
        T value = read(name, parser);
        return value == null ? otherwise : value;
    }

    /** Returns the options of a family by their keys, in the order given. */
    <T> Map<String, T> family(String name, Function<String, T> parser) {
        Map<String, T> members = new LinkedHashMap<>();
        given.forEach((key, text) -> {
            if (key.startsWith(name + ".")) {
                members.put(key.substring(name.length() + 1), parse(key, text, parser));
            }
        });
        return Collections.unmodifiableMap(members);
    }

    private <T> T parse(String name, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(role + " option " + name + ": " + e.getMessage(), e);
        }
    }

    /** The first word is the default. */
    String oneOf(String name, String... words) {
        return read(name, text -> word(text, words), words[0]);
    }

    static String word(String text, String... words) {
        if (!List.of(words).contains(plain(text))) {
            throw new IllegalArgumentException(
                    Printable.quote(plain(text)) + " is not one of " + String.join(", ", words));
        }
        return plain(text);
    }

    public static long whole(String text, long min, long max) {
        if (text.matches("[+-]?\\d{1,10}|0[xX]\\p{XDigit}{1,8}")) {
            long value = plain(text).startsWith("0x") ? Long.decode(text) : Long.parseLong(text);
            if (value >= min && value <= max) {
                return value;
            }
        }
        throw new IllegalArgumentException(Printable.quote(text) + " is not a whole number from " + min + " to " + max);
    }

    static double number(String text, double min, double max) {
        double value = text.matches("[+-]?\\d{1,10}(\\.\\d{1,6})?") ? Double.parseDouble(text) : Double.NaN;
        if (value >= min && value <= max) {
            return value;
        }
        throw new IllegalArgumentException(Printable.quote(text) + " is not a number from " + Decimals.upTo(min, 3)
                + " to " + Decimals.upTo(max, 3));
    }

    static String plain(String text) {
        return text.strip().toLowerCase(Locale.ROOT).replace('-', '_');
    }
}

package org.chirpgate.internal.config;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.chirpgate.internal.radio.Transport;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.Printable;
import org.chirpgate.internal.text.Spelling;
import org.jspecify.annotations.Nullable;

/** One table or object of a document. A key that is absent reads as null, and a wrong value is refused by its line. */
record ConfigTable(Document document, JsonPointer path, JsonNode node) {
    private static final int MAX_ITEMS = 256;

    boolean has(String key) {
        return node.hasNonNull(key);
    }

    /** Refuses any other key. Those of {@code elsewhere} are right, but belong above the first table. */
    void allowOnly(List<String> keys, List<String> elsewhere) {
        for (Map.Entry<String, JsonNode> entry : node.properties()) {
            String key = entry.getKey();
            if (!keys.contains(key)) {
                String cure = elsewhere.contains(key)
                        ? "move it to the top of the file, above every [[table]]"
                        : Transport.hintFor(key, entry.getValue().asText())
                                .filter(hint -> keys.contains("center"))
                                .or(() -> Spelling.nearest(key, keys).map(near -> "did you mean '" + near + "'?"))
                                .orElse("the keys here are " + String.join(", ", keys));
                throw document.refuse(document.lineOf(path, key), "unknown key " + Printable.quote(key) + ": " + cure);
            }
        }
    }

    /** Reads text, a number or a truth value, as it is written. */
    <T> @Nullable T get(String key, Function<String, T> parser) {
        return has(key) ? checked(key, () -> parser.apply(scalar(node.path(key)))) : null;
    }

    /** Reads a list, or one value in its place. */
    <T> List<T> list(String key, Function<JsonNode, T> parser) {
        return items(key, MAX_ITEMS).stream()
                .map(item -> checked(key, () -> parser.apply(item)))
                .toList();
    }

    @Nullable
    Boolean flag(String key) {
        return get(key, text -> switch (text.toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> throw new IllegalArgumentException(Printable.quote(text) + " is not true or false");
        });
    }

    boolean flag(String key, boolean otherwise) {
        Boolean value = flag(key);
        return value == null ? otherwise : value;
    }

    @Nullable
    Double number(String key, double min, double max) {
        return get(key, text -> {
            boolean numeric = text.matches("[+-]?\\d{1,30}(\\.\\d{1,30})?([eE][+-]?\\d{1,3})?");
            double value = numeric ? Double.parseDouble(text) : Double.NaN;
            if (!(value >= min && value <= max)) {
                throw new IllegalArgumentException(Printable.quote(text) + " is not a number from "
                        + Decimals.upTo(min, 3) + " to " + Decimals.upTo(max, 3));
            }
            return value;
        });
    }

    double number(String key, double min, double max, double otherwise) {
        Double value = number(key, min, max);
        return value == null ? otherwise : value;
    }

    int whole(String key, int min, int max, int otherwise) {
        double value = number(key, min, max, otherwise);
        if (value != Math.rint(value)) {
            throw refuse(key, value + " is not a whole number");
        }
        return (int) value;
    }

    /** Returns a table inside this one, which is empty if it is absent. */
    ConfigTable table(String key) {
        return child(key, path.appendProperty(key), node.path(key));
    }

    /** Reads a list of tables, or one table in its place. */
    List<ConfigTable> tables(String key, int max) {
        List<ConfigTable> tables = new ArrayList<>();
        for (JsonNode item : items(key, max)) {
            JsonPointer place = path.appendProperty(key);
            tables.add(child(key, node.path(key).isArray() ? place.appendIndex(tables.size()) : place, item));
        }
        return tables;
    }

    private ConfigTable child(String key, JsonPointer place, JsonNode value) {
        if (has(key) && !value.isObject()) {
            throw refuse(key, document.isJson() ? "write its settings in braces" : "write it as [[" + key + "]]");
        }
        return new ConfigTable(document, place, value);
    }

    private List<JsonNode> items(String key, int max) {
        JsonNode value = node.path(key);
        if (!value.isArray()) {
            return has(key) ? List.of(value) : List.of();
        }
        if (value.size() > max) {
            throw refuse(key, value.size() + " are too many: give at most " + max);
        }
        return value.valueStream().toList();
    }

    static String scalar(JsonNode value) {
        if (value.isContainerNode()) {
            throw new IllegalArgumentException("give a single value, not a list or a table");
        }
        // Programs that keep all numbers as floats write 7 as 7.0.
        return value.asText().strip().replaceFirst("^(-?\\d+)\\.0$", value.isNumber() ? "$1" : "$0");
    }

    /** Runs a step, and blames a key for any {@link IllegalArgumentException}. */
    <T> T checked(String key, Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException e) {
            throw refuse(key, String.valueOf(e.getMessage()));
        }
    }

    /** Returns a value that was read, or refuses the table for lacking it. */
    <T> T required(String key, @Nullable T value) {
        if (value == null) {
            String first =
                    node.propertyStream().map(Map.Entry::getKey).findFirst().orElse(key);
            throw document.refuse(document.lineOf(path, first), name() + " lacks '" + key + "': add it");
        }
        return value;
    }

    private String name() {
        JsonPointer last = path.last();
        if (last == null) {
            return "the file";
        }
        return last.mayMatchElement()
                ? path.getMatchingProperty() + " " + (last.getMatchingIndex() + 1)
                : last.getMatchingProperty();
    }

    IllegalArgumentException refuse(String key, String message) {
        return document.refuse(document.lineOf(path, key), key + ": " + message);
    }
}

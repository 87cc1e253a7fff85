package org.chirpgate.internal.server;

import com.fasterxml.jackson.databind.JsonNode;

/**
 * Reads the keys of a server's request strictly, since a wrong guess would go on the air. Each method names a missing or
 * mistyped key in an {@link IllegalArgumentException}. A key that is null counts as absent.
 */
public record JsonFields(JsonNode object) {
    public boolean has(String key) {
        return object.hasNonNull(key);
    }

    public String text(String key) {
        return checked(key, object.path(key).isTextual(), "text").textValue();
    }

    public double number(String key) {
        JsonNode value = object.path(key);
        return checked(key, value.isNumber() && Double.isFinite(value.doubleValue()), "a number")
                .doubleValue();
    }

    public long whole(String key) {
        JsonNode value = object.path(key);
        return checked(key, value.canConvertToExactIntegral() && value.canConvertToLong(), "a whole number")
                .longValue();
    }

    public int whole(String key, int min, int max) {
        long value = whole(key);
        return checked(key, value >= min && value <= max, "from " + min + " to " + max)
                .intValue();
    }

    public int whole(String key, int min, int max, int otherwise) {
        return has(key) ? whole(key, min, max) : otherwise;
    }

    /** Returns false for a key that is absent. */
    public boolean flag(String key) {
        return has(key)
                && checked(key, object.path(key).isBoolean(), "true or false").booleanValue();
    }

    private JsonNode checked(String key, boolean right, String kind) {
        if (!right) {
            throw new IllegalArgumentException("'" + key + "' is " + (has(key) ? "not " + kind : "missing"));
        }
        return object.path(key);
    }
}

package org.chirpgate.internal.config;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.toml.TomlFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.chirpgate.internal.text.SavedText;

/** The text of a configuration file, as TOML or as JSON with comments. */
record Document(Path file, String text) {
    private static final int MAX_BYTES = 256 << 10;
    private static final int MAX_DEPTH = 32;
    private static final int MAX_DIGITS = 100;
    private static final String LINE_MARK = "--line-";

    /** Comes along, unseen, with text that is copied from a web page. */
    private static final char NO_BREAK_SPACE = 0xA0;

    static Document read(Path file) throws IOException {
        return new Document(file, SavedText.read(file, MAX_BYTES).replace(NO_BREAK_SPACE, ' '));
    }

    /** No TOML begins with a brace or a slash. */
    boolean isJson() {
        String start = text.stripLeading();
        return start.startsWith("{")
                || start.startsWith("/")
                || file.toString().toLowerCase(Locale.ROOT).endsWith(".json");
    }

    ConfigTable root() {
        JsonNode tree;
        try {
            tree = parse(text);
        } catch (StreamConstraintsException e) {
            throw refuse(0, "it nests deeper than " + MAX_DEPTH + " levels or holds an overlong number or key");
        } catch (JsonProcessingException e) {
            JsonLocation where = e.getLocation();
            String cause = e.getOriginalMessage().lines().findFirst().orElse("").replaceFirst(" \\(start marker.*", "");
            throw refuse(
                    where == null ? 0 : where.getLineNr(),
                    isJson()
                            ? "this is not JSON (" + cause + "): check the quotes, commas and braces"
                            : "this is not TOML (" + cause + "): write key = value once for each key, with text such"
                                    + " as \"868.1M\" in straight quotes");
        }
        if (!tree.isObject()) {
            throw refuse(0, "it holds no settings: check that it is the right file");
        }
        return new ConfigTable(this, JsonPointer.empty(), tree);
    }

    private JsonNode parse(String source) throws JsonProcessingException {
        StreamReadConstraints limits = StreamReadConstraints.builder()
                .maxNestingDepth(MAX_DEPTH)
                .maxNumberLength(MAX_DIGITS)
                .build();
        JsonFactory factory = isJson()
                ? JsonFactory.builder()
                        .enable(
                                JsonReadFeature.ALLOW_JAVA_COMMENTS,
                                JsonReadFeature.ALLOW_TRAILING_COMMA,
                                JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                        .streamReadConstraints(limits)
                        .build()
                : TomlFactory.builder().streamReadConstraints(limits).build();
        return new ObjectMapper(factory)
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .readTree(source);
    }

    /**
     * Returns the line of a key, or 0. The parser keeps no positions, so this writes the line number into every word
     * like the key, parses again, and sees which of them arrives in the key's table.
     */
    int lineOf(JsonPointer table, String key) {
        Pattern word = Pattern.compile("(?<![\\w-])" + Pattern.quote(key) + "(?![\\w-])(?=[\"']?\\s*[=:.\\]])");
        StringBuilder marked = new StringBuilder();
        int number = 0;
        for (String line : text.split("\n", -1)) {
            marked.append(word.matcher(line).replaceAll("$0" + LINE_MARK + ++number))
                    .append('\n');
        }
        try {
            return parse(marked.toString()).at(table).properties().stream()
                    .map(Map.Entry::getKey)
                    .filter(name -> name.matches(Pattern.quote(key + LINE_MARK) + "\\d{1,7}"))
                    .mapToInt(name -> Integer.parseInt(name.substring(key.length() + LINE_MARK.length())))
                    .min()
                    .orElse(0);
        } catch (JsonProcessingException e) {
            return 0;
        }
    }

    IllegalArgumentException refuse(int line, String message) {
        return new IllegalArgumentException(file + (line > 0 ? " line " + line : "") + ": " + message);
    }
}

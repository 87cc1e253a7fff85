package org.chirpgate.internal.recording;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The parts of a SigMF document that say how to read the samples. It uses the streaming parser, which loads in a
 * fraction of the time of Jackson's object mapper.
 *
 * @param text the whole document
 */
record SigmfMeta(String text, SigmfFields global, List<SigmfFields> captures) {
    static final String META = ".sigmf-meta";
    static final String DATA = ".sigmf-data";
    static final int MAX_BYTES = 64 << 20;

    private static final int MAX_CAPTURES = 100_000;
    private static final int MAX_NESTING = 64;
    private static final Set<String> KEYS = Set.of(
            "core:datatype",
            "core:sample_rate",
            "core:num_channels",
            "core:offset",
            "core:dataset",
            "core:trailing_bytes",
            "core:recorder",
            "core:sample_start",
            "core:frequency",
            "core:datetime",
            "core:global_index",
            "core:header_bytes");

    /** Accepts what hand edits and Python's json module leave behind. */
    static JsonFactory json() {
        return JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
                .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_NESTING)
                        .build())
                .build();
    }

    /** Reads a document. The message of an exception says what is wrong with it, but not its name. */
    static SigmfMeta parse(String text) throws IOException {
        SigmfFields global = null;
        List<SigmfFields> captures = new ArrayList<>();
        try (JsonParser parser = json().createParser(text)) {
            expect(parser.nextToken() == JsonToken.START_OBJECT, parser, "a JSON object");
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String key = parser.currentName();
                JsonToken value = parser.nextToken();
                if (key.equals("global")) {
                    global = fields(parser);
                } else if (key.equals("captures") && value != JsonToken.VALUE_NULL) {
                    expect(value == JsonToken.START_ARRAY, parser, "a list of captures");
                    while (parser.nextToken() != JsonToken.END_ARRAY) {
                        expect(captures.size() < MAX_CAPTURES, parser, "at most " + MAX_CAPTURES + " captures");
                        captures.add(fields(parser));
                    }
                } else {
                    parser.skipChildren();
                }
            }
        } catch (StreamConstraintsException e) {
            throw new IOException("its JSON is nested over " + MAX_NESTING + " deep or has an oversized value", e);
        } catch (JsonProcessingException e) {
            String where = e.getLocation() == null
                    ? ""
                    : " at line " + e.getLocation().getLineNr() + ", column "
                            + e.getLocation().getColumnNr();
            throw new IOException(
                    "its JSON is broken" + where + ": "
                            + e.getOriginalMessage().replaceFirst("(?s) ?\\((start|for).*", ""),
                    e);
        }
        if (global == null) {
            throw new IOException("it has no \"global\" object, so it is not SigMF metadata");
        }
        return new SigmfMeta(text, global, captures);
    }

    private static SigmfFields fields(JsonParser parser) throws IOException {
        expect(parser.currentToken() == JsonToken.START_OBJECT, parser, "an object");
        Map<String, String> values = new HashMap<>();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String key = parser.currentName();
            JsonToken value = parser.nextToken();
            if (KEYS.contains(key) && value != JsonToken.VALUE_NULL) {
                expect(value.isScalarValue(), parser, "one value for " + key);
                values.put(key, parser.getText());
            }
            parser.skipChildren();
        }
        return new SigmfFields(values);
    }

    private static void expect(boolean holds, JsonParser parser, String wanted) throws IOException {
        if (!holds) {
            throw new IOException("SigMF needs " + wanted + " at line "
                    + parser.currentLocation().getLineNr());
        }
    }
}

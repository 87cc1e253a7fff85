package org.chirpgate.internal.bench.sensitivity;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.chirpgate.Channel;
import org.chirpgate.internal.recording.Hints;
import org.chirpgate.internal.recording.SampleType;
import org.chirpgate.internal.region.ChannelSyntax;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.text.Printable;
import org.chirpgate.internal.text.SavedText;

/** A JSON list of recordings and what they hold. docs/benchmarks.md gives the form. */
final class Manifest {
    private static final int MAX_BYTES = 1 << 20;
    private static final List<String> FLAGS = List.of("--channel", "--format", "--rate", "--center");

    /** One recording. Its channel has only the SF of its frames. */
    record Entry(Path file, Hints hints, Channel channel, List<String> payloadsHex) {}

    private Manifest() {}

    /** Returns the entries that were recorded over the air: at least one. */
    static List<Entry> read(Path path) throws IOException {
        JsonNode root;
        try {
            root = new ObjectMapper().readTree(SavedText.read(path, MAX_BYTES));
        } catch (JacksonException e) {
            throw new IOException(path + " is not JSON: " + e.getOriginalMessage(), e);
        }
        List<Entry> entries = new ArrayList<>();
        for (int i = 0; root.isArray() && i < root.size(); i++) {
            try {
                if (!root.get(i).path("kind").asText().equals("synthetic")) {
                    entries.add(entry(path, root.get(i)));
                }
            } catch (IllegalArgumentException e) {
                throw new IOException(path + ", entry " + (i + 1) + ": " + e.getMessage(), e);
            }
        }
        if (entries.isEmpty()) {
            throw new IOException(path + " names no over-the-air recording: give a list as in docs/benchmarks.md");
        }
        return entries;
    }

    private static Entry entry(Path manifest, JsonNode node) {
        List<String> payloads = new ArrayList<>();
        node.path("payloads").forEach(payload -> payloads.add(payload.asText().toLowerCase(Locale.ROOT)));
        Map<String, String> flags = flags(node.path("args").asText());
        String channel = flags.get("--channel");
        if (!node.path("file").isTextual() || !node.has("sf") || payloads.isEmpty() || channel == null) {
            throw new IllegalArgumentException("give file, sf, payloads, and args with a --channel");
        }
        String format = flags.get("--format");
        String rate = flags.get("--rate");
        String center = flags.get("--center");
        return new Entry(
                manifest.resolveSibling(node.path("file").asText()),
                new Hints(
                        format == null ? null : SampleType.parse(format),
                        rate == null ? null : Hertz.parse(rate),
                        center == null ? null : Hertz.parse(center),
                        null),
                ChannelSyntax.channel(channel)
                        .withSpreadingFactors(List.of(node.path("sf").asInt())),
                payloads);
    }

    private static Map<String, String> flags(String args) {
        Map<String, String> flags = new HashMap<>();
        String[] words = args.isBlank() ? new String[0] : args.strip().split("[\\s=]+", -1);
        for (int i = 0; i < words.length; i += 2) {
            if (!FLAGS.contains(words[i]) || i + 1 == words.length) {
                throw new IllegalArgumentException("args has " + Printable.quote(words[i]) + ": use only "
                        + String.join(", ", FLAGS) + ", each with a value");
            }
            flags.put(words[i], words[i + 1]);
        }
        return flags;
    }
}

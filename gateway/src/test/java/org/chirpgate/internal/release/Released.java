package org.chirpgate.internal.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Locale;
import java.util.TreeSet;

/** Holds the present build to what was released. The README among the resources in {@code released} says how. */
public final class Released {
    private Released() {}

    /** Fails unless every line of a released list is among the present facts. */
    public static void assertKept(String list, Collection<String> facts) throws IOException {
        Files.write(Files.createDirectories(Path.of("target", "surface")).resolve(list), new TreeSet<>(facts));
        try (InputStream in = Released.class.getResourceAsStream("/released/" + list)) {
            assertThat(new String(in.readAllBytes(), UTF_8).lines())
                    .isNotEmpty()
                    .filteredOn(fact -> !facts.contains(fact))
                    .as("released, but now missing or changed")
                    .isEmpty();
        }
    }

    /** Adds the path and the type of each value in a JSON document. */
    public static void addKeys(String path, JsonNode node, Collection<String> facts) {
        if (node.isArray()) {
            node.forEach(item -> addKeys(path + "[]", item, facts));
        }
        node.forEachEntry((key, value) -> addKeys(path + "." + key, value, facts));
        facts.add(path + " is " + node.getNodeType().name().toLowerCase(Locale.ROOT));
    }
}

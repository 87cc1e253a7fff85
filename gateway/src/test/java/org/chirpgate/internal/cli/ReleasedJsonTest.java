package org.chirpgate.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.release.Released;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleasedJsonTest {
    @Test
    void packetsAndAnnotationsKeepTheirKeys(@TempDir Path folder) throws IOException {
        String channel = "--channel 868.1M:125k --sf 7";
        Run.of("simulate", folder.resolve("air"), channel, "--format cf32 --count 1 --snr 10")
                .succeeded();
        // Only a dated recording gives a time, and only one of several gives its name.
        Path dated = Files.copy(
                folder.resolve("air.sigmf-data"), folder.resolve("gqrx_20260102_030405_868100000_250000_fc.raw"));
        Path found = folder.resolve("found.sigmf-meta");
        Run.of("decode", dated, channel, "--annotate", found).succeeded();

        List<String> facts = new ArrayList<>();
        for (JsonNode packet :
                Run.of("decode", dated, dated, channel, "--json").succeeded().packets()) {
            Released.addKeys("packet", packet, facts);
        }
        ObjectMapper json = new ObjectMapper();
        Released.addKeys(
                "simulate", json.readTree(folder.resolve("air.sigmf-meta").toFile()), facts);
        Released.addKeys("annotate", json.readTree(found.toFile()), facts);
        Released.assertKept("json.txt", facts);
    }
}

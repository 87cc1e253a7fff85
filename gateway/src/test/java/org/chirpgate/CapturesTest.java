package org.chirpgate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Recordings that other people made, most of them of real chips. */
class CapturesTest {
    private static final Path FOLDER = Path.of("../../shared/captures");

    @ParameterizedTest
    @ValueSource(strings = {"reference", "vector", "opencl"})
    void everyRecordingGivesExactlyItsPackets(String backend) throws IOException {
        assumeTrue(Files.exists(FOLDER), "shared/ is absent");
        OpenClReceiverTest.assumeAvailable(backend);
        JsonNode manifest =
                new ObjectMapper().readTree(FOLDER.resolve("manifest.json").toFile());
        assertThat(manifest).isNotEmpty();
        for (JsonNode entry : manifest) {
            List<Packet> packets = new ArrayList<>();
            Radio radio = radio(List.of(entry.get("args").asText().split(" ")));
            try (Receiver receiver =
                    Receiver.builder().radio(radio).backend(backend).build(packets::add)) {
                receiver.push(
                        0,
                        ByteBuffer.wrap(Files.readAllBytes(
                                FOLDER.resolve(entry.get("file").asText()))));
            }
            List<String> payloads = new ArrayList<>();
            entry.get("payloads").forEach(payload -> payloads.add(payload.asText()));
            assertThat(Scene.good(packets)).as(entry.get("file").asText()).isEqualTo(payloads);
            JsonNode measured = entry.get("measured");
            assertThat(packets).allSatisfy(packet -> {
                assertThat(packet.spreadingFactor()).isEqualTo(entry.get("sf").asInt());
                assertThat(packet.syncWord())
                        .isEqualTo(Integer.decode(measured.get("sync_word").asText()));
                assertThat(Math.abs(packet.cfoHz() - measured.get("cfo_hz").asDouble()))
                        .isLessThan(50);
            });
        }
    }

    private static Radio radio(List<String> args) {
        String[] channel = args.get(args.indexOf("--channel") + 1).split(":");
        return new Radio(
                Double.parseDouble(args.get(args.indexOf("--rate") + 1)),
                args.contains("--center") ? Double.parseDouble(args.get(args.indexOf("--center") + 1)) : 0,
                SampleFormat.valueOf(args.get(args.indexOf("--format") + 1).toUpperCase(Locale.ROOT)),
                List.of(Channel.of(Long.parseLong(channel[0]), Double.parseDouble(channel[1]))));
    }
}

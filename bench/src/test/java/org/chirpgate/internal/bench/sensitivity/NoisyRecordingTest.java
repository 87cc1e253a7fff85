package org.chirpgate.internal.bench.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.lora.Techniques;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoisyRecordingTest {
    private static final String PAYLOAD = "00112233445566778899aabbccddeeff01234567";

    @TempDir
    Path folder;

    private Path manifest(String text) throws IOException {
        return Files.writeString(folder.resolve("manifest.json"), text.replace('\'', '"'));
    }

    private NoisyRecording recording(String listedPayload) throws IOException {
        Transmission frame = Transmission.of(7, HexFormat.of().parseHex(PAYLOAD))
                .channel(0, 125e3)
                .startSeconds(0.01)
                .snrDb(10)
                .build();
        Air air = new Air(500e3, 0, 0.05, List.of(frame), 1);
        Files.write(folder.resolve("a.raw"), air.next(40_000, SampleFormat.CS16).array());
        Path manifest = manifest("[{'kind': 'synthetic'}, {'file': 'a.raw', 'sf': 7, 'payloads': ['" + listedPayload
                + "'], 'args': '--format cs16 --rate=500k --channel 0:125k'}]");
        return new NoisyRecording(Manifest.read(manifest).getFirst(), 1);
    }

    @Test
    void addedNoiseCostsAsMuchAsSimulatedNoise() throws IOException {
        NoisyRecording recording = recording(PAYLOAD);
        assertThat(recording.cleanSnrDb()).isCloseTo(10, within(1.0));
        assertThat(recording.replay(Techniques.ALL, -8.5, 20).received()).isGreaterThanOrEqualTo(19);
        assertThat(recording.replay(Techniques.ALL, -14.5, 20).received()).isLessThanOrEqualTo(3);
    }

    @Test
    void aPayloadThatIsNotThereIsRefused() {
        assertThatIOException().isThrownBy(() -> recording("ff")).withMessageContaining("even without noise");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[",
                "{}",
                "[7]",
                "[{'file': 'a', 'sf': 7, 'payloads': ['00']}]",
                "[{'file': 'a', 'sf': 99, 'payloads': ['00'], 'args': '--channel 0'}]",
                "[{'file': 'a', 'sf': 7, 'payloads': ['00'], 'args': '--channel 0 --rate'}]",
                "[{'file': 'a', 'sf': 7, 'payloads': ['00'], 'args': '--channel 0 --speed 1'}]"
            })
    void aBadManifestIsNamed(String text) {
        assertThatIOException().isThrownBy(() -> Manifest.read(manifest(text))).withMessageContaining("manifest.json");
    }

    @Test
    void everyVariantIsAnotherReceiver() {
        assertThat(Variant.all())
                .extracting(Variant::techniques)
                .doesNotHaveDuplicates()
                .startsWith(Techniques.ALL);
        assertThat(Variant.all().getLast().techniques().toString()).doesNotContain("true");
    }
}

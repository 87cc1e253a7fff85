package org.chirpgate.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.chirpgate.internal.recording.Fixtures;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --combine} and {@code simulate --antennas}. */
class CombineTest {
    private static final String CHANNELS = "--channel 868.6M:125k --channel 868.8M:fsk --sf 7";
    private static final String FLAGS = CHANNELS + " --json --backend vector";

    @TempDir
    static Path folder;

    private static Path three;
    private static List<String> sent;

    @BeforeAll
    static void simulate() throws IOException {
        three = folder.resolve("three.sigmf-meta");
        Run.of("simulate", three, CHANNELS, "--center 868.7M --rate 500k --count 6 --snr 15 --antennas 3")
                .succeeded();
        sent = new ObjectMapper().readTree(three.toFile()).findValuesAsText("chirpgate:payload");
        assertThat(sent).hasSize(6);
    }

    @Test
    void withoutTheFlagEachStreamIsARadio() throws IOException {
        Run run = Run.of("decode", three, FLAGS).succeeded();
        assertThat(run.packets()).hasSize(3 * sent.size()).noneMatch(packet -> packet.has("antennas"));
        assertThat(run.err()).contains("3 radios");
    }

    @Test
    void decodeReportsEachFrameOnceWithItsAntennas() throws IOException {
        Run run = Run.of("decode", three, FLAGS, "--combine --rssi-offset -50").succeeded();
        assertHeardOnce(run);
        assertThat(run.err()).contains("3 antennas");
    }

    @Test
    void theKeyCombinesALiveRadio() throws IOException {
        Path file = Files.writeString(folder.resolve("gateway.toml"), """
                [[radio]]
                source = "three.sigmf-meta"
                combine = true
                rssi_offset = -50
                """);
        assertHeardOnce(Run.of("run --config", file, FLAGS).succeeded());
    }

    /** Swapping takes the samples through the conversion to floats. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void pairsOfWavChannelsAreAntennas(boolean swapped) throws IOException {
        byte[] data = Files.readAllBytes(folder.resolve("three.sigmf-data"));
        byte[] stored = new byte[data.length];
        for (int i = 0; i < data.length; i++) {
            stored[i] = data[swapped ? i ^ Short.BYTES : i];
        }
        Path wav = Files.write(
                folder.resolve("six.wav"),
                Fixtures.wav("RIFF", Fixtures.fmt(1, 6, 16), Fixtures.chunk("data", stored)));
        assertHeardOnce(Run.of(
                        "decode",
                        wav,
                        FLAGS,
                        "--rate 500k --center 868.7M --combine --rssi-offset -50",
                        swapped ? "--swap-iq" : "")
                .succeeded());
    }

    @ParameterizedTest
    @CsvSource({"decode, 1, 1 stream", "decode, 9, 9 streams", "run --source, 1, 1 stream"})
    void aRecordingMustHoldTwoToEight(String command, int streams, String words) throws IOException {
        Path wav = Files.write(
                folder.resolve("wrong.wav"),
                Fixtures.wav("RIFF", Fixtures.fmt(1, 2 * streams, 16), Fixtures.chunk("data", new byte[3600])));
        assertRefused(
                Run.of(command, wav, FLAGS, "--combine"), "holds " + words + " of samples, and --combine takes 2 to 8");
    }

    @Test
    void otherMistakesNameTheirCause() {
        assertRefused(
                Run.of("run --source - --rate 2M --format cu8 --region EU868 --combine"),
                "standard input carries one antenna");
        assertRefused(Run.of("run --source", three, FLAGS), "add --combine if they are antennas");
        assertRefused(
                Run.of("simulate", folder.resolve("nine"), "--antennas 9"), "9 antennas on one radio: give 1 to 8");
        assertRefused(Run.of("simulate - --antennas 2"), "give a NAME");
    }

    private static void assertHeardOnce(Run run) throws IOException {
        assertThat(run.values("payload")).containsExactlyInAnyOrderElementsOf(sent);
        assertThat(run.packets()).map(packet -> packet.has("bitrate")).contains(true, false);
        assertThat(run.packets()).allSatisfy(packet -> {
            assertThat(packet.get("antennas").findValuesAsText("antenna")).containsExactly("0", "1", "2");
            assertThat(packet.get("antennas")).allSatisfy(antenna -> {
                assertThat(antenna.get("snr").asDouble()).isCloseTo(15, within(1.5));
                assertThat(antenna.get("rssi").asDouble())
                        .isCloseTo(packet.get("rssi").asDouble(), within(1.0))
                        .isLessThan(-50);
            });
        });
    }

    private static void assertRefused(Run run, String cause) {
        assertThat(run.exitCode()).isNotZero();
        assertThat(run.err()).contains(cause).doesNotContain("Exception");
    }
}

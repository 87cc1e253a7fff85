package org.chirpgate.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.internal.peers.Peers.JSON;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.chirpgate.internal.peers.Peers;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** FSK on the command line. The scene has one frame on each of EU868's two highest channels, of which FSK's is last. */
class FskCommandsTest {
    private static final String UPLINK = "40f17dbe4900020001954378762b11ff0d";

    @TempDir
    static Path folder;

    private static Path scene;

    @BeforeAll
    static void simulate() {
        scene = folder.resolve("scene.sigmf-meta");
        Run run = Run.of(
                "simulate",
                scene,
                "--region EU868 --fsk --rate 500k --center 868.65M --sf 7 --count 2 --payload",
                UPLINK);
        assertThat(run.succeeded().err()).contains("2 frames on 1 LoRa channel and 1 FSK channel");
    }

    private static Run decode(String flags) {
        return Run.of("decode", scene, "--backend vector", flags);
    }

    @Test
    void onlyWhoAsksForFskGetsItAndLoraLinesStayTheSame() throws IOException {
        Run plain = decode("--region EU868 --json").succeeded();
        assertThat(plain.values("sf")).containsExactly("7");
        assertThat(plain.err()).doesNotContain("FSK");

        Run both = decode("--region EU868 --json --fsk").succeeded();
        assertThat(both.out()).startsWith(plain.out());
        assertThat(both.err()).contains("1 good packet and 0 bad in", "FSK: 1 good packet and 0 bad");
        JsonNode fsk = both.packets().getLast();
        assertThat(fsk.fieldNames())
                .toIterable()
                .containsExactly(
                        "start",
                        "end",
                        "radio",
                        "freq",
                        "bw",
                        "modulation",
                        "bitrate",
                        "crc",
                        "snr",
                        "rssi",
                        "cfo",
                        "payload");
        assertThat(fsk.toString())
                .contains(
                        "\"freq\":868800000,\"bw\":125000,\"modulation\":\"fsk\",\"bitrate\":50000,\"crc\":\"ok\"",
                        UPLINK);
    }

    @Test
    void anFskChannelAloneGivesATableAnnotationsAndACapture() throws Exception {
        Path found = folder.resolve("found.sigmf-meta");
        Path pcap = folder.resolve("found.pcap");
        Run run = Run.of("decode", scene, "--channel 868.8M:FSK --sync 0x34 --annotate", found, "--pcap", pcap)
                .succeeded();
        assertThat(run.out().replaceAll(" +", " "))
                .contains("868.8000 125 - FSK - ok", "UnconfUp 49be7df1 2 " + UPLINK);
        assertThat(run.err()).doesNotContain("nothing decoded");
        assertThat(JSON.readTree(found.toFile()).get("annotations"))
                .filteredOn(note -> !note.has("chirpgate:sf"))
                .map(note -> note.get("core:label").asText() + " "
                        + note.get("chirpgate:modulation").asText() + " "
                        + note.get("chirpgate:payload").asText())
                .containsExactly("FSK fsk " + UPLINK, "FSK fsk " + UPLINK);
        assertThat(Peers.run(
                        "tshark",
                        "-n",
                        "-r",
                        pcap,
                        "-T",
                        "fields",
                        "-e",
                        "loratap.channel.sf",
                        "-e",
                        "lorawan.fhdr.devaddr"))
                .isEqualTo("0\t0x49be7df1");
    }

    @Test
    void theSearchTakesThePlansFskChannelsToo() throws IOException {
        Run run = decode("--fsk --sf 7 --json").succeeded();
        assertThat(run.values("freq")).containsExactly("868500000", "868800000");
        assertThat(run.err()).contains("add: --channel 868.8M:fsk");
    }

    @Test
    void aConcentratorsFskChannelIsHeardButGetsJsonLinesOnlyOnRequest() throws IOException {
        Path config = Files.writeString(folder.resolve("global_conf.json"), """
                {"SX130x_conf": {"radio_1": {"freq": 868500000},
                  "chan_multiSF_0": {"enable": true, "radio": 1, "if": 0},
                  "chan_FSK": {"enable": true, "radio": 1, "if": 300000, "bandwidth": 125000, "datarate": 50000}}}""");
        Run plain = Run.of("run --json --backend vector --config", config, "--source", scene)
                .succeeded();
        assertThat(plain.values("freq")).containsExactly("868500000");
        assertThat(plain.err()).contains("packets: 1 good\n", "FSK packets: 1 good");
        Run both = Run.of("run --json --fsk --backend vector --rssi-offset 200 --config", config, "--source", scene)
                .succeeded();
        assertThat(both.values("freq")).containsExactly("868500000", "868800000");
        assertThat(both.packets().getLast().get("rssi").asDouble()).isPositive();
    }

    @ParameterizedTest
    @CsvSource({
        "--channel 868.5M --fsk, no FSK channel is in the band",
        "--channel 869.8M:fsk, channel 869.8M:fsk lies outside the band",
        "--channel x:fsk, 'x'"
    })
    void namesWhatIsWrong(String flags, String words) {
        Run run = decode(flags);
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains(words);
    }
}

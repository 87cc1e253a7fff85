package org.chirpgate.internal.config;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.Channel;
import org.chirpgate.Packet.Crc;
import org.chirpgate.Radio;
import org.chirpgate.internal.live.ForwardFilter;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.text.SavedText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobalConfTest {
    private static final String RADIO = "rtl_tcp://127.0.0.1";
    private static final String FILE = """
            {
              "SX130x_conf": {
                "lorawan_public": true, /* a comment */
                "radio_0": {"enable": true, "freq": 867500000, "rssi_offset": -215.4, "tx_gain_lut": [{"rf_power": 12}]},
                "radio_1": {"enable": true, "freq": 868500000},
                "chan_multiSF_All": {"spreading_factor_enable": [5, 7, 12]},
                "chan_multiSF_0": {"enable": true, "radio": 1, "if": -400000}, // another
                "chan_multiSF_1": {"enable": true, "radio": 1, "if": 0},
                "chan_multiSF_2": {"enable": false},
                "chan_multiSF_3": {"enable": true, "radio": 0, "if": -400000},
                "chan_Lora_std": {"enable": true, "radio": 1, "if": -200000, "bandwidth": 250000, "spread_factor": 7,
                  "implicit_hdr": true, "implicit_payload_length": 17, "implicit_crc_en": false, "implicit_coderate": 1},
                "chan_FSK": {"enable": false, "radio": 1, "if": 300000}
              },
              "gateway_conf": {
                "gateway_ID": "0016C001FF000001",
                "server_address": "127.0.0.1",
                "serv_port_up": 1730,
                "serv_port_down": 1731,
                "keepalive_interval": 5,
                "forward_crc_disabled": true,
                "ref_latitude": 0.0, "ref_longitude": 0.0
              }
            }
            """;

    @TempDir
    Path folder;

    private Path save(String text) throws IOException {
        return Files.writeString(folder.resolve("global_conf.json"), text);
    }

    @Test
    void channelsIdAndServerArriveAndTheRadioIsTunedToThem() throws IOException {
        MergedSettings settings = Loading.load(save(FILE), RADIO);
        Radio radio = Loading.radio(settings, 0);
        List<Integer> factors = List.of(5, 7, 12);
        assertThat(radio.centerHz()).isEqualTo(867.8e6);
        assertThat(radio.channels())
                .containsExactly(
                        Channel.of(868_100_000, 125e3).withSpreadingFactors(factors),
                        Channel.of(868_500_000, 125e3).withSpreadingFactors(factors),
                        Channel.of(867_100_000, 125e3).withSpreadingFactors(factors),
                        Channel.of(868_300_000, 250e3)
                                .withSpreadingFactors(7, 7)
                                .withImplicitHeader(new Channel.ImplicitHeader(17, 5, false, false)));
        ForwarderSettings server = settings.gateway().servers().getFirst();
        assertThat(server.address() + " " + server.downPort() + " " + server.gatewayId())
                .isEqualTo("udp://127.0.0.1:1730 1731 0016c001ff000001");
        assertThat(server.intervals().keepalive()).isEqualTo(Duration.ofSeconds(5));
        assertThat(server.location()).isNull();
        assertThat(settings.gateway().filter())
                .isEqualTo(new ForwardFilter(Set.of(0x34), Set.of(Crc.OK, Crc.NONE), true));
    }

    @Test
    void onlyTheOlderLayoutTakesItsLocalFile() throws IOException {
        Files.writeString(folder.resolve("local_conf.json"), """
                {"SX1301_conf": {"lorawan_public": false, "radio_0": {"enable": false}},
                 "gateway_conf": {"gateway_ID": "0000000000000009", "server_address": "::1"}}
                """);
        assertThat(Loading.load(save(FILE), RADIO).gateway().gatewayId()).isEqualTo("0016c001ff000001");

        MergedSettings old = Loading.load(save(FILE.replace("SX130x", "SX1301")), RADIO);
        assertThat(old.gateway().gatewayId()).isEqualTo("0000000000000009");
        assertThat(old.gateway().servers().getFirst().address()).hasToString("udp://[::1]:1730");
        assertThat(old.gateway().filter().syncWords()).containsExactly(0x12);
        assertThat(Loading.radio(old, 0).channels()).hasSize(3);
    }

    @Test
    void aFileAsPeopleSaveItGivesTheSameSettings() throws IOException {
        MergedSettings clean = Loading.load(save(FILE), RADIO);
        String typed = FILE.replace("0016C001FF000001", "00-16-c0-01-ff-00-00-01")
                .replace("1730", "\"1730\"")
                .replace("300000}", "300000},")
                .replace("[5, 7,", "[5.0, 7.0,")
                .replace("-215.4", "NaN")
                .replace("\n", "\r\n");
        assertThat(Loading.load(Files.write(folder.resolve("conf.txt"), typed.getBytes(UTF_16)), RADIO))
                .isEqualTo(clean);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "1730, | 1730 | line 19: this is not JSON",
                "1730 | 99999 | line 18: serv_port_up: '99999' is not a number from 1 to 65535",
                "0016C001FF000001 | AA555A | line 16: gateway_ID: gateway id 'AA555A' is not an EUI",
                "\"radio\": 0 | \"radio\": 2 | line 10: radio: '2' is not a number from 0 to 1",
                "radio_0 | radio_9 | line 10: radio: there is no radio_0",
                "250000 | 260000 | line 11: bandwidth: 260000 Hz is not a LoRa bandwidth",
                "867500000 | 860000000 | cannot hear all these channels at once",
                "_conf | _settings | it has no channel in SX130x_conf or SX1301_conf"
            })
    void aMistakeGetsItsLineAndACure(String right, String wrong, String message) throws IOException {
        Path file = save(FILE.replace(right, wrong));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Loading.load(file, RADIO))
                .withMessageContaining(message);
    }

    @Test
    void deepNestingIsRefused() throws IOException {
        Path file = save("{\"a\":".repeat(40_000));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Loading.load(file, RADIO))
                .withMessageContaining("nests deeper than 32");
    }

    @Property(seed = "9", tries = 1000)
    void aDamagedFileIsReadOrRefusedByName(@ForAll long seed) throws IOException {
        String text = SavedText.decode(Tap.damaged(FILE.getBytes(UTF_8), seed));
        try {
            assertThat(GlobalConf.read(new Document(Path.of("a.json"), text)).plan())
                    .hasSizeLessThan(6);
        } catch (IllegalArgumentException e) {
            assertThat(e.getMessage()).startsWith("a.json");
        }
    }

    @Test
    void halfAPlaceIsNotTakenForTheEquator() throws IOException {
        Path file = save("""
            {"SX130x_conf": {"radio_0": {"enable": true, "freq": 868500000},
                             "chan_multiSF_0": {"enable": true, "radio": 0, "if": 0}},
             "gateway_conf": {"ref_latitude": null, "ref_longitude": 8.25}}
            """);
        assertThat(Configuration.read(file).location()).isNull();
    }
}

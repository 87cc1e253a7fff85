package org.chirpgate.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.Channel;
import org.chirpgate.Packet.Crc;
import org.chirpgate.Radio;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.config.Configuration.General;
import org.chirpgate.internal.kernels.BackendChoice;
import org.chirpgate.internal.live.ForwardFilter;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.text.SavedText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TomlConfTest {
    private static final Path EXAMPLES = Path.of("../config");
    private static final String FULL = """
            gateway_id = "0016c001ff000001" # café
            http = 8080
            backend = "vector"
            threads = 3
            pcap = "out.pcap"
            sync = [0x34, "0x12"]
            forward_crc = ["ok", "none"]
            latitude = 52.5
            longitude = -4
            rssi_offset = -60.5
            region = "EU868"

            [[radio]]
            source = "rtl_tcp://127.0.0.1"
            sf = [7, "9-10"]

            [[radio]]
            source = "udp://127.0.0.1:2001?center=433M"
            rate = 1_000_000
            center = 1e8
            format = "cs16"
            channels = ["433.175M:250k"]
            sf = 6
            inverted = true
            ldro = "on"
            implicit = "12,4/6"

            [[server]]
            url = "mqtts://127.0.0.1/eu868"
            token = "secret"
            ca = "ca.pem"
            keepalive_seconds = 7
            queue_packets = 99
            """;

    @TempDir
    Path folder;

    private Path save(String text) throws IOException {
        return Files.writeString(folder.resolve("gateway.toml"), text);
    }

    @ParameterizedTest
    @CsvSource({
        "rtl-sdr-eu868.toml, 0, 2e6, 867.8e6, 9",
        "lime-eu868.toml, 0, 2e6, 867.8e6, 9",
        "rtl-sdr-hackrf-eu868.toml, 0, 2e6, 867.8e6, 9",
        "us915-64.toml, 0, 16e6, 908.6e6, 72",
        "two-radios.toml, 0, 2e6, 922.7e6, 10",
        "two-radios.toml, 1, 2e6, 924.1e6, 9",
        "meshtastic.toml, 0, 1e6, 869.375e6, 1"
    })
    void examplesLoadAndStayOnLoopback(String name, int index, double rateHz, double centerHz, int channels)
            throws IOException {
        MergedSettings settings = Loading.load(EXAMPLES.resolve(name));
        Radio radio = Loading.radio(settings, index);
        assertThat(List.of(radio.sampleRateHz(), radio.centerHz())).containsExactly(rateHz, centerHz);
        assertThat(radio.channels()).hasSize(channels);
        assertThat(settings.gateway().servers())
                .allMatch(server -> server.address().host().equals("127.0.0.1"));
    }

    @Test
    void thereIsNoOtherExample() throws IOException {
        try (Stream<Path> files = Files.list(EXAMPLES)) {
            assertThat(files.filter(file -> file.toString().endsWith(".toml"))).hasSize(6);
        }
    }

    @Test
    void everyKindOfKeyArrives() throws IOException {
        MergedSettings settings = Loading.load(save(FULL));
        assertThat(settings.gateway().http()).isEqualTo("8080");
        assertThat(settings.gateway().threads()).isEqualTo(3);
        assertThat(settings.gateway().filter())
                .isEqualTo(new ForwardFilter(Set.of(0x34, 0x12), Set.of(Crc.OK, Crc.NONE), false));
        assertThat(settings.output().pcap()).isEqualTo(folder.resolve("out.pcap"));
        assertThat(Loading.radio(settings, 0).centerHz()).isEqualTo(867.8e6);
        assertThat(Loading.radio(settings, 0).channels().getFirst().spreadingFactors())
                .containsExactly(7, 9, 10);
        Channel.ImplicitHeader header = new Channel.ImplicitHeader(12, 6, true, false);
        Channel channel = new Channel(433_175_000, 250e3, List.of(6), true, Channel.Ldro.ON, header);
        assertThat(Loading.radio(settings, 1)).isEqualTo(new Radio(1e6, 433e6, SampleFormat.CS16, List.of(channel)));
        assertThat(settings.gateway().radios().getLast().rssiOffsetDb()).isEqualTo(-60.5);
        ForwarderSettings server = settings.gateway().servers().getFirst();
        assertThat(server.credentials().token()).isEqualTo("secret");
        assertThat(server.credentials().caFile()).isEqualTo(folder.resolve("ca.pem"));
        assertThat(server.intervals().keepalive()).isEqualTo(Duration.ofSeconds(7));
        assertThat(server.queue().packets()).isEqualTo(99);
        assertThat(server.location()).isEqualTo(new ForwarderSettings.Location(52.5, -4, 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "ISO-8859-1"})
    void aFileAsPeopleSaveItGivesTheSameSettings(String encoding) throws IOException {
        MergedSettings clean = Loading.load(save(FULL));
        String typed = FULL.replace("EU868", "eu868")
                .replace(
                        "0016c001ff000001",
                        encoding.equals("UTF-8") ? "00-16-C0-01-FF-00-00-01" : "00:16:c0:01:ff:00:00:01")
                .replace("http =", "http" + (char) 0xA0 + "=")
                .replace("\n", "\r\n");
        String mark = encoding.startsWith("UTF") ? Character.toString(0xFEFF) : "";
        assertThat(Loading.load(Files.write(save(""), (mark + typed).getBytes(encoding))))
                .isEqualTo(clean);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "gateway_id | gatewayID | line 1: unknown key 'gatewayID': did you mean 'gateway_id'?",
                "center = 1e8 | centre = 1e8 | line 20: unknown key 'centre': did you mean 'center'?",
                "sf = 6 | zz = 6 | line 23: unknown key 'zz': the keys here are source, rate",
                "[[server]] | [[servers]] | line 28: unknown key 'servers': did you mean 'server'?",
                "ca = | http = | line 31: unknown key 'http': move it to the top of the file",
                "sf = 6 | sf = 13 | line 23: sf: '13' is not a list of spreading factors",
                "EU868 | EU869 | line 11: region: unknown region 'EU869'",
                "0x34, | 34, | line 6: sync: write it in hexadecimal",
                "threads = 3 | threads = 2.5 | line 4: threads: 2.5 is not a whole number",
                "threads = 3 | device = 0.5 | line 4: device: '0.5' is not an index",
                "threads = 3 | device = [1, 1] | line 4: device: the devices [1, 1] repeat an index",
                "http = 8080 | http = [1] | line 2: http: give a single value",
                "rate = 1_000_000 | rate = 1M | line 19: this is not TOML",
                "\"0016c001ff000001\" | 0x0016c001ff000001 | line 1: gateway_id: put its 16 digits in quotes",
                "url = | # | line 30: server 1 lacks 'url'",
                "longitude = -4 | # | lacks 'longitude'",
                "rate = 1_000_000 | # | udp://127.0.0.1:2001 does not tell its sample rate",
                "433.175M:250k | 434M | no channel lies in the band, 432.5M to 433.5M",
                "433.175M:250k | 433M\", \"434M | channel 434M:125k lies outside the band",
                "region = \"EU868\" | # | has no channels: give --region",
                "EU868 | US915 | cannot hear all these channels at once",
                "rtl_tcp://127.0.0.1 | rtl_tcp://127.0.0.1?rate=500k | an RTL-SDR cannot run at 500kS/s",
                "rtl_tcp://127.0.0.1 | udp://127.0.0.1:2001 | is given for two radios",
                "gateway_id | # | a server needs the gateway's EUI"
            })
    void aMistakeGetsItsLineAndACure(String right, String wrong, String message) throws IOException {
        Path file = save(FULL.replace(right, wrong));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Loading.load(file))
                .withMessageContaining(message)
                .withMessageNotContaining("secret");
    }

    @ParameterizedTest
    @CsvSource({", , opencl [2 0]", "opencl, , opencl [2 0]", ", 1, opencl [1]", "vector, , vector []"})
    void aFilesDevicesStayWithItsBackEnd(String backend, Integer device, String chosen) throws IOException {
        Path file = save(FULL.replace("backend = \"vector\"", "backend = \"opencl\"\ndevice = [2, 0]"));
        General flags = new General(
                null, null, backend, device == null ? List.of() : List.of(device), null, false, null, null, Set.of());
        BackendChoice choice = MergedSettings.of(
                        Configuration.read(file),
                        new Flags(flags, SignalSettings.NONE, List.of(), List.of(), List.of(), null))
                .gateway()
                .backend();
        assertThat(choice.name() + " " + choice.devices().toString().replace(",", ""))
                .isEqualTo(chosen);
    }

    @Test
    void flagsWinAndATokenGoesToOneServerOnly() throws IOException {
        Configuration file = Configuration.read(save(FULL));
        General general = new General(new Eui(5), null, null, List.of(), 1, true, null, null, Set.of());
        List<String> sources = List.of("rtl_tcp://127.0.0.1:99");
        MergedSettings settings = MergedSettings.of(
                file,
                new Flags(
                        general,
                        SignalSettings.NONE,
                        sources,
                        List.of(),
                        List.of("udp://127.0.0.1", "mqtt://127.0.0.1"),
                        "key"));
        assertThat(settings.gateway().threads()).isOne();
        assertThat(settings.gateway().radios()).hasSize(1);
        assertThat(Loading.radio(settings, 0).channels().getFirst().spreadingFactors())
                .containsExactly(7, 9, 10);
        assertThat(settings.gateway().servers())
                .map(server -> server.gatewayId().value() + " " + server.topicPrefix() + " "
                        + server.credentials().token())
                .containsExactly("5 eu868 null", "5 eu868 key");

        Flags two = new Flags(
                general, SignalSettings.NONE, sources, List.of(), List.of("ws://127.0.0.1", "mqtt://127.0.0.1"), "key");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MergedSettings.of(file, two))
                .withMessageContaining("several servers");
    }

    @Test
    void aBasicsStationServerStandsInForChannelsAndCentre() throws IOException {
        MergedSettings settings = Loading.load(
                save("gateway_id = '0016c001ff000001'\n[server]\nurl = 'ws://127.0.0.1'"), "rtl_tcp://127.0.0.1");
        assertThat(settings.gateway().radios().getFirst().tuning()).isNull();
    }

    @Test
    void aSubBandGivesChirpStacksTopicPrefix() throws IOException {
        MergedSettings settings = Loading.load(
                save("gateway_id = '0016c001ff000001'\nregion = 'us915-fsb2'\nserver.url = 'mqtt://127.0.0.1'"),
                "rtl_tcp://127.0.0.1");
        assertThat(settings.gateway().servers().getFirst().topicPrefix()).isEqualTo("us915_1");
        assertThat(Loading.radio(settings, 0).channels()).hasSize(9);
    }

    @Test
    void limitsAreEnforced() throws IOException {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Loading.load(save("#".repeat(300_000))))
                .withMessageContaining("over the limit");
        refused("sf = " + "[".repeat(100_000), "nests deeper than 32");
        refused("sf = " + "{a=".repeat(50_000), "nests deeper than 32");
        refused("a.".repeat(100_000) + "a = 1", "gateway.toml");
        refused("rate = " + "9".repeat(100_000), "gateway.toml");
        refused("rate = 1e999999999", "not a frequency");
        refused("[[radio]]\n".repeat(17), "17 are too many: give at most 16");
        refused("[[server]]\n".repeat(9), "9 are too many: give at most 8");
        refused("channels = [" + "1,".repeat(257) + "]", "257 are too many");
        refused("channels = 0\nrate = '200M'\nradio.source = 'udp://'", "up to 128 MS/s");
    }

    private void refused(String text, String message) throws IOException {
        Path file = save(text);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Loading.load(file))
                .withMessageContaining(message);
    }

    @Property(seed = "8", tries = 1000)
    void aDamagedFileIsReadOrRefusedByName(@ForAll long seed) {
        String text = SavedText.decode(Tap.damaged(FULL.getBytes(UTF_8), seed));
        try {
            assertThat(TomlConf.read(new Document(Path.of("a.toml"), text)).radios())
                    .hasSizeLessThan(3);
        } catch (IllegalArgumentException e) {
            assertThat(e.getMessage()).startsWith("a.toml");
        }
    }
}

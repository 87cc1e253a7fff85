package org.chirpgate.internal.server.semtech;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.chirpgate.internal.peers.Peers.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.internal.peers.Damage;
import org.chirpgate.internal.server.Fixture;
import org.chirpgate.internal.server.ForwarderSettings.Intervals;
import org.chirpgate.internal.server.Json;
import org.chirpgate.internal.server.ServerStatus;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.FakeTransmitter;
import org.chirpgate.internal.transmit.LoraModulation;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SemtechDownlinkTest {
    private static final String TXPK = """
            {"imme":false,"tmst":500000,"freq":868.1,"rfch":0,"powe":14,"ant":0,"brd":0,"modu":"LORA",
             "datr":"SF7BW125","codr":"4/5","ipol":true,"size":4,"data":"YAECAw"}""";

    private static JsonNode txpk(String changes) {
        return ((ObjectNode) Json.read(TXPK)).setAll((ObjectNode) Json.read("{" + changes.replace('\'', '"') + "}"));
    }

    /** Returns the JSON of the answer, without its wrapping. */
    private static String ask(UdpServer server, String changes) throws Exception {
        await("a keepalive", () -> !server.ofType(2).isEmpty());
        int before = server.ofType(5).size();
        server.send(
                "\2xy\3{\"txpk\":" + txpk(changes) + "}",
                server.ofType(2).getFirst().sender());
        await("the answer", () -> server.ofType(5).size() > before);
        assertThat(server.ofType(5).getLast().text()).startsWith("\2xy\5");
        return server.ofType(5).getLast().json().path("txpk_ack").toString().replace("\"", "");
    }

    @Test
    void twoServersShareTheQueueAndEachGetsItsAnswersByName() throws Exception {
        FakeTransmitter radio = new FakeTransmitter().under("EU868", TransmitSettings.NONE);
        radio.nowMicros = (1L << 32) - 500_000;
        try (UdpServer first = new UdpServer(0);
                UdpServer second = new UdpServer(0);
                Fixture one = new Fixture();
                Fixture other = new Fixture()) {
            one.intervals = new Intervals(Duration.ofSeconds(10), Duration.ofMillis(50));
            one.downlinks = radio.scheduler;
            other.downlinks = radio.scheduler;
            one.start(first.uri());
            other.start(second.uri());
            assertThat(ask(first, "")).isEmpty();
            assertThat(ask(second, "'tmst':510000")).isEqualTo("{error:COLLISION_PACKET}");
            assertThat(ask(second, "'tmst':4296477296,'freq':869.525,'powe':27"))
                    .isEqualTo("{warn:TX_POWER,value:14}");
            assertThat(ask(first, "'tmst':4294000000")).isEqualTo("{error:TOO_LATE}");
            assertThat(ask(first, "'tmst':600000000")).isEqualTo("{error:TOO_EARLY}");
            assertThat(ask(first, "'freq':871.0")).isEqualTo("{error:TX_FREQ}");
            assertThat(ask(first, "'tmst':null,'tmms':1")).isEqualTo("{error:GPS_UNLOCKED}");
            assertThat(ask(first, "'datr':'SF13BW125'")).isEqualTo("{error:TX_FREQ}");
            assertThat(ask(first, "'imme':true")).isEmpty();
            radio.run(3);

            assertThat(radio.sent())
                    .extracting(report -> report.startMicros() - (1L << 32))
                    .containsExactly(-419_888L, 500_000L, 1_510_000L);
            assertThat(radio.sent())
                    .extracting(DownlinkReport::server)
                    .containsExactly(first.uri(), first.uri(), second.uri());
            assertThat(one.forwarder.status())
                    .extracting(ServerStatus::downlinksRefused, ServerStatus::malformed)
                    .containsExactly(4L, 1L);
            await(
                    "the statistics",
                    () -> first.ofType(0).stream()
                                    .mapToInt(
                                            push -> push.json().at("/stat/txnb").asInt())
                                    .sum()
                            == 2);
        }
    }

    @Test
    void everyKeyOfTheModulationIsObeyed() {
        Downlink usual = Txpk.read(txpk(""), 0x34);
        assertThat(usual.payload()).containsExactly(0x60, 1, 2, 3);
        assertThat(usual.frequencyHz()).isEqualTo(868_100_000);
        assertThat(usual.modulation()).isEqualTo(new LoraModulation(7, 125e3, 5, 8, 0x34, true, true, true));
        assertThat(Txpk.read(txpk("'datr':'SF12BW500','codr':'1/2','ipol':null,'ncrc':true,'nhdr':true,'prea':2"), 0x12)
                        .modulation())
                .isEqualTo(new LoraModulation(12, 500e3, 8, 6, 0x12, false, false, false));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'tmst':null | 'tmst' is missing",
                "'tmst':1.5 | 'tmst' is not a whole number",
                "'freq':'868.1' | 'freq' is not a number",
                "'size':5 | 'size' is not the 4 bytes",
                "'data':'!' | not Base64",
                "'ipol':'true' | 'ipol' is not true or false",
                "'modu':'LR-FHSS' | cannot be sent",
                "'datr':'SF7BW62' | bandwidth 62kHz",
                "'codr':'OFF' | 'codr'",
                "'prea':70000 | preamble",
                "'powe':-1e9 | power"
            })
    void aBadRequestIsNamed(String changes, String words) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Txpk.read(txpk(changes), 0x34))
                .withMessageContaining(words);
    }

    @Property(seed = "7", tries = 500)
    void aDamagedRequestIsRefusedOrSentButBreaksNothing(@ForAll long seed) {
        FakeTransmitter radio = new FakeTransmitter().under("EU868", TransmitSettings.NONE);
        Downlink downlink;
        try {
            downlink = Txpk.read(Json.read(new String(Damage.of(TXPK.getBytes(ISO_8859_1), seed), ISO_8859_1)), 0x34);
        } catch (IllegalArgumentException e) {
            assertThat(e.getMessage()).isNotBlank();
            return;
        }
        radio.scheduler.submit("server", downlink, report -> {});
        radio.run(0.5);
        radio.scheduler.close();
        assertThat(radio.reports).hasSize(1);
    }
}

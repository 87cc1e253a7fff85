package org.chirpgate.internal.server.semtech;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.AntennaLevel;
import org.chirpgate.Channel;
import org.chirpgate.Packet.Crc;
import org.chirpgate.internal.channel.FskCounts;
import org.chirpgate.internal.channel.MeasuredLevel;
import org.chirpgate.internal.peers.Damage;
import org.chirpgate.internal.server.Fixture;
import org.chirpgate.internal.server.IntervalCounts;
import org.chirpgate.internal.server.Json;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.transmit.FskModulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Semtech messages, and the quirks of the servers that read them. */
class SemtechMessagesTest {
    private static final Channel CHANNEL = Channel.of(868_100_000, 125e3);

    @Test
    void anRxpkHasTheTypesThatServersInsistOn() {
        assertThat(Json.read(SemtechMessages.rxpk(Fixture.uplink("01020304", CHANNEL, 9, Crc.OK, -10.04))))
                .isEqualTo(Json.read("""
                        {"tmst":3000000000,"time":"2026-01-02T03:04:05.123456Z","chan":3,"rfch":1,"freq":868.1,
                         "stat":1,"modu":"LORA","datr":"SF9BW125","codr":"4/5","rssi":-70,"rssis":-80,"lsnr":-10.0,
                         "foff":-1234,"size":4,"data":"AQIDBA=="}"""));
    }

    @Test
    void fskHasANumberForItsDataRateBothWays() {
        JsonNode rxpk = Json.read(SemtechMessages.rxpk(Fixture.fskUplink("01020304")));
        assertThat(rxpk.toString())
                .contains("\"chan\":9,\"rfch\":1,\"freq\":868.8,\"stat\":1,\"modu\":\"FSK\",\"datr\":50000,\"rssi\":")
                .doesNotContain("codr");
        String txpk = """
                {"imme":true,"freq":868.8,"modu":"FSK","data":"AQID",%s}""";
        assertThat(Txpk.read(Json.read(txpk.formatted("\"datr\":50000,\"fdev\":25000")), 0x34)
                        .modulation())
                .isEqualTo(FskModulation.LORAWAN);
        assertThat(Txpk.read(Json.read(txpk.formatted("\"datr\":4800,\"fdev\":3000,\"prea\":8,\"ncrc\":true")), 0x34)
                        .modulation())
                .isEqualTo(new FskModulation(4800, 3000, 8, false));
    }

    @Test
    void theStatisticsCountFskToo() {
        Fixture gateway = new Fixture();
        gateway.fskStatistics = new FskCounts(0, 0, 30, 10, 0, 0);
        IntervalCounts counts = new IntervalCounts(gateway);
        assertThat(counts.next()).extracting("received", "good").containsExactly(47L, 35L);
        assertThat(counts.next().received()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "500000, BAD, NaN, SF7BW500, -1, 0",
        "62500, NONE, Infinity, SF7BW62.5, 0, 99.9",
        "7800, OK, -Infinity, SF7BW7.81, 1, -99.9"
    })
    void oddPacketsStayWithinTheTypes(double bandwidth, Crc crc, double snr, String datr, int stat, double lsnr) {
        JsonNode rxpk =
                Json.read(SemtechMessages.rxpk(Fixture.uplink("", Channel.of(433_175_000, bandwidth), 7, crc, snr)));
        assertThat(rxpk.get("datr").asText()).isEqualTo(datr);
        assertThat(rxpk.get("stat").intValue()).isEqualTo(stat);
        assertThat(rxpk.get("lsnr").doubleValue()).isEqualTo(lsnr);
        assertThat(rxpk.get("rssi").isInt()).isTrue();
    }

    @Property(seed = "4", tries = 3000)
    void theFrequencySurvivesAServersTruncation(@ForAll @IntRange(min = 1_370_000, max = 24_835_000) int hundreds) {
        long hertz = 100L * hundreds;
        String rxpk = SemtechMessages.rxpk(Fixture.uplink("", Channel.of(hertz, 125e3), 7, Crc.OK, 0));
        assertThat((long) (Json.read(rxpk).get("freq").doubleValue() * 1e6)).isEqualTo(hertz);
    }

    @Property(seed = "5")
    void aDamagedDatagramIsADownlinkOnlyIfItStillLooksLikeOne(@ForAll long seed) {
        String datagram = Damage.of("\2ab\3{\"txpk\":{\"tmst\":1,\"freq\":869.525,\"data\":\"AA==\"}}", seed);
        SemtechMessages.Reply reply = SemtechMessages.parse(datagram.getBytes(ISO_8859_1));
        if (reply != null && reply.kind() == SemtechMessages.Kind.DOWNLINK) {
            assertThat(datagram).matches("(?s)\2..\3\\s*\\{.*\"txpk\".*\\}.*\\}.*");
        }
    }

    @ParameterizedTest
    @CsvSource({"125000, -15, -123, -138", "125000, 10, -113, -113", "500000, 0, -114, -117"})
    void anUncalibratedRadioReportsTheLeastPowerThatGivesItsSnr(double bandwidth, double snr, int rssi, int rssis) {
        Uplink heard = Fixture.uplink("", Channel.of(868_100_000, bandwidth), 7, Crc.OK, snr);
        JsonNode rxpk = Json.read(SemtechMessages.rxpk(new Uplink(heard.packet(), 0, heard.time(), false, List.of())));
        assertThat(rxpk.get("rssi").intValue()).isEqualTo(rssi);
        assertThat(rxpk.get("rssis").intValue()).isEqualTo(rssis);
    }

    @ParameterizedTest
    @CsvSource({"false, -123, -138", "true, -115, -130"})
    void fourAntennasRaiseTheSnrAndReportThePowerAtOne(boolean calibrated, int rssi, int rssis) {
        Uplink heard = Fixture.uplink("", Channel.of(868_100_000, 125e3), 7, Crc.OK, -9);
        List<AntennaLevel> antennas = IntStream.range(0, 4)
                .<AntennaLevel>mapToObj(antenna -> new MeasuredLevel(antenna, -15, -130))
                .toList();
        JsonNode rxpk =
                Json.read(SemtechMessages.rxpk(new Uplink(heard.packet(), 0, heard.time(), calibrated, antennas)));
        assertThat(rxpk.get("lsnr").doubleValue()).isEqualTo(-9);
        assertThat(rxpk.get("rssi").intValue()).isEqualTo(rssi);
        assertThat(rxpk.get("rssis").intValue()).isEqualTo(rssis);
    }

    @Test
    void antennasAddRsigToThePlainKeysUnlessTheFirstIsMissing() {
        Uplink plain = Fixture.uplink("01020304");
        MeasuredLevel second = new MeasuredLevel(1, 20, -60.4);
        ObjectNode rxpk = (ObjectNode)
                Json.read(SemtechMessages.rxpk(Fixture.on(plain, new MeasuredLevel(0, -10.04, -80), second)));
        assertThat(rxpk.remove("rsig")).isEqualTo(Json.read("""
                [{"ant":0,"chan":3,"rssic":-70,"rssis":-80,"lsnr":-10.0},
                 {"ant":1,"chan":3,"rssic":-60,"rssis":-60,"lsnr":20.0}]"""));
        ObjectNode plainKeys = (ObjectNode) Json.read(SemtechMessages.rxpk(plain));
        plainKeys.put("rssi", -60).put("rssis", -60);
        assertThat(rxpk).isEqualTo(plainKeys);
        assertThat(Json.read(SemtechMessages.rxpk(Fixture.on(plain, second)))).isEqualTo(plainKeys);
    }

    @Test
    void theLongestFrameOnEightSilentAntennasIsJsonThatFitsADatagram() {
        MeasuredLevel[] silent = new MeasuredLevel[8];
        Arrays.setAll(silent, i -> new MeasuredLevel(i, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY));
        String rxpk = SemtechMessages.rxpk(Fixture.on(Fixture.uplink("ff".repeat(255)), silent));
        assertThat(Json.read(rxpk).at("/rsig/7/lsnr").asDouble()).isEqualTo(-99.9);
        assertThat(rxpk).hasSizeLessThan(SemtechLink.MAX_JSON_CHARS);
    }
}

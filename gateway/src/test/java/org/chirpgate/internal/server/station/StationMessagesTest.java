package org.chirpgate.internal.server.station;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.Channel;
import org.chirpgate.FskChannel;
import org.chirpgate.Packet.Crc;
import org.chirpgate.internal.peers.Damage;
import org.chirpgate.internal.server.Fixture;
import org.chirpgate.internal.server.Json;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.transmit.FskModulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StationMessagesTest {
    private static final RouterConfig PLAN = RouterConfig.parse(Json.read(StationServer.PLAN));
    private static final String JOIN = "00" + "08070605040302f1" + "1817161514131211" + "01ff" + "01000000";

    @Test
    void aDataFrameHasSignedWordsAndAnExactXtime() {
        assertThat(message(Fixture.DATA_FRAME, PLAN)).isEqualTo(Json.read("""
                {"msgtype":"updf","MHdr":64,"DevAddr":-435482060,"FCtrl":129,"FCnt":513,"FOpts":"02","FPort":7,
                 "FRMPayload":"ABCD","MIC":-201129471,"RefTime":0.0,"DR":1,"Freq":868100000,
                 "upinfo":{"rctx":1,"xtime":71776126356184576,"gpstime":0,"fts":-1,"rssi":-80,"snr":10.0,
                           "rxtime":1767323045.123456}}"""));
    }

    /** The Things Stack says where its FSK channel is, and ChirpStack's bridge does not. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {",\"radio\":0,\"if\":-100000 | 867400000", " | 868800000"})
    void fskIsDataRate7BothWays(String place, long freqHz) {
        RouterConfig europe = RouterConfig.parse(Json.read("""
                {"DRs":[[12,125,0],[11,125,0],[10,125,0],[9,125,0],[8,125,0],[7,125,0],[0,0,0],[0,0,0]],
                 "sx1301_conf":[{"radio_0":{"freq":867500000},"radio_1":{"freq":868500000},"chan_FSK":{"enable":true%s}},
                   {"radio_0":{"freq":867500000},"chan_multiSF_0":{"enable":true,"radio":0,"if":0}}]}""".formatted(place == null ? "" : place)));
        assertThat(europe.channels()).containsExactly(Channel.of(867_500_000, 125e3), FskChannel.of(freqHz));
        assertThat(StationMessages.uplink(Fixture.fskUplink(Fixture.DATA_FRAME), europe, 1, 0))
                .contains("\"DR\":7,\"Freq\":868800000");
        assertThat(StationMessages.uplink(Fixture.fskUplink(Fixture.DATA_FRAME), PLAN, 1, 0))
                .isNull();
        Dnmsg answer = new Dnmsg.Reader(europe, 1, 0x34).message(Json.read("""
                {"dC":2,"diid":1,"pdu":"60","RX2DR":7,"RX2Freq":868800000}"""));
        assertThat(answer.windows().getFirst().downlink().modulation()).isEqualTo(FskModulation.LORAWAN);
    }

    @Test
    void joinsAndProprietaryFramesHaveTheirOwnMessages() {
        assertThat(message(JOIN, PLAN).toString())
                .startsWith("{\"msgtype\":\"jreq\",\"MHdr\":0,\"JoinEui\":\"F1-02-03-04-05-06-07-08\","
                        + "\"DevEui\":\"11-12-13-14-15-16-17-18\",\"DevNonce\":65281,\"MIC\":1,");
        assertThat(message("e0ab", PLAN).toString()).startsWith("{\"msgtype\":\"propdf\",\"FRMPayload\":\"E0AB\"");
        assertThat(message("800102030400000001020304", PLAN).get("FPort").asInt())
                .isEqualTo(-1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "40",
                JOIN + "00",
                "400102030401000001020304",
                "600102030400000001020304",
                "410102030400000001020304"
            })
    void whatIsNoLoRaWanUplinkIsNotSent(String payload) {
        assertThat(message(payload, PLAN)).isNull();
    }

    @Test
    void theDataRateIsTheFirstUplinkRowThatMatches() {
        assertThat(List.of(PLAN.dataRate(8, 500e3), PLAN.dataRate(12, 500e3), PLAN.dataRate(12, 125e3)))
                .containsExactly(4, -1, -1);
        Uplink bad = Fixture.uplink(Fixture.DATA_FRAME, Channel.of(903_900_000, 125e3), 9, Crc.BAD, 0);
        assertThat(StationMessages.uplink(bad, PLAN, 1, 0)).isNull();
    }

    @ParameterizedTest
    @CsvSource({
        "000013, 260b1234, true",
        "000013, 280b1234, false",
        "60002d, e05a0001, true",
        "c00053, fc014c01, true",
        "c00053, fc015001, false"
    })
    void theNetIdFilterKnowsEachTypeOfPrefix(String netId, String devAddr, boolean wanted) {
        RouterConfig config = with("\"NetID\":null", "\"NetID\":[" + HexFormat.fromHexDigits(netId) + "]");
        assertThat(config.wantsDevice(HexFormat.fromHexDigits(devAddr))).isEqualTo(wanted);
        assertThat(message(Fixture.DATA_FRAME, config)).isNull();
    }

    @Test
    void joinRangesAreUnsigned() {
        assertThat(message(JOIN, with("\"JoinEui\":null", "\"JoinEui\":[[1,18446744073709551615]]")))
                .isNotNull();
        assertThat(message(JOIN, with("\"JoinEui\":null", "\"JoinEui\":[[0,9223372036854775807]]")))
                .isNull();
    }

    @Property(seed = "7")
    void theServerCanRebuildEveryDataFrameThatIsSent(@ForAll long seed) {
        String frame = HexFormat.of().formatHex(Damage.of(HexFormat.of().parseHex(Fixture.DATA_FRAME), seed));
        JsonNode sent = message(frame, PLAN);
        if (sent != null && sent.has("DevAddr")) {
            int port = sent.get("FPort").asInt();
            assertThat("%02x%08x%02x%04x%s%s%s%08x"
                            .formatted(
                                    sent.get("MHdr").asInt(),
                                    Integer.reverseBytes(sent.get("DevAddr").asInt()),
                                    sent.get("FCtrl").asInt(),
                                    Short.reverseBytes((short) sent.get("FCnt").asInt()),
                                    sent.get("FOpts").asText(),
                                    port < 0 ? "" : "%02x".formatted(port),
                                    sent.get("FRMPayload").asText(),
                                    Integer.reverseBytes(sent.get("MIC").asInt())))
                    .isEqualToIgnoringCase(frame);
        }
    }

    @Property(seed = "8")
    void aDamagedPlanIsUsableOrRefused(@ForAll long seed) {
        try {
            RouterConfig config = RouterConfig.parse(Json.read(Damage.of(StationServer.PLAN, seed)));
            assertThat(config.channels())
                    .allSatisfy(channel -> assertThat(channel.freqHz()).isBetween(1L, 1L << 32));
        } catch (IllegalArgumentException e) {
            assertThat(e.getMessage()).containsPattern("data rate|frequency|bandwidth|spreading factors");
        }
    }

    private static RouterConfig with(String old, String replacement) {
        return RouterConfig.parse(Json.read(StationServer.PLAN.replace(old, replacement)));
    }

    private static JsonNode message(String payload, RouterConfig config) {
        String text = StationMessages.uplink(Fixture.uplink(payload), config, 255, 0);
        return text == null ? null : Json.read(text);
    }
}

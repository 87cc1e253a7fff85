package org.chirpgate.internal.server.chirpstack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.internal.server.Fixture.GATEWAY;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.UnknownFieldSet;
import java.time.Instant;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chirpgate.Channel;
import org.chirpgate.Packet.Crc;
import org.chirpgate.internal.channel.MeasuredLevel;
import org.chirpgate.internal.peers.Damage;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.server.Fixture;
import org.chirpgate.internal.server.IntervalCounts;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.FskModulation;
import org.chirpgate.internal.transmit.Result;
import org.chirpgate.internal.transmit.Start;
import org.junit.jupiter.api.Test;

/** The ChirpStack messages, and the quirks of the servers that read them. */
class ChirpStackMessagesTest {
    private static final Channel CHANNEL = Channel.of(868_100_000, 125e3);

    @Test
    void chirpStackGetsNothingThatItWouldMisread() {
        String jsonMarker = HexFormat.of().formatHex("..gatewayId..".getBytes(ISO_8859_1));
        assertThat(frame(Fixture.uplink(jsonMarker))).isNull();
        assertThat(frame(Fixture.uplink("00", CHANNEL, 7, Crc.BAD, 0))).isNull();
        assertThat(frame(Fixture.uplink("00", Channel.of(-200_000, 125e3), 7, Crc.OK, 0)))
                .isNull();
        assertThat(frame(Fixture.uplink("00"))).isNotNull();
    }

    @Test
    void chirpStacksOwnClassesAgreeOnFsk() throws Exception {
        String uplink = HexFormat.of().formatHex(frame(Fixture.fskUplink("00")));
        assertThat(Peers.nodeJson("chirpstack.js", "read", "UplinkFrame", uplink)
                        .at("/txInfo/modulation"))
                .hasToString("{\"fsk\":{\"frequencyDeviation\":25000,\"datarate\":50000}}");
        String downlink = Peers.node("chirpstack.js", "downlink", 1, "[{\"timing\":\"now\",\"fsk\":[50000,20000]}]");
        assertThat(DownlinkFrame.read(HexFormat.of().parseHex(downlink))
                        .downlink(0, 0x34)
                        .modulation())
                .isEqualTo(new FskModulation(50_000, 20_000, 5, true));
    }

    @Test
    void chirpStacksOwnClassesReadTheAntennas() throws Exception {
        Uplink uplink = Fixture.on(Fixture.uplink("00"), new MeasuredLevel(0, -10, -80), new MeasuredLevel(2, 20, -60));
        JsonNode rxInfo = Peers.nodeJson(
                        "chirpstack.js", "read", "UplinkFrame", HexFormat.of().formatHex(frame(uplink)))
                .get("rxInfo");
        assertThat(rxInfo.get("antenna").asInt()).isEqualTo(2);
        assertThat(rxInfo.get("metadataMap"))
                .map(entry -> entry.get(0).asText() + "=" + entry.get(1).asText())
                .containsExactlyInAnyOrder(
                        "antenna_0_snr=-10.0", "antenna_0_rssi=-70", "antenna_2_snr=20.0", "antenna_2_rssi=-60");
    }

    @Property(seed = "6")
    void aDamagedDownlinkIsSkippedOrRefusedItemByItem(@ForAll long seed) throws Exception {
        Protobuf item = new Protobuf().bytes(1, new byte[12]);
        byte[] downlink = Damage.of(
                new Protobuf().integer(3, 77).message(5, item).message(5, item).toBytes(), seed);
        DownlinkFrame frame;
        try {
            frame = DownlinkFrame.read(downlink);
        } catch (IllegalArgumentException skipped) {
            return;
        }
        byte[] ack =
                frame.acknowledgement(GATEWAY, Collections.nCopies(frame.items().size(), DownlinkFrame.Status.TX_FREQ));
        assertThat(UnknownFieldSet.parseFrom(ack).getField(5).getLengthDelimitedList())
                .hasSameSizeAs(UnknownFieldSet.parseFrom(downlink).getField(5).getLengthDelimitedList());
    }

    private static byte[] frame(Uplink uplink) {
        return ChirpStackMessages.uplink(uplink, GATEWAY, 1, null);
    }

    @Test
    void chartsThatDidNotArriveJoinTheNextAndCoverDownlinks() throws Exception {
        ChartCounts charts = new ChartCounts();
        Downlink downlink = new Downlink(new Start.Now(), 869_525_000, 14, FskModulation.LORAWAN, new byte[1]);
        for (Result result : List.of(Result.SENT, Result.TOO_LATE, Result.SENT)) {
            charts.putBack(charts.next());
            charts.ended(new DownlinkReport("", downlink, result, 0, 0, 0, 0, Instant.EPOCH));
            charts.answered(DownlinkFrame.status(result == Result.SENT ? null : result));
        }
        byte[] bytes = ChirpStackMessages.statistics(
                GATEWAY, Instant.EPOCH, IntervalCounts.Snapshot.NONE, charts.next(), null);
        JsonNode stats = Peers.nodeJson(
                "chirpstack.js", "read", "GatewayStats", HexFormat.of().formatHex(bytes));
        assertThat(stats.get("txPacketsPerFrequencyMap")).hasToString("[[869525000,2]]");
        assertThat(stats.get("txPacketsPerStatusMap")).hasToString("[[\"OK\",2],[\"TOO_LATE\",1]]");
        assertThat(stats.at("/txPacketsPerModulationList/0/modulation/fsk/datarate")
                        .asInt())
                .isEqualTo(50_000);
        assertThat(charts.next()).isEmpty();
    }
}

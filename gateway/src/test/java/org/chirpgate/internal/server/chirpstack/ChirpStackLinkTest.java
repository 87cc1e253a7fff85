package org.chirpgate.internal.server.chirpstack;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.ByteString;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.server.Certificates;
import org.chirpgate.internal.server.Fixture;
import org.chirpgate.internal.server.ForwarderSettings.Credentials;
import org.chirpgate.internal.server.ForwarderSettings.Intervals;
import org.chirpgate.internal.server.Json;
import org.chirpgate.internal.server.ServerStatus;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.FakeTransmitter;
import org.chirpgate.internal.transmit.Requests;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs against Mosquitto, and has the messages read and written by ChirpStack's own classes. */
class ChirpStackLinkTest {
    private final Fixture gateway = new Fixture();
    private Mosquitto broker;

    @TempDir
    Path folder;

    @BeforeEach
    void prepare() throws Exception {
        broker = new Mosquitto(folder);
    }

    @AfterEach
    void stop() throws Exception {
        broker.close();
        gateway.finish();
    }

    @Test
    void chirpStackReadsUplinksStatisticsAndState() throws Exception {
        broker.start();
        gateway.start("mqtt://127.0.0.1:" + broker.port);
        gateway.forwarder.offer(Fixture.uplink(Fixture.DATA_FRAME));
        JsonNode frame = read("UplinkFrame", broker.await("event/up", 1).getFirst());
        assertThat(hex(frame.get("phyPayload"))).isEqualTo(Fixture.DATA_FRAME);
        holds(frame.get("txInfo"), "{'frequency':868100000}");
        holds(
                frame.at("/txInfo/modulation/lora"),
                "{'bandwidth':125000,'spreadingFactor':9,'codeRate':1,'polarizationInversion':false}");
        holds(
                frame.get("rxInfo"),
                "{'gatewayId':'0016c001ff000001','rssi':-80,'snr':10,'channel':3,'rfChain':1,'crcStatus':2}");
        holds(frame.at("/rxInfo/gwTime"), "{'seconds':1767323045,'nanos':123456000}");
        holds(frame.at("/rxInfo/location"), "{'latitude':50.5,'longitude':-4.25,'altitude':120.6,'source':2}");
        assertThat(hex(frame.at("/rxInfo/context"))).isEqualTo("b2d05e00");

        JsonNode stats = read("GatewayStats", broker.await("event/stats", 1).getFirst());
        holds(stats, "{'gatewayId':'0016c001ff000001','rxPacketsReceived':7,'rxPacketsReceivedOk':5}");
        holds(stats.get("location"), "{'latitude':50.5}");
        holds(read("ConnState", broker.retained("state/conn")), "{'gatewayId':'0016c001ff000001','state':1}");

        gateway.offer(0, 200);
        gateway.forwarder.close(Duration.ofSeconds(60)).join();
        assertThat(broker.await("event/up", 201)).hasSize(201);
        broker.await("state/conn", 2);
        holds(read("ConnState", broker.retained("state/conn")), "{'gatewayId':'0016c001ff000001','state':0}");
    }

    @Test
    void theChartsCountWhatTheBrokerTook() throws Exception {
        gateway.intervals = new Intervals(Duration.ofSeconds(10), Duration.ofMillis(100));
        broker.start();
        gateway.start("mqtt://127.0.0.1:" + broker.port);
        gateway.offer(0, 1);
        List<String> charted = new ArrayList<>();
        Peers.await(
                "the statistics",
                () -> charted.addAll(broker.await("event/stats", 1).stream()
                        .filter(stats -> Fields.of(ByteString.fromHex(stats)).has(13))
                        .toList()));
        JsonNode stats = read("GatewayStats", charted.getFirst());
        assertThat(stats.get("rxPacketsPerFrequencyMap")).hasToString("[[868100000,1]]");
        holds(stats.at("/rxPacketsPerModulationList/0"), "{'count':1}");
        holds(
                stats.at("/rxPacketsPerModulationList/0/modulation/lora"),
                "{'bandwidth':125000,'spreadingFactor':9,'codeRate':1}");
    }

    @Test
    void refusesBothWindowsOfADownlinkAndSkipsMalformedOnes() throws Exception {
        broker.start();
        gateway.start("mqtt://127.0.0.1:" + broker.port);
        broker.await("state/conn", 1);
        broker.publish("command/down", "ffff");
        broker.publish("command/config", "00");
        broker.publish("command/down", Peers.node("chirpstack.js", "downlink", 4_000_000_000L, "[{},{}]"));
        holds(
                read("DownlinkTxAck", broker.await("event/ack", 1).getFirst()),
                "{'gatewayId':'0016c001ff000001','downlinkId':4000000000,'itemsList':[{'status':6},{'status':6}]}");
        assertThat(gateway.forwarder.status())
                .extracting(ServerStatus::malformed, ServerStatus::downlinksRefused)
                .containsExactly(1L, 1L);
    }

    @Test
    void takesTheFirstWindowThatItCanAndNamesWhyNotTheOthers() throws Exception {
        FakeTransmitter radio = new FakeTransmitter().under("EU868", TransmitSettings.NONE);
        radio.nowMicros = (1L << 32) - 200_000;
        gateway.downlinks = radio.scheduler;
        gateway.intervals = new Intervals(Duration.ofSeconds(10), Duration.ofMillis(200));
        broker.start();
        gateway.start("mqtt://127.0.0.1:" + broker.port);
        broker.await("state/conn", 1);
        String rx1 = "{@}";
        String rx2 = "{@,'timing':2,'frequency':869525000,'sf':9,'power':-3,'noCrc':true}";
        assertThat(ask(1, rx1, rx2)).containsExactly(1, 0);
        assertThat(ask(2, rx1, rx2)).containsExactly(4, 1);
        String tooLong = "{@,'timing':9,'frequency':868900000,'sf':12,'payload':'" + "00".repeat(200) + "'}";
        assertThat(ask(
                        3,
                        "{@,'timing':0.25}",
                        "{@,'timing':9999}",
                        "{@,'frequency':1}",
                        "{'timing':'gps'}",
                        tooLong,
                        "{}"))
                .containsExactly(2, 3, 6, 8, 11, 10);
        assertThat(ask(4, "{'timing':'now'}")).containsExactly(1);
        radio.run(2);

        assertThat(radio.sent())
                .extracting(report -> report.startMicros() - (1L << 32))
                .containsExactly(-119_888L, 500_000L, 1_500_000L);
        DownlinkReport last = radio.sent().getLast();
        assertThat(last.downlink().modulation()).isEqualTo(Requests.lora(9, 125e3));
        assertThat(last.downlink().payload()).containsExactly(0x60, 1, 2, 3);
        assertThat(last.powerDbm()).isEqualTo(-3);
        assertThat(gateway.forwarder.status().downlinksRefused()).isEqualTo(1);
        Peers.await("the statistics", () -> {
            int emitted = 0;
            for (String stats : broker.await("event/stats", 1)) {
                // ChirpStack's classes read only those that count a downlink, as each reading starts a program.
                if (Fields.of(ByteString.fromHex(stats)).integer(8) > 0) {
                    emitted +=
                            read("GatewayStats", stats).get("txPacketsEmitted").asInt();
                }
            }
            return emitted == 3;
        });
    }

    /** Returns the statuses of a downlink's items, in which an @ is an uplink half a second before the wrap. */
    private List<Integer> ask(int number, String... items) throws Exception {
        String list =
                List.of(items).toString().replace("@", "'context':'fff85ee0'").replace('\'', '"');
        broker.publish("command/down", Peers.node("chirpstack.js", "downlink", number, list));
        JsonNode ack = read("DownlinkTxAck", broker.await("event/ack", number).getLast());
        assertThat(ack.get("downlinkId").asInt()).isEqualTo(number);
        return ack.findValues("status").stream().map(JsonNode::asInt).toList();
    }

    @Test
    void uplinksWaitForABrokerThatIsAbsentRestartsOrStalls() throws Exception {
        Peers.find("mosquitto");
        gateway.intervals = new Intervals(Duration.ofSeconds(1), Duration.ofSeconds(30));
        gateway.start("mqtt://127.0.0.1:" + broker.port);
        gateway.offer(0, 5);
        gateway.awaitProblem("nothing answers");
        broker.start();
        gateway.await(status -> status.forwarded() == 5);

        broker.close();
        gateway.offer(5, 10);
        gateway.await(status -> !status.connected());
        broker.start();
        gateway.await(status -> status.forwarded() == 10);

        broker.signal("STOP");
        gateway.offer(10, 50);
        assertThat(gateway.await(status -> !status.connected()).queued()).isEqualTo(40);
        broker.signal("CONT");
        assertThat(gateway.await(status -> status.forwarded() == 50).disconnects())
                .isGreaterThanOrEqualTo(2);
    }

    @Test
    void logsInAndCountsWhatTheBrokerForbids() throws Exception {
        Path passwords = folder.resolve("passwords");
        Peers.run("mosquitto_passwd", "-c", "-b", passwords, "me", "hunter@2");
        Path rules =
                Files.writeString(folder.resolve("rules"), "user me\ntopic eu868/#\ntopic other/gateway/+/state/#\n");
        broker.start("password_file " + passwords, "acl_file " + rules);
        String place = "@127.0.0.1:" + broker.guardedPort;
        gateway.start("mqtt://me:hunter3" + place);
        assertThat(gateway.awaitProblem("NOT_AUTHORIZED").toString()).doesNotContain("hunter");
        gateway.start("mqtt://me:hunter%402" + place);
        gateway.offer(0, 1);
        broker.await("event/up", 1);
        gateway.credentials = new Credentials("hunter@2", null, null, null);
        gateway.start("mqtt://me" + place + "/other");
        gateway.offer(0, 1);
        assertThat(gateway.await(status -> status.unacknowledged() == 1).connected())
                .isTrue();
    }

    @Test
    void tlsChecksBothEnds() throws Exception {
        Certificates files = Certificates.create(folder);
        broker.start(
                "cafile " + files.certificate("ca"),
                "certfile " + files.certificate("server"),
                "keyfile " + files.key("server"),
                "require_certificate true",
                "use_identity_as_username true");
        String uri = "mqtts://localhost:" + broker.guardedPort;
        gateway.credentials = files.distrustful();
        gateway.start(uri);
        gateway.awaitProblem("not trusted");
        gateway.credentials = files.of("client");
        gateway.start("mqtts://127.0.0.1:" + broker.guardedPort);
        gateway.awaitProblem("use a host name that the certificate lists");
        gateway.start(uri);
        gateway.offer(0, 1);
        assertThat(broker.await("event/up", 1).getFirst()).contains(Fixture.numbered(0));
    }

    private static JsonNode read(String type, String hex) throws Exception {
        return Peers.nodeJson("chirpstack.js", "read", type, hex);
    }

    private static String hex(JsonNode base64) {
        return HexFormat.of().formatHex(Base64.getDecoder().decode(base64.asText()));
    }

    private static void holds(JsonNode actual, String expected) {
        assertThat(Json.read(expected.replace('\'', '"')).properties())
                .isNotEmpty()
                .allSatisfy(field -> assertThat(actual.get(field.getKey()))
                        .as(field.getKey())
                        .isEqualTo(field.getValue()));
    }
}

package org.chirpgate.internal.server.chirpstack;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.HexFormat;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.server.Certificates;
import org.chirpgate.internal.server.Fixture;
import org.chirpgate.internal.server.ForwarderSettings.Credentials;
import org.chirpgate.internal.server.ForwarderSettings.Intervals;
import org.chirpgate.internal.server.Json;
import org.chirpgate.internal.server.ServerStatus;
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
    void refusesBothWindowsOfADownlinkAndSkipsMalformedOnes() throws Exception {
        broker.start();
        gateway.start("mqtt://127.0.0.1:" + broker.port);
        broker.await("state/conn", 1);
        broker.publish("command/down", "ffff");
        broker.publish("command/config", "00");
        broker.publish("command/down", Peers.node("chirpstack.js", "downlink", 4_000_000_000L));
        holds(
                read("DownlinkTxAck", broker.await("event/ack", 1).getFirst()),
                "{'gatewayId':'0016c001ff000001','downlinkId':4000000000,'itemsList':[{'status':6},{'status':6}]}");
        assertThat(gateway.forwarder.status())
                .extracting(ServerStatus::malformed, ServerStatus::downlinksRefused)
                .containsExactly(1L, 1L);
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

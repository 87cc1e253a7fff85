package org.chirpgate.internal.server.semtech;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.internal.peers.Peers.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.chirpgate.Statistics;
import org.chirpgate.internal.server.Fixture;
import org.chirpgate.internal.server.ForwarderSettings.Intervals;
import org.chirpgate.internal.server.ForwarderSettings.QueueLimits;
import org.chirpgate.internal.server.Json;
import org.chirpgate.internal.server.ServerStatus;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SemtechLinkTest {
    private static final Intervals QUICK = new Intervals(Duration.ofMillis(60), Duration.ofMillis(60));
    private static final String EUI = new String(HexFormat.of().parseHex("0016c001ff000001"), ISO_8859_1);

    private final Fixture gateway = new Fixture();
    private UdpServer server;

    static List<String> frames(int from, int to) {
        return IntStream.range(from, to).mapToObj(Fixture::numbered).toList();
    }

    @BeforeEach
    void listen() throws Exception {
        server = new UdpServer(0);
    }

    @AfterEach
    void stop() throws Exception {
        server.close();
        gateway.finish();
    }

    @Test
    void aBurstIsBatchedBelowTheMtuAndFlushedByTheClose() throws Exception {
        gateway.start(server.uri());
        gateway.await(ServerStatus::connected);
        gateway.offer(0, 300);
        gateway.forwarder.offer(Fixture.uplink("ff".repeat(255)));
        gateway.forwarder.close(Duration.ofSeconds(60)).join();
        assertThat(server.payloads()).hasSize(301).startsWith(frames(0, 300).toArray(String[]::new));
        assertThat(gateway.forwarder.status().forwarded()).isEqualTo(301);
        assertThat(server.ofType(0))
                .hasSizeLessThan(200)
                .allSatisfy(datagram -> assertThat(datagram.text())
                        .hasSizeLessThan(1400)
                        .startsWith("\2")
                        .contains(EUI));
    }

    @Test
    void statisticsCountEachIntervalAndKeepalivesGoToTheDownlinkPort() throws Exception {
        try (UdpServer down = new UdpServer(0)) {
            gateway.intervals = QUICK;
            gateway.downPort = down.port();
            gateway.start(server.uri());
            await(
                    "keepalives",
                    () -> down.ofType(2).size() >= 3 && !statistics().isEmpty());
            ObjectNode first = (ObjectNode) statistics().getFirst();
            assertThat(first.remove("time").asText()).matches("\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d GMT");
            assertThat(first).isEqualTo(Json.read("""
                    {"lati":50.5,"long":-4.25,"alti":121,"rxnb":7,"rxok":5,"rxfw":0,"ackr":0.0,"dwnb":0,"txnb":0}"""));
            gateway.statistics = new Statistics(0, 0, 0, 0, 0, 8, 2, 0, 0, 0);
            await(
                    "the next counts",
                    () -> statistics().stream()
                            .anyMatch(stat -> stat.get("rxok").asInt() == 3));
            await(
                    "the rate",
                    () -> statistics().stream()
                            .anyMatch(stat -> stat.get("ackr").asInt() == 100));
            assertThat(server.ofType(2)).isEmpty();
            assertThat(down.ofType(2).getFirst().text()).hasSize(12).endsWith(EUI);
        }
    }

    @Test
    void refusesDownlinksAndSkipsMalformedDatagrams() throws Exception {
        gateway.start(server.uri());
        await("a keepalive", () -> !server.ofType(2).isEmpty());
        SocketAddress sender = server.ofType(2).getFirst().sender();
        for (String text : List.of("\2", "\7ab\1", "\2ab\11", "\2ab\3{\"txpk\":", "\2xy\3{\"txpk\":{\"imme\":true}}")) {
            server.send(text, sender);
        }
        await("the refusal", () -> !server.ofType(5).isEmpty());
        assertThat(server.ofType(5).getFirst().text())
                .isEqualTo("\2xy\5" + EUI + "{\"txpk_ack\":{\"error\":\"TX_FREQ\"}}");
        gateway.offer(0, 1);
        assertThat(gateway.await(status -> status.forwarded() == 1))
                .extracting(ServerStatus::malformed, ServerStatus::downlinksRefused, ServerStatus::disconnects)
                .containsExactly(4L, 1L, 0L);
    }

    @Test
    void uplinksWaitForAServerThatIsAbsentAndThenRestarts() throws Exception {
        int port = server.port();
        String uri = server.uri();
        server.close();
        gateway.start(uri);
        for (int round = 0; round < 2; round++) {
            int total = 20 * (round + 1);
            gateway.offer(total - 20, total);
            assertThat(gateway.awaitProblem("nothing answers").queued()).isEqualTo(20);
            server = new UdpServer(port);
            gateway.await(status -> status.forwarded() == total);
            assertThat(server.payloads()).containsExactlyInAnyOrderElementsOf(frames(total - 20, total));
            server.close();
        }
    }

    @Test
    void whatAStalledServerMissedIsSentAgain() throws Exception {
        gateway.intervals = QUICK;
        gateway.start(server.uri());
        gateway.await(ServerStatus::connected);
        server.answers = datagram -> false;
        gateway.offer(0, 3);
        assertThat(gateway.awaitProblem("no answer").queued()).isEqualTo(3);
        server.answers = datagram -> true;
        assertThat(gateway.await(status -> status.forwarded() == 3).disconnects())
                .isPositive();
    }

    @Test
    void oneLostDatagramIsCountedAndNotRepeated() throws Exception {
        gateway.intervals = new Intervals(Duration.ofMillis(300), Duration.ofSeconds(30));
        server.answers = datagram -> !datagram.text().contains("rxpk");
        gateway.start(server.uri());
        gateway.await(ServerStatus::connected);
        gateway.offer(0, 1);
        assertThat(gateway.await(status -> status.unacknowledged() == 1).disconnects())
                .isZero();
        assertThat(server.payloads()).hasSize(1);
    }

    @Test
    void aServerThatNeverAnswersStillGetsEachUplinkOnce() throws Exception {
        gateway.intervals = QUICK;
        server.answers = datagram -> false;
        gateway.start(server.uri());
        gateway.offer(0, 5);
        gateway.awaitProblem("no answer");
        gateway.offer(5, 10);
        await("the uplinks", () -> server.payloads().size() >= 10);
        gateway.close();
        assertThat(server.payloads()).isEqualTo(frames(0, 10));
        assertThat(gateway.forwarder.status().unacknowledged()).isEqualTo(10);
    }

    @Test
    void whatWentOutBeforeTheServersFirstAnswerWaitsAsLongAsTheQueueAllows() throws Exception {
        gateway.intervals = QUICK;
        gateway.limits = new QueueLimits(1000, Duration.ofMillis(100));
        server.answers = datagram -> false;
        gateway.start(server.uri());
        gateway.awaitProblem("no answer");
        gateway.offer(0, 1);
        gateway.await(status -> status.queued() == 0);

        gateway.limits = QueueLimits.DEFAULT;
        gateway.start(server.uri());
        gateway.offer(0, 700);
        assertThat(gateway.awaitProblem("no answer").queued()).isEqualTo(700);
        server.answers = datagram -> true;
        assertThat(gateway.await(status -> status.queued() == 0).forwarded()).isPositive();
    }

    @Test
    void theQueueIsBoundedInSizeAndAge() throws Exception {
        gateway.intervals = QUICK;
        gateway.limits = new QueueLimits(4, Duration.ofMillis(500));
        gateway.start(server.uri());
        gateway.await(ServerStatus::connected);
        server.answers = datagram -> false;
        gateway.awaitProblem("no answer");
        gateway.offer(0, 10);
        ServerStatus status = gateway.await(now -> now.queued() == 0);
        assertThat(status.overflowed()).isPositive();
        assertThat(status.expired()).isGreaterThanOrEqualTo(4).isEqualTo(10 - status.overflowed());
        assertThat(server.payloads()).isEmpty();
    }

    private List<JsonNode> statistics() {
        return server.ofType(0).stream()
                .map(datagram -> datagram.json().path("stat"))
                .filter(JsonNode::isObject)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void statisticsKeepTheIntervalsOfAnOutage(boolean answeredBefore) throws Exception {
        gateway.intervals = QUICK;
        gateway.limits = new QueueLimits(10, Duration.ofMillis(100));
        gateway.statistics = new Statistics(0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
        server.answers = datagram -> answeredBefore;
        gateway.start(server.uri());
        gateway.await(status -> status.connected() == answeredBefore);
        server.answers = datagram -> false;
        gateway.awaitProblem("no answer");
        gateway.statistics = new Statistics(0, 0, 0, 0, 0, 40, 0, 0, 0, 0);
        await(
                "a lost interval",
                () -> statistics().stream().anyMatch(stat -> stat.get("rxok").asInt() == 40));
        int sent = statistics().size();
        await("later intervals", () -> statistics().size() > sent + 12);

        AtomicInteger delivered = new AtomicInteger();
        server.answers =
                datagram -> delivered.addAndGet(datagram.json().at("/stat/rxok").asInt()) >= 0;
        await("the counts", () -> delivered.get() >= 40);
    }
}

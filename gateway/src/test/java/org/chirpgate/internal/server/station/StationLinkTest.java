package org.chirpgate.internal.server.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.internal.peers.Peers.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.internal.server.Certificates;
import org.chirpgate.internal.server.Fixture;
import org.chirpgate.internal.server.ForwarderSettings.Credentials;
import org.chirpgate.internal.server.ForwarderSettings.Intervals;
import org.chirpgate.internal.server.ServerStatus;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StationLinkTest {
    private final Fixture gateway = new Fixture();
    private StationServer server = new StationServer(0, null);

    @AfterEach
    void stop() throws Exception {
        server.close();
        gateway.finish();
    }

    @Test
    void findsItsServerTakesThePlanAndForwards() throws Exception {
        start("");
        gateway.offer(0, 100);
        gateway.forwarder.offer(Fixture.uplink("20"));
        gateway.forwarder.close(Duration.ofSeconds(60)).join();
        assertThat(server.paths).containsExactly("/router-info", "/traffic");
        assertThat(server.messages.get(0).get("router").asText()).isEqualTo("0016:c001:ff00:0001");
        assertThat(server.messages.get(1).get("protocol").asInt()).isEqualTo(2);
        assertThat(gateway.plans)
                .containsExactly(List.of(
                        Channel.of(903_900_000, 125e3).withSpreadingFactors(7, 10),
                        Channel.of(905_300_000, 125e3).withSpreadingFactors(7, 10),
                        Channel.of(904_600_000, 500e3).withSpreadingFactors(8, 8)));
        List<JsonNode> uplinks = server.ofType("updf");
        assertThat(uplinks).hasSize(100);
        assertThat(uplinks.getFirst().get("RefTime").asDouble()).isBetween(1e9 + 0.5, 1e9 + 60);
        assertThat(uplinks.getFirst().at("/upinfo/xtime").asLong() >> 48).isBetween(1L, 255L);
        assertThat(gateway.forwarder.status())
                .extracting(ServerStatus::forwarded, ServerStatus::unsuitable)
                .containsExactly(100L, 1L);
    }

    @ParameterizedTest
    @CsvSource({
        "NNSXS.KEY, Authorization, Bearer NNSXS.KEY, /, /router-info",
        "Bearer KEY, Authorization, Bearer KEY, /router-info, /router-info",
        "X-Key: KEY, X-Key, KEY, /lns/?a=1, /lns/router-info?a=1"
    })
    void takesTheTokenAndThePathInEachForm(String token, String header, String value, String path, String asked)
            throws Exception {
        gateway.credentials = new Credentials(token, null, null, null);
        start(path);
        gateway.await(ServerStatus::connected);
        assertThat(server.headers.get(header)).isEqualTo(value);
        assertThat(server.headers.get("Host")).isEqualTo("127.0.0.1:" + server.port);
        assertThat(server.paths.getFirst()).isEqualTo(asked);
    }

    @Test
    void neverConfirmsADownlinkAndSkipsMalformedMessages() throws Exception {
        start("");
        gateway.await(ServerStatus::connected);
        server.traffic.writeAndFlush(new BinaryWebSocketFrame(Unpooled.copyInt(1)));
        List.of(
                        "{",
                        "[]",
                        "{\"msgtype\":\"router_config\"}",
                        "{\"msgtype\":\"timesync\"}",
                        "{\"msgtype\":\"dnmsg\",\"diid\":1}",
                        "{\"msgtype\":\"dnsched\",\"schedule\":[{},{}]}")
                .forEach(server::send);
        gateway.await(status -> status.downlinksRefused() == 3);
        gateway.offer(0, 1);
        assertThat(gateway.await(status -> status.forwarded() == 1))
                .extracting(ServerStatus::malformed, ServerStatus::disconnects)
                .containsExactly(4L, 0L);
        assertThat(server.messages).as("discovery, version and the uplink").hasSize(3);
    }

    @Test
    void uplinksSurviveARestart() throws Exception {
        start("");
        gateway.await(ServerStatus::connected);
        server.close();
        gateway.offer(0, 5);
        gateway.awaitProblem("nothing answers");
        server = new StationServer(server.port, null);
        assertThat(gateway.await(status -> status.forwarded() == 5).disconnects())
                .isEqualTo(1);
        assertThat(server.ofType("updf")).hasSize(5);
    }

    @Test
    void uplinksSurviveAStall() throws Exception {
        gateway.intervals = new Intervals(Duration.ofMillis(100), Duration.ofSeconds(30));
        start("");
        gateway.await(ServerStatus::connected);
        server.traffic
                .eventLoop()
                .submit(() -> server.traffic.pipeline().addFirst(new Deaf()))
                .sync();
        gateway.offer(0, 5);
        assertThat(gateway.await(status -> status.forwarded() == 5).disconnects())
                .isPositive();
        assertThat(server.ofType("updf")).hasSizeGreaterThanOrEqualTo(5);
    }

    @Test
    void aRefusalIsShownWithoutTheToken() throws Exception {
        PrintStream standard = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true));
        try {
            server.discoveryAnswer = "{\"error\":\"bad key hunter2\"}";
            gateway.credentials = new Credentials("hunter2", null, null, null);
            start("/?key=hunter2");
            gateway.offer(0, 2);
            assertThat(gateway.awaitProblem("bad key ***").toString()).doesNotContain("hunter2");
            await("the log", () -> log.toString().contains("bad key ***"));
            gateway.close();
        } finally {
            System.setErr(standard);
        }
        assertThat(log.toString())
                .contains("dropped after waiting for the server: 2")
                .doesNotContain("hunter2");
    }

    @Test
    void explainsAnHttpRefusalAndClosesWhileTheServerSaysNothing() throws Exception {
        try (ServerSocket listener = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            gateway.start("ws://127.0.0.1:" + listener.getLocalPort());
            try (Socket first = listener.accept()) {
                assertThat(first.getInputStream().read()).isEqualTo('G');
                first.getOutputStream().write("HTTP/1.1 401 Unauthorized\r\nContent-Length: 0\r\n\r\n".getBytes());
                gateway.awaitProblem("HTTP 401");
            }
            gateway.offer(0, 3);
            gateway.close();
            assertThat(gateway.forwarder.status().expired()).isEqualTo(3);
        }
    }

    @Test
    void tlsChecksBothEndsAndIsNeverGivenUp(@TempDir Path folder) throws Exception {
        Certificates files = Certificates.create(folder);
        try (StationServer secure = new StationServer(
                0,
                SslContextBuilder.forServer(
                                files.certificate("server").toFile(),
                                files.key("server").toFile())
                        .trustManager(files.certificate("ca").toFile())
                        .clientAuth(ClientAuth.REQUIRE)
                        .build())) {
            String uri = "wss://localhost:" + secure.port;
            gateway.credentials = files.distrustful();
            gateway.start(uri);
            gateway.awaitProblem("not trusted");
            gateway.credentials = files.of("client");
            gateway.start("wss://127.0.0.1:" + secure.port);
            gateway.awaitProblem("use a host name that the certificate lists");
            gateway.credentials = files.of(null);
            gateway.start(uri);
            gateway.await(status -> !status.problem().equals("connecting"));
            assertThat(secure.paths).isEmpty();

            gateway.credentials = files.of("client");
            secure.discoveryAnswer = "{\"uri\":\"ws://127.0.0.1:" + server.port + "/traffic\"}";
            gateway.start(uri);
            gateway.awaitProblem("has no TLS");
            assertThat(server.paths).isEmpty();
            secure.discoveryAnswer = null;
            gateway.offer(0, 1);
            gateway.await(status -> status.forwarded() == 1);
            assertThat(secure.ofType("updf")).hasSize(1);
        }
    }

    private void start(String path) {
        gateway.start("ws://127.0.0.1:" + server.port + path);
    }

    private static final class Deaf extends SimpleChannelInboundHandler<Object> {
        @Override
        protected void channelRead0(ChannelHandlerContext context, Object bytes) {}
    }
}

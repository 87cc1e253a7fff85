package org.chirpgate.internal.status;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.chirpgate.Channel;
import org.chirpgate.FskChannel;
import org.chirpgate.Packet;
import org.chirpgate.SampleFormat;
import org.chirpgate.Statistics;
import org.chirpgate.internal.channel.FskCounts;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.fsk.demodulate.ReceivedFsk;
import org.chirpgate.internal.peers.Damage;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.server.Protocol;
import org.chirpgate.internal.server.ServerStatus;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.transmit.FakeTransmitter;
import org.chirpgate.internal.transmit.Requests;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.chirpgate.internal.transmit.TransmitStatus;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatusServerTest {
    private static final String MARKUP = "<img src=x>\"";
    private static final String FRAME = "4034120be680010207abcd010203f4";
    private static final Channel CHANNEL = Channel.of(868_100_000, 125e3).withSpreadingFactors(7, 9);

    private static final FskChannel FSK = FskChannel.of(868_400_000);

    private volatile GatewayStatus status = status(true, 0, 0);
    private StatusServer server;

    static GatewayStatus status(boolean up, double busySeconds, long shed) {
        return status(up, busySeconds, shed, null);
    }

    /** Has sent one downlink and refused one. */
    private static TransmitStatus transmitting() {
        FakeTransmitter radio = new FakeTransmitter().under("EU868", TransmitSettings.NONE);
        radio.scheduler.submit("", Requests.downlink(Requests.at(530_112), Requests.RX2_HZ, 12), report -> {});
        radio.scheduler.submit("", Requests.downlink(Requests.at(0), Requests.RX1_HZ, 7), report -> {});
        radio.run(1);
        radio.up = false;
        return radio.scheduler.status();
    }

    private static GatewayStatus status(boolean up, double busySeconds, long shed, TransmitStatus transmit) {
        RadioDescription radio = new RadioDescription(1e6, 868e6, SampleFormat.CU8, List.of(CHANNEL, FSK));
        String problem = up ? "" : "gone " + MARKUP;
        ServerStatus link =
                new ServerStatus("udp://lns:1700", Protocol.SEMTECH_UDP, up, problem, 1, 2, 3, 4, 5, 6, 7, 8, 9);
        return new GatewayStatus(
                "0016c001ff000001",
                "vector",
                List.of(
                        new RadioStatus(
                                "file:" + MARKUP,
                                radio,
                                true,
                                "",
                                1000,
                                11,
                                shed,
                                12,
                                13,
                                14,
                                new SignalStatus(
                                        up ? "" : "every sample has the same value",
                                        List.of("lower the gain"),
                                        -12.5,
                                        0.25,
                                        17)),
                        new RadioStatus("vita49://:4991", null, up, "", 0, 0, 0, 0, 0, 0, SignalStatus.UNKNOWN)),
                List.of(link, link),
                List.of(new OutputStatus("pcap", "packet", up ? "" : "the disk is full", 41)),
                new Statistics(0, 0, 0, 0, 21, 0, 0, 22, 0, 23),
                new FskCounts(0, 0, 0, 0, 24, 0),
                busySeconds,
                31,
                32,
                transmit,
                null);
    }

    @BeforeEach
    void start() throws IOException {
        server = StatusServer.start(StatusServer.parseAddress("0"), () -> status);
        hear(9, Packet.Crc.BAD);
        hear(7, Packet.Crc.OK);
        hear(7, Packet.Crc.OK);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void metricsKeepTheirNamesAndLabels() throws Exception {
        String radio = "source=\"file:<img src=x>\\\"\"} ";
        String link = "{address=\"udp://lns:1700\",server=\"1\"} ";
        String metrics = get("/metrics");
        assertThat(metrics).contains("text/plain; version=0.0.4");
        assertThat(metrics.lines().map(line -> line.replaceAll("^chirpgate_|\\.0$", "")))
                .contains(
                        "gateway_info{backend=\"vector\",gateway_id=\"0016c001ff000001\"} 1",
                        "headroom_ratio 1",
                        "busy_seconds_total 0",
                        "packets_total{bw=\"125000\",crc=\"ok\",freq=\"868100000\",radio=\"0\",sf=\"7\"} 2",
                        "packets_withheld_total{reason=\"repeat\"} 32",
                        "frames_lost_total{reason=\"truncated\"} 22",
                        "radio_up{radio=\"0\"," + radio + 1,
                        "radio_samples_total{radio=\"0\"," + radio + 1000,
                        "radio_samples_missed_total{radio=\"0\",reason=\"lost\"," + radio + 11,
                        "radio_discarded_total{radio=\"0\"," + radio + 12,
                        "radio_disconnects_total{radio=\"0\"," + radio + 13,
                        "radio_signal_ok{radio=\"0\"," + radio + 1,
                        "radio_level_dbfs{radio=\"0\"," + radio + -12.5,
                        "radio_clipped_ratio{radio=\"0\"," + radio + 0.25,
                        "radio_crystal_error_ppm{radio=\"0\"," + radio + 17,
                        "output_up{output=\"pcap\"} 1",
                        "output_dropped_total{output=\"pcap\"} 41",
                        "server_up" + link + 1,
                        "server_queued" + link + 1,
                        "server_uplinks_total{address=\"udp://lns:1700\",result=\"expired\",server=\"0\"} 4",
                        "server_downlinks_refused_total" + link + 7,
                        "server_malformed_total" + link + 8,
                        "server_disconnects_total" + link + 9);
    }

    @Test
    void onlyAGatewayWithATransmitterHasItsMetricsAndItsHealth() throws Exception {
        assertThat(get("/metrics")).doesNotContain("chirpgate_downlink", "chirpgate_band", "chirpgate_transmitter");
        status = status(true, 0, 0, transmitting());
        String band = "{high=\"869650000\",low=\"869400000\"} ";
        assertThat(get("/metrics"))
                .contains(
                        "chirpgate_transmitter_up{address=\"fake://\",transmitter=\"0\"} 0",
                        "chirpgate_downlinks_queued 0",
                        "chirpgate_downlinks_total{result=\"sent\"} 1",
                        "chirpgate_downlinks_total{result=\"too_late\"} 1",
                        "chirpgate_downlinks_total{result=\"duty_cycle\"} 0",
                        "chirpgate_downlink_margin_seconds_bucket{le=\"0.4\"} 1",
                        "chirpgate_downlink_margin_seconds_bucket{le=\"0.6\"} 2",
                        "chirpgate_downlink_margin_seconds_sum 0.5",
                        "chirpgate_band_airtime_seconds" + band + "0.991",
                        "chirpgate_band_duty_cycle_used_ratio" + band + "0.00275");
        assertThat(get("/health")).startsWith("HTTP/1.1 503").endsWith("\ntransmitter fake://: unplugged\n");
    }

    @Test
    void healthNamesEachProblem() throws Exception {
        assertThat(get("/health")).startsWith("HTTP/1.1 200").endsWith("\r\nok\n");
        status = status(false, 0, 0);
        assertThat(get("/health"))
                .startsWith("HTTP/1.1 503")
                .contains(
                        "\nradio vita49://:4991: no samples\nserver udp://lns:1700: gone",
                        ": every sample has the same value\n",
                        "output pcap: the disk is full");
        status = status(true, 0, 5);
        Peers.await("the next reading", () -> get("/health").contains("samples are shed"));
    }

    @Test
    void headroomAndSheddingLookBackFiveSeconds() {
        Load load = new Load();
        for (int second = 0; second <= 100; second++) {
            load.add(second, status(true, Math.max(0, second - 90) * 0.25, Math.min(second, 95)));
            assertThat(load.shedding()).isEqualTo(second > 0 && second < 100);
        }
        assertThat(load.headroom()).isEqualTo(0.75);
        assertThat(load.history()).hasSize(60).startsWith(1.0).endsWith(0.75);
    }

    @Test
    void answersWrongRequestsAndCarriesOn() throws Exception {
        assertThat(get("/page.js")).startsWith("HTTP/1.1 404");
        assertThat(get("/page-data?seen=x")).startsWith("HTTP/1.1 400");
        assertThat(get("/page-data?seen=%")).startsWith("HTTP/1.1 400");
        assertThat(ask("POST / HTTP/1.0\r\n\r\n")).startsWith("HTTP/1.1 405");
        assertThat(ask("HEAD / HTTP/1.0\r\n\r\n")).startsWith("HTTP/1.1 200").endsWith("\r\n\r\n");
        for (int seed = 0; seed < 200; seed++) {
            assertThat(ask(Damage.of("GET /page-data?seen=12&seen=0 HTTP/1.1\r\nHost: a\r\n\r\n", seed)))
                    .matches("(?s)|HTTP/1.1 [24].*");
        }
        assertThat(get("/health")).startsWith("HTTP/1.1 200");
    }

    @Test
    void limitsItsConnections() throws Exception {
        List<Socket> idle = new ArrayList<>();
        try {
            while (idle.size() < StatusServer.MAX_CONNECTIONS) {
                idle.add(connect());
            }
            assertThat(get("/health")).isEmpty();
        } finally {
            for (Socket socket : idle) {
                socket.close();
            }
        }
        Peers.await("room", () -> get("/health").endsWith("ok\n"));
    }

    @Test
    void bindsToLoopbackUnlessToldAndNamesAPortInUse() {
        assertThat(StatusServer.parseAddress("8080").getAddress().isLoopbackAddress())
                .isTrue();
        assertThat(StatusServer.parseAddress("[::1]:8080").getPort()).isEqualTo(8080);
        assertThat(StatusServer.parseAddress("0.0.0.0:8080").getAddress().isAnyLocalAddress())
                .isTrue();
        String port = Integer.toString(URI.create(server.url()).getPort());
        assertThatIOException()
                .isThrownBy(() -> StatusServer.start(StatusServer.parseAddress(port), () -> status))
                .withMessageContainingAll(port, "choose another port");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "http", "65536", "-1", "127.0.0.1", "127.0.0.1:"})
    void refusesABadAddress(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> StatusServer.parseAddress(text))
                .withMessageContaining("8080");
    }

    @Test
    void chromiumShowsThePageWithTextKeptAsText() throws Exception {
        status = status(false, 0, 0, transmitting());
        hearFsk();
        ByteBuffer tone = WaterfallTest.tone(SampleFormat.CU8, 10);
        JsonNode page;
        try (ScheduledExecutorService radio = Executors.newSingleThreadScheduledExecutor()) {
            radio.scheduleAtFixedRate(() -> server.samples(0, SampleFormat.CU8, 1, tone), 0, 4, TimeUnit.MILLISECONDS);
            page = Peers.nodeJson("page.js", Peers.find("chromium"), server.url());
        }
        assertThat(page.get("errors")).isEmpty();
        assertThat(page.get("foreign")).isEmpty();
        assertThat(page.get("health").asText()).isEqualTo("6 problems");
        assertThat(page.get("tiles")).map(JsonNode::asText).containsExactly("4", "2", "2", "100 %");
        assertThat(page.at("/packets/0"))
                .map(JsonNode::asText)
                .endsWith("868.100", "7", "-3.5", "-91", "UnconfUp", "e60b1234", "513", FRAME);
        assertThat(page.at("/packets/2/5").asText()).isEqualTo("bad CRC");
        assertThat(page.at("/activity/0")).map(JsonNode::asText).endsWith("SF7", "SF8", "SF9", "FSK");
        assertThat(page.at("/activity/1")).map(JsonNode::asText).endsWith("2", "", "1", "");
        assertThat(page.at("/activity/2")).map(JsonNode::asText).endsWith("", "", "", "1");
        assertThat(page.at("/packets/3"))
                .map(JsonNode::asText)
                .endsWith("868.400", "FSK", "12.0", "-80", "UnconfUp", "e60b1234", "513", FRAME);
        assertThat(page.get("moved").asBoolean()).isTrue();
        assertThat(page.get("brightestColumn").asInt()).isEqualTo(WaterfallTest.TONE_COLUMN);
        assertThat(page.at("/radios/0").asText())
                .contains(
                        MARKUP,
                        "868 MHz",
                        "samples lost: 11",
                        "-12.5 dBFS",
                        "25 % clipped",
                        "lower the gain",
                        "the same value");
        assertThat(page.at("/servers/0").asText()).contains(MARKUP, "Semtech UDP", "downlinks refused: 7");
        assertThat(page.at("/downlinks/0"))
                .map(JsonNode::asText)
                .containsSequence("869.525", "SF12BW125", "14", "500", "sent");
        assertThat(page.at("/downlinks/1")).map(JsonNode::asText).containsSequence("–", "-30", "too_late");
        assertThat(page.at("/transmitters/0").asText()).contains("fake://", "unplugged");
        assertThat(page.at("/duty/4").asText()).contains("869.4–869.65 MHz", "1.0 of 360 s (10 %)");
        assertThat(page.get("images").asInt()).isZero();
        assertThat(page.get("phoneWidth").asInt()).isEqualTo(380);
        assertThat(page.get("phoneOverflows").asInt()).isZero();
        assertThat(page.get("problems")).hasSize(6);
        assertThat(page.at("/us915/1"))
                .map(JsonNode::asText)
                .containsExactly("903.900125", "8", "9", "10", "11", "12", "13", "14", "15");
        assertThat(page.at("/us915/8/0").asText()).isEqualTo("903.000500");
        assertThat(page.get("us915")).hasSize(9);
        assertThat(page.get("offline").asText()).isEqualTo("The gateway does not answer");
    }

    @Test
    void fskStaysOutOfTheReleasedMetricsAndLists() throws Exception {
        hearFsk();
        assertThat(get("/metrics")
                        .lines()
                        .filter(line -> line.contains("868400000") || line.startsWith("chirpgate_fsk")))
                .containsExactly(
                        "chirpgate_fsk_frames_lost_total{reason=\"truncated\"} 24.0",
                        "chirpgate_fsk_packets_total{crc=\"ok\",freq=\"868400000\",radio=\"0\"} 1.0");
        String reply = get("/page-data");
        JsonNode data = Peers.JSON.readTree(reply.substring(reply.indexOf('{')));
        for (String list : List.of("/packets", "/counts", "/radios/0/channels")) {
            assertThat(data.at(list).toString()).contains("868100000").doesNotContain("868400000");
        }
        for (String list : List.of("/fskPackets", "/fskCounts", "/radios/0/fskChannels")) {
            assertThat(data.at(list).toString()).contains("868400000").doesNotContain("sf");
        }
    }

    /** Its time is before that of the others. */
    private void hearFsk() {
        server.packet(new Uplink(
                new ReceivedFsk(0, 1, FSK, 0, 1, Packet.Crc.OK, FRAME, 12, -80, 0), 0, Instant.EPOCH.minusSeconds(1)));
    }

    private void hear(int sf, Packet.Crc crc) {
        Packet packet = new Packet(0, 0, CHANNEL, 0, 1, sf, 5, false, 0x34, crc, FRAME, -3.5, -91, 0);
        server.packet(new Uplink(packet, 0, Instant.EPOCH));
    }

    private String get(String path) throws IOException {
        return ask("GET " + path + " HTTP/1.0\r\n\r\n");
    }

    /** Returns the whole answer, or nothing if the server hangs up. */
    private String ask(String request) throws IOException {
        try (Socket socket = connect()) {
            try {
                socket.getOutputStream().write(request.getBytes(ISO_8859_1));
                socket.shutdownOutput();
                return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
            } catch (SocketException e) {
                return "";
            }
        }
    }

    private Socket connect() throws IOException {
        Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort());
        socket.setSoTimeout(60_000);
        return socket;
    }
}

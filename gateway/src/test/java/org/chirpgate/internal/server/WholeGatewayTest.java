package org.chirpgate.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.cli.Main;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.server.chirpstack.Mosquitto;
import org.chirpgate.internal.server.semtech.UdpServer;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A frame from lora-packet goes over simulated air through {@code run}, and other people's programs read the result. */
class WholeGatewayTest {
    private static final String TEXT = "21.5 degrees";

    @TempDir
    Path folder;

    @Test
    void aFrameReachesBothServersAndWiresharkWithItsMicIntact() throws Exception {
        Peers.find("tshark");
        byte[] frame = HexFormat.of().parseHex(Peers.node("lorawan.js", "make", TEXT));
        Path capture = folder.resolve("uplinks.pcap");
        try (Mosquitto broker = new Mosquitto(folder);
                UdpServer udp = new UdpServer(0)) {
            broker.start();
            Process gateway =
                    start("--pcap=" + capture, "--forward=" + udp.uri(), "--forward=mqtt://127.0.0.1:" + broker.port);
            String published;
            try {
                try (OutputStream radio = gateway.getOutputStream()) {
                    radio.write(air(frame));
                    radio.flush();
                    published = broker.await("event/up", 1).getFirst();
                    Peers.await("the datagram", () -> !udp.payloads().isEmpty());
                }
                assertThat(gateway.waitFor(60, TimeUnit.SECONDS)).isTrue();
                assertThat(gateway.exitValue())
                        .as(Files.readString(folder.resolve("log")))
                        .isZero();
            } finally {
                gateway.destroyForcibly();
            }
            String base64 = Peers.nodeJson("chirpstack.js", "read", "UplinkFrame", published)
                    .get("phyPayload")
                    .asText();
            String overMqtt = HexFormat.of().formatHex(Base64.getDecoder().decode(base64));
            assertThat(udp.payloads()).containsOnly(overMqtt);
            assertThat(Peers.node("lorawan.js", "open", overMqtt)).isEqualTo("true " + TEXT);
        }
        assertThat(dissect(capture))
                .containsExactly(
                        "loratap:lorawan",
                        "868300000",
                        "8",
                        "2",
                        "0xe60b1234",
                        "513",
                        "0x07",
                        "1",
                        HexFormat.of().formatHex(TEXT.getBytes()));
    }

    private static byte[] air(byte[] frame) {
        Transmission sent = Transmission.of(8, frame)
                .channel(868_300_000, 125e3)
                .startSeconds(0.05)
                .snrDb(0)
                .ppm(8)
                .build();
        return new Air(1e6, 868.2e6, 0.05, List.of(sent), 1)
                .next(400_000, SampleFormat.CU8)
                .array();
    }

    private Process start(String... outputs) throws Exception {
        List<String> args = new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
        args.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName(), "run", "--source=-"));
        args.addAll(List.of("--format=cu8", "--rate=1M", "--center=868.2M", "--region=EU868"));
        args.add("--gateway-id=" + Fixture.GATEWAY);
        args.addAll(List.of(outputs));
        return Peers.command(ProcessHandle.current().info().command().orElseThrow(), args.toArray())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }

    /** Gives tshark the keys of {@code lorawan.js}, so that it checks the MIC itself; 1 is its verdict "good". */
    private static String[] dissect(Path capture) throws Exception {
        String keys = "uat:encryption_keys_lorawan:\"34120be6\",\"%s\",\"%s\",\"%s\""
                .formatted("3c".repeat(16), "a5".repeat(16), "00".repeat(8));
        List<Object> args = new ArrayList<>(List.of("-n", "-r", capture, "-o", keys, "-T", "fields"));
        List.of(
                        "frame.protocols",
                        "loratap.channel.frequency",
                        "loratap.channel.sf",
                        "lorawan.mhdr.mtype",
                        "lorawan.fhdr.devaddr",
                        "lorawan.fhdr.fcnt",
                        "lorawan.fport",
                        "lorawan.mic.status",
                        "lorawan.frmpayload_decrypted")
                .forEach(field -> args.addAll(List.of("-e", field)));
        return Peers.run("tshark", args.toArray()).split("\t");
    }
}

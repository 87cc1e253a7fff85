package org.chirpgate.internal.rehearsal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.chirpgate.internal.server.Eui;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The least of a Semtech UDP server: it acknowledges, hands over each uplink, and can answer one. */
public final class LoopbackServer implements AutoCloseable {
    private static final int TYPE_INDEX = 3;
    private static final int ACK_BYTES = 4;
    private static final int HEADER_BYTES = 12;
    private static final byte PUSH_DATA = 0;
    private static final byte PUSH_ACK = 1;
    private static final byte PULL_DATA = 2;
    private static final byte[] PULL_RESP_HEADER = {2, 0, 0, 3};
    private static final byte PULL_ACK = 4;
    private static final byte TX_ACK = 5;

    private final DatagramSocket socket = new DatagramSocket(0, InetAddress.ofLiteral("127.0.0.1"));
    private final ObjectMapper json = new ObjectMapper();
    private final AtomicInteger txAcks = new AtomicInteger();
    private volatile @Nullable SocketAddress downlinkRoute;

    /** The listener has each uplink, on the server's thread, before the gateway has the acknowledgement. */
    public LoopbackServer(Consumer<Rxpk> listener) throws IOException {
        this((uplink, server) -> listener.accept(uplink));
    }

    /** The listener gets the server too, so that it can answer. */
    LoopbackServer(BiConsumer<Rxpk, LoopbackServer> listener) throws IOException {
        socket.setReceiveBufferSize(1 << 20);
        Thread.ofPlatform().name("server").daemon().start(() -> serve(listener));
    }

    public String uri() {
        return "udp://127.0.0.1:" + socket.getLocalPort();
    }

    /** Asks for a downlink on an uplink's channel and data rate, as for RX1 in EU868. */
    void answer(Rxpk uplink, int delaySeconds, byte[] payload) throws IOException {
        ObjectNode body = json.createObjectNode();
        body.putObject("txpk")
                .put("tmst", (uplink.tmst() + 1_000_000L * delaySeconds) & 0xFFFF_FFFFL)
                .put("freq", uplink.freqHz() / 1e6)
                .put("powe", 14)
                .put("modu", "LORA")
                .put("datr", uplink.dataRate())
                .put("codr", "4/5")
                .put("ipol", true)
                .put("ncrc", true)
                .put("data", payload);
        ByteArrayOutputStream datagram = new ByteArrayOutputStream();
        datagram.write(PULL_RESP_HEADER);
        json.writeValue(datagram, body);
        SocketAddress route = downlinkRoute;
        if (route == null) {
            throw new IOException("the gateway has sent no keepalive");
        }
        socket.send(new DatagramPacket(datagram.toByteArray(), datagram.size(), route));
    }

    /** Returns how many downlinks the gateway has accepted or refused. */
    int txAcks() {
        return txAcks.get();
    }

    private void serve(BiConsumer<Rxpk, LoopbackServer> listener) {
        byte[] bytes = new byte[1 << 16];
        while (!socket.isClosed()) {
            try {
                DatagramPacket datagram = new DatagramPacket(bytes, bytes.length);
                socket.receive(datagram);
                if (bytes[TYPE_INDEX] == TX_ACK) {
                    txAcks.incrementAndGet();
                    continue;
                }
                if (bytes[TYPE_INDEX] == PULL_DATA) {
                    downlinkRoute = datagram.getSocketAddress();
                }
                boolean push = bytes[TYPE_INDEX] == PUSH_DATA && datagram.getLength() > HEADER_BYTES;
                if (push) {
                    Eui gatewayId = new Eui(ByteBuffer.wrap(bytes).getLong(ACK_BYTES));
                    json.readTree(bytes, HEADER_BYTES, datagram.getLength() - HEADER_BYTES)
                            .path("rxpk")
                            .forEach(entry -> listener.accept(rxpk(gatewayId, entry), this));
                }
                bytes[TYPE_INDEX] = push ? PUSH_ACK : PULL_ACK;
                socket.send(new DatagramPacket(bytes, ACK_BYTES, datagram.getSocketAddress()));
            } catch (IOException e) {
                if (!socket.isClosed()) {
                    LoggerFactory.getLogger(LoopbackServer.class)
                            .warn("the server skipped a datagram: {}", e.getMessage());
                }
            }
        }
    }

    private static Rxpk rxpk(Eui gatewayId, JsonNode entry) {
        return new Rxpk(
                gatewayId,
                entry.path("tmst").asLong(),
                Math.round(entry.path("freq").asDouble() * 1e6),
                entry.path("datr").asText(),
                entry.path("rssi").asInt(),
                entry.path("lsnr").asDouble(),
                entry.path("data").asText());
    }

    @Override
    public void close() {
        socket.close();
    }
}

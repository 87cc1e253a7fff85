package org.chirpgate.internal.rehearsal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** The least of a Semtech UDP server: it acknowledges, and hands over each uplink. */
public final class LoopbackServer implements AutoCloseable {
    private static final int TYPE_INDEX = 3;
    private static final int ACK_BYTES = 4;
    private static final int HEADER_BYTES = 12;
    private static final byte PUSH_DATA = 0;
    private static final byte PUSH_ACK = 1;
    private static final byte PULL_ACK = 4;

    private final DatagramSocket socket = new DatagramSocket(0, InetAddress.ofLiteral("127.0.0.1"));
    private final ObjectMapper json = new ObjectMapper();

    /** The listener has each uplink, on the server's thread, before the gateway has the acknowledgement. */
    public LoopbackServer(Consumer<Rxpk> listener) throws IOException {
        socket.setReceiveBufferSize(1 << 20);
        Thread.ofPlatform().name("server").daemon().start(() -> serve(listener));
    }

    public String uri() {
        return "udp://127.0.0.1:" + socket.getLocalPort();
    }

    private void serve(Consumer<Rxpk> listener) {
        byte[] bytes = new byte[1 << 16];
        while (!socket.isClosed()) {
            try {
                DatagramPacket datagram = new DatagramPacket(bytes, bytes.length);
                socket.receive(datagram);
                boolean push = bytes[TYPE_INDEX] == PUSH_DATA && datagram.getLength() > HEADER_BYTES;
                if (push) {
                    json.readTree(bytes, HEADER_BYTES, datagram.getLength() - HEADER_BYTES)
                            .path("rxpk")
                            .forEach(entry -> listener.accept(rxpk(entry)));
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

    private static Rxpk rxpk(JsonNode entry) {
        return new Rxpk(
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

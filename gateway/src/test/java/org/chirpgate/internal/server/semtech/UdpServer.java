package org.chirpgate.internal.server.semtech;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketAddress;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.chirpgate.internal.server.Json;

/** A Semtech UDP server on loopback that keeps what it gets. */
public final class UdpServer implements AutoCloseable {
    /** A datagram, with one character for each byte. */
    record Datagram(String text, SocketAddress sender) {
        int type() {
            return text.charAt(3);
        }

        JsonNode json() {
            return Json.read(text.substring(12));
        }
    }

    final List<Datagram> received = new CopyOnWriteArrayList<>();

    /** Chooses the datagrams that are acknowledged. */
    volatile Predicate<Datagram> answers = datagram -> true;

    private final DatagramSocket socket;
    private final Thread thread = new Thread(this::serve);

    public UdpServer(int port) throws IOException {
        socket = new DatagramSocket(port, InetAddress.getLoopbackAddress());
        thread.start();
    }

    int port() {
        return socket.getLocalPort();
    }

    public String uri() {
        return "udp://127.0.0.1:" + port();
    }

    List<Datagram> ofType(int type) {
        return received.stream().filter(datagram -> datagram.type() == type).toList();
    }

    /** Returns the payloads of all uplinks, in hexadecimal. */
    public List<String> payloads() {
        return ofType(0).stream()
                .flatMap(datagram -> datagram.json().findValuesAsText("data").stream())
                .map(data -> HexFormat.of().formatHex(Base64.getDecoder().decode(data)))
                .toList();
    }

    void send(String text, SocketAddress to) throws IOException {
        socket.send(new DatagramPacket(text.getBytes(ISO_8859_1), text.length(), to));
    }

    private void serve() {
        DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
        try {
            while (true) {
                socket.receive(packet);
                String text = new String(packet.getData(), 0, packet.getLength(), ISO_8859_1);
                Datagram datagram = new Datagram(text, packet.getSocketAddress());
                boolean answered = datagram.type() != 5 && answers.test(datagram);
                received.add(datagram);
                if (answered) {
                    send(text.substring(0, 3) + (datagram.type() == 0 ? "\1" : "\4"), datagram.sender());
                }
            }
        } catch (IOException e) {
            socket.close();
        }
    }

    @Override
    public void close() throws InterruptedException {
        socket.close();
        thread.join();
    }
}

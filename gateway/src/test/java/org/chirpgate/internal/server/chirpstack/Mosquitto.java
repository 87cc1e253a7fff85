package org.chirpgate.internal.server.chirpstack;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.chirpgate.internal.peers.Peers;
import org.chirpgate.internal.server.Fixture;

/** A real broker on loopback, with its own clients to watch and to send. */
public final class Mosquitto implements AutoCloseable {
    static final String ROOT = "eu868/gateway/" + Fixture.GATEWAY + "/";

    /** Open to all, and used by the watcher. */
    public final int port = Peers.freePort();

    /** Has the settings given to {@link #start}. */
    final int guardedPort = Peers.freePort();

    private final Path folder;
    private Process broker;
    private Process watcher;

    public Mosquitto(Path folder) throws IOException {
        this.folder = folder;
    }

    /** Starts the broker, and returns when the watcher has subscribed to everything. */
    public void start(String... guardedSettings) throws Exception {
        String settings = """
                user %s
                per_listener_settings true
                log_type all
                listener %d 127.0.0.1
                allow_anonymous true
                listener %d 127.0.0.1
                """.formatted(System.getProperty("user.name"), port, guardedPort);
        Path config =
                Files.writeString(folder.resolve("broker.conf"), settings + String.join("\n", guardedSettings) + "\n");
        Path log = folder.resolve("broker.log");
        broker = Peers.command("mosquitto", "-c", config)
                .redirectError(log.toFile())
                .start();
        Peers.await("the broker", () -> Files.readString(log).contains("running"));
        watcher = Peers.command(
                        "mosquitto_sub", "-h", "127.0.0.1", "-p", port, "-i", "watcher", "-t", "#", "-F", "%t %x")
                .redirectOutput(folder.resolve("seen").toFile())
                .start();
        Peers.await("the watcher", () -> Files.readString(log).contains("SUBACK to watcher"));
    }

    /** Waits for so many messages on a topic of the gateway, and returns all of them in hexadecimal. */
    public List<String> await(String topic, int count) throws Exception {
        Peers.await(count + " on " + topic, () -> seen(topic).size() >= count);
        return seen(topic);
    }

    public void publish(String topic, String hex) throws Exception {
        Path body = Files.write(folder.resolve("body"), HexFormat.of().parseHex(hex));
        Peers.run("mosquitto_pub", "-h", "127.0.0.1", "-p", port, "-q", 1, "-t", ROOT + topic, "-f", body);
    }

    /** Returns what a newcomer is told on a topic. */
    String retained(String topic) throws Exception {
        return Peers.run(
                "mosquitto_sub",
                "-h",
                "127.0.0.1",
                "-p",
                port,
                "-t",
                ROOT + topic,
                "--retained-only",
                "-C",
                1,
                "-F",
                "%x");
    }

    void signal(String name) throws Exception {
        Peers.run("sh", "-c", "kill -" + name + " " + broker.pid());
    }

    private List<String> seen(String topic) throws IOException {
        String text = Files.readString(folder.resolve("seen"));
        String start = ROOT + topic + " ";
        return text.substring(0, text.lastIndexOf('\n') + 1)
                .lines()
                .filter(line -> line.startsWith(start))
                .map(line -> line.substring(start.length()))
                .toList();
    }

    @Override
    public void close() throws InterruptedException {
        for (Process process : new Process[] {watcher, broker}) {
            if (process != null) {
                process.destroyForcibly().waitFor();
            }
        }
    }
}

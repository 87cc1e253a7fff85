package org.chirpgate.internal.kafka;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Uuid;
import org.chirpgate.Jvm;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.server.Certificates;

/** A real Kafka broker on loopback, in a process of its own. One port is plain, and one wants TLS and a password. */
final class Broker implements AutoCloseable {
    static final String PASSWORD = "swordfish";

    private final Path folder;
    private final Certificates certificates;
    private final int plainPort;
    private final int securePort;
    private Jvm jvm;

    Broker(Path folder) throws Exception {
        this.folder = folder;
        certificates = Certificates.create(folder);
        Path keys = Files.writeString(
                folder.resolve("server.pem"),
                Files.readString(certificates.key("server")) + Files.readString(certificates.certificate("server")));
        int controllerPort;
        try (ServerSocket plain = Tap.listen(0);
                ServerSocket secure = Tap.listen(0);
                ServerSocket controller = Tap.listen(0)) {
            plainPort = plain.getLocalPort();
            securePort = secure.getLocalPort();
            controllerPort = controller.getLocalPort();
        }
        Files.writeString(folder.resolve("server.properties"), """
                process.roles=broker,controller
                node.id=1
                controller.quorum.voters=1@127.0.0.1:%3$d
                controller.listener.names=CONTROLLER
                listeners=PLAINTEXT://127.0.0.1:%1$d,SASL_SSL://127.0.0.1:%2$d,CONTROLLER://127.0.0.1:%3$d
                advertised.listeners=PLAINTEXT://127.0.0.1:%1$d,SASL_SSL://localhost:%2$d
                listener.security.protocol.map=PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT
                sasl.enabled.mechanisms=PLAIN
                listener.name.sasl_ssl.plain.sasl.jaas.config=\
                org.apache.kafka.common.security.plain.PlainLoginModule required user_radio="%4$s";
                ssl.keystore.type=PEM
                ssl.keystore.location=%5$s
                log.dirs=%6$s
                auto.create.topics.enable=false
                offsets.topic.replication.factor=1
                offsets.topic.num.partitions=1
                group.initial.rebalance.delay.ms=0
                broker.heartbeat.interval.ms=500
                broker.session.timeout.ms=4000
                log.cleaner.dedupe.buffer.size=2000000
                num.network.threads=1
                num.io.threads=2
                """.formatted(
                        plainPort, securePort, controllerPort, PASSWORD, keys, folder.resolve("logs")));
        start();
    }

    /** Formats the storage if it is new, and runs the broker. */
    public static void main(String[] args) {
        if (!Files.exists(Path.of(args[0]).resolveSibling("logs"))) {
            kafka.tools.StorageTool.execute(
                    new String[] {"format", "-c", args[0], "-t", new Uuid(1, 1).toString()}, System.out);
        }
        kafka.Kafka.main(args);
    }

    /** Does not wait for it to listen. */
    void start() throws IOException {
        jvm = Jvm.start(
                folder.resolve("broker.log"),
                List.of(
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-Xmx512m",
                        "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn"),
                Broker.class,
                folder.resolve("server.properties").toString());
    }

    String plain() {
        return "127.0.0.1:" + plainPort;
    }

    /** Returns the address of a topic behind TLS and SASL, for a client with this password. */
    String secure(String topic, String password) throws IOException {
        Path file = Files.writeString(
                folder.resolve(password + ".properties"), """
                security.protocol=SASL_SSL
                ssl.truststore.type=PEM
                ssl.truststore.location=%s
                sasl.mechanism=PLAIN
                sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required \
                username="radio" password="%s";
                """.formatted(certificates.certificate("ca"), password));
        return "kafka://localhost:" + securePort + "/" + topic + "?properties=" + file;
    }

    /** Waits for the broker to listen. */
    void createTopic(String name, int partitions) throws InterruptedException {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", plain(), "default.api.timeout.ms", 90_000))) {
            Future<Void> created = admin.createTopics(List.of(new NewTopic(name, partitions, (short) 1)))
                    .all();
            Tap.await(() -> created.isDone() || !jvm.process().isAlive());
            if (!created.isDone()) {
                admin.close(Duration.ZERO);
            }
            created.get();
        } catch (ExecutionException e) {
            throw new AssertionError(jvm.output(), e);
        }
    }

    /** Returns the file that holds a topic's first partition. */
    Path segment(String topic) {
        return folder.resolve("logs/" + topic + "-0/00000000000000000000.log");
    }

    /** Kills it. */
    @Override
    public void close() {
        jvm.close();
    }
}

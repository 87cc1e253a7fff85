package org.chirpgate.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a feed and a worker refuse before they look for a broker. */
class KafkaCommandsTest {
    private static final String FEED = "feed --source rtl_tcp://127.0.0.1:1 --region EU868";
    private static final String ID = "--gateway-id 0016c001ff000001";
    private static final String TOPIC = "kafka://127.0.0.1:1/air";

    private static void assertRefused(String line, String message) {
        Run run = Run.of(line);
        assertThat(run.exitCode()).as(run.err()).isEqualTo(2);
        assertThat(run.err()).hasLineCount(1).contains(message).doesNotContain("hunter2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FEED ID                                      | --to
            FEED --to TOPIC                              | a feed needs the gateway's EUI
            FEED ID --to tcp://127.0.0.1:1               | write kafka://HOST/TOPIC
            FEED ID --to kafka://127.0.0.1:1             | write kafka://HOST/TOPIC
            FEED ID --to kafka://127.0.0.1:70000/air     | a port from 1 to 65535
            FEED ID --to kafka://127.0.0.1,/air          | is not a broker
            FEED ID --to TOPIC?group=a                   | one of properties, queue
            FEED ID --to TOPIC?queue=0                   | from 1 to 16000
            FEED ID --to TOPIC?queue=16000               | would fill Java's heap
            FEED ID --to TOPIC --source TOPIC            | a topic is not a radio
            feed --source rtl_tcp://127.0.0.1:1 ID --to TOPIC | has no channels
            run --source kafka://me:hunter2@127.0.0.1/air | takes no user or password
            run --source TOPIC?max_age=0                 | from 1 to 3600
            run --source TOPIC?group=a/b                 | is not a name
            run --source TOPIC?properties=absent         | absent
            run --source TOPIC --source -                | one topic and no radio
            run --source TOPIC --transmit tcp://:1       | only receives
            run --source TOPIC ID                        | id from its feed
            run --source TOPIC --region EU868            | from its feed
            run --source TOPIC --forward mqtt://127.0.0.1:1 | topic prefix
            """)
    void wrongUsageGetsOneLine(String line, String message) {
        assertRefused(line.replace("FEED", FEED).replace("ID", ID).replace("TOPIC", TOPIC), message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            security.protocol=TLS                                     | security.protocol
            bootstrap.servers=127.0.0.1:2                             | which Chirpgate sets itself
            client.id=\\u12                                           | is not a properties file
            security.protocol=SSL,ssl.truststore.location=absent.jks  | absent.jks
            security.protocol=SASL_PLAINTEXT,sasl.mechanism=PLAIN,sasl.jaas.config=a hunter2; | sasl.jaas.config
            """)
    void aWrongPropertyIsNamed(String lines, String message, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("kafka.properties"), lines.replace(',', '\n'));
        assertRefused("run --source " + TOPIC + "?properties=" + file, message);
        assertRefused(FEED + " " + ID + " --to " + TOPIC + "?properties=" + file, message);
    }
}

package org.chirpgate.internal.kafka.feed;

import static org.apache.kafka.clients.producer.ProducerConfig.BATCH_SIZE_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.BUFFER_MEMORY_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.MAX_BLOCK_MS_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.PARTITIONER_CLASS_CONFIG;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.chirpgate.internal.kafka.BrokerWatch;
import org.chirpgate.internal.kafka.Clients;
import org.chirpgate.internal.kafka.RecordFormat;
import org.chirpgate.internal.kafka.SampleRecord;
import org.chirpgate.internal.kafka.TopicAddress;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.jspecify.annotations.Nullable;

/**
 * Sends records to a topic, in order. Kafka's producer can only
 * block or refuse the newest record, so a thread of its own feeds it from a {@link RecordQueue}.
 */
final class Publisher {
    /** Holds a round's records of a radio at 2 MS/s, which then travel in one request. */
    private static final int BATCH_BYTES = 256 << 10;

    /** Room for the five requests that may be under way, and as many again. The rest waits in the queue. */
    private static final long IN_FLIGHT_BYTES = 10L * BATCH_BYTES;

    /** How long the sending thread waits for a topic's partitions, before it says so. */
    private static final long METADATA_WAIT_MILLIS = 10_000;

    private final TopicAddress address;
    private final Producer<String, byte[]> producer;
    private final BrokerWatch watch;
    private final RecordQueue queue;
    private final Thread sender;
    private final ThrottledWarning topicWarning = new ThrottledWarning();
    private final Ledger ledger;
    private volatile @Nullable Throwable failure;

    Publisher(TopicAddress address) {
        if (address.queueBytes() > Runtime.getRuntime().maxMemory() * 2 / 3) {
            throw new IllegalArgumentException(
                    "the queue would fill Java's heap: give a smaller ?queue=, or raise -Xmx in JAVA_OPTS");
        }
        this.address = address;
        Map<String, Object> settings = Clients.userSettings(address);
        settings.putIfAbsent(BATCH_SIZE_CONFIG, BATCH_BYTES);
        settings.putIfAbsent(BUFFER_MEMORY_CONFIG, IN_FLIGHT_BYTES);
        producer = Clients.create(
                address,
                settings,
                Map.of(
                        ENABLE_IDEMPOTENCE_CONFIG,
                        true,
                        PARTITIONER_CLASS_CONFIG,
                        GatewayPartitioner.class,
                        MAX_BLOCK_MS_CONFIG,
                        METADATA_WAIT_MILLIS,
                        DELIVERY_TIMEOUT_MS_CONFIG,
                        Integer.MAX_VALUE),
                all -> new KafkaProducer<>(all, new StringSerializer(), new ByteArraySerializer()));
        watch = new BrokerWatch(address, producer.metrics());
        ledger = new Ledger(address);
        queue = new RecordQueue(
                address.queueBytes(), entry -> ledger.shed(entry.samples(), "the queue for the broker is full"));
        sender = Thread.ofPlatform().name("publish").daemon().start(this::sendAll);
    }

    /** Never waits. */
    void publish(SampleRecord record) {
        ledger.offered(record.sampleCount());
        queue.add(new RecordQueue.Entry(
                record.key(), record.time().toEpochMilli(), RecordFormat.write(record), record.sampleCount()));
    }

    /** Logs any change in the link, and throws if it has failed for good. */
    void check() throws IOException {
        Throwable thrown = failure;
        if (thrown != null) {
            throw Clients.failure(address, thrown);
        }
        watch.check(!ledger.isSettled());
    }

    private void sendAll() {
        try {
            for (RecordQueue.Entry entry = queue.take(); entry != null; entry = queue.take()) {
                send(entry);
            }
            producer.flush();
        } catch (InterruptedException | RuntimeException | LinkageError e) {
            failure = e;
        } finally {
            Thread.interrupted();
            producer.close(Duration.ZERO);
        }
    }

    /** Returns when the producer has taken the record. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the result.
    private void send(RecordQueue.Entry entry) {
        ProducerRecord<String, byte[]> record =
                new ProducerRecord<>(address.topic(), null, entry.timeMillis(), entry.key(), entry.value());
        boolean[] timedOut = {true};
        while (timedOut[0]) {
            timedOut[0] = false;
            producer.send(record, (stored, thrown) -> {
                // Only the wait for partitions or for room times out, and that is reported within the call.
                if (thrown instanceof TimeoutException && sender.equals(Thread.currentThread())) {
                    timedOut[0] = true;
                    noteWait(thrown);
                } else {
                    settle(entry, thrown);
                }
            });
        }
    }

    private void noteWait(Exception timeout) {
        if (watch.problem().isEmpty()) {
            topicWarning.raise(() -> address + ": " + timeout.getMessage() + " Still trying");
        }
    }

    private void settle(RecordQueue.Entry entry, @Nullable Exception thrown) {
        if (thrown == null) {
            ledger.published(entry);
        } else if (Clients.isRefusal(thrown)) {
            failure = thrown;
        } else {
            ledger.shed(entry.samples(), Clients.cause(thrown));
        }
    }

    Ledger ledger() {
        return ledger;
    }

    /** Sends what it can in the time given, and counts the rest as shed. */
    void close(Duration patience) {
        queue.close();
        try {
            sender.join(patience);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        ledger.close();
        // This makes the producer give up, which can take it half a minute where a broker is silent.
        sender.interrupt();
    }
}

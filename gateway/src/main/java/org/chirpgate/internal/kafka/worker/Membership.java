package org.chirpgate.internal.kafka.worker;

import static org.apache.kafka.clients.consumer.ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.AUTO_OFFSET_RESET_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.CHECK_CRCS_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.FETCH_MIN_BYTES_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.GROUP_ID_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.GROUP_PROTOCOL_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.MAX_POLL_RECORDS_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.METADATA_MAX_AGE_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG;
import static org.apache.kafka.clients.consumer.ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.chirpgate.internal.kafka.BrokerWatch;
import org.chirpgate.internal.kafka.Clients;
import org.chirpgate.internal.kafka.TopicAddress;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A worker's place in its consumer group: which partitions it owns, their records, and their checkpoints. */
final class Membership implements ConsumerRebalanceListener {
    private static final Logger LOG = LoggerFactory.getLogger(Membership.class);

    /** The broker gathers records into a round for this long, or until it has this many bytes. Feeds send every 50 ms. */
    private static final int ROUND_MILLIS = 20;

    private static final int ROUND_BYTES = 1 << 20;

    /** More than a fetch holds, so that a round has records of every partition. */
    private static final int ROUND_RECORDS = 10_000;

    /** A dead worker's radios wait this long. Kafka's 45 s would leave little of the time that a frame is of use. */
    private static final int SESSION_MILLIS = 10_000;

    /** Also how soon a worker learns that another has come or gone. */
    private static final int HEARTBEAT_MILLIS = 1000;

    /** How soon a new topic or new partitions are found. After Kafka's five minutes their frames would be too old. */
    private static final int METADATA_MILLIS = 5000;

    /** Short, so that a stop is prompt while no broker answers. */
    private static final Duration POLL = Duration.ofMillis(100);

    /** A few such calls find where a partition begins, and the others wait meanwhile. */
    private static final Duration LOOK_UP = Duration.ofSeconds(2);

    /** Leaving in time spares the group the wait for the session's end. */
    private static final Duration LEAVE = Duration.ofMillis(500);

    private final TopicAddress address;
    private final Partitions partitions;
    private final Consumer<byte[], byte[]> consumer;
    private final BrokerWatch watch;

    /** Assigned, and paused until it is known where to begin. */
    private final Set<TopicPartition> unplaced = new HashSet<>();

    /** After a look-up that failed, the other partitions get as long as it took. */
    private long placeNanos = System.nanoTime();

    private final ThrottledWarning placeWarning = new ThrottledWarning();
    private Set<TopicPartition> announced = Set.of();

    Membership(TopicAddress address, Partitions partitions) {
        this.address = address;
        this.partitions = partitions;
        consumer = Clients.create(
                address,
                settings(address),
                Map.of(
                        GROUP_ID_CONFIG,
                        address.group(),
                        ENABLE_AUTO_COMMIT_CONFIG,
                        false,
                        AUTO_OFFSET_RESET_CONFIG,
                        "earliest",
                        // Each record has its own, so damage to one need not cost its whole batch.
                        CHECK_CRCS_CONFIG,
                        false),
                all -> new KafkaConsumer<>(all, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
        watch = new BrokerWatch(address, consumer.metrics());
    }

    private static Map<String, Object> settings(TopicAddress address) {
        Map<String, Object> settings = Clients.userSettings(address);
        settings.putIfAbsent(FETCH_MAX_WAIT_MS_CONFIG, ROUND_MILLIS);
        settings.putIfAbsent(FETCH_MIN_BYTES_CONFIG, ROUND_BYTES);
        settings.putIfAbsent(MAX_POLL_RECORDS_CONFIG, ROUND_RECORDS);
        settings.putIfAbsent(METADATA_MAX_AGE_CONFIG, METADATA_MILLIS);
        settings.putIfAbsent(ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        // Under the newer protocol, the broker has these settings, and a client may not.
        settings.putIfAbsent(GROUP_PROTOCOL_CONFIG, "classic");
        if ("classic"
                .equalsIgnoreCase(
                        String.valueOf(settings.get(GROUP_PROTOCOL_CONFIG)).strip())) {
            settings.putIfAbsent(PARTITION_ASSIGNMENT_STRATEGY_CONFIG, CooperativeStickyAssignor.class.getName());
            settings.putIfAbsent(SESSION_TIMEOUT_MS_CONFIG, SESSION_MILLIS);
            settings.putIfAbsent(HEARTBEAT_INTERVAL_MS_CONFIG, HEARTBEAT_MILLIS);
        }
        return settings;
    }

    void join() {
        consumer.subscribe(List.of(address.topic()), this);
    }

    /** Waits briefly for records, and adds them to the round. */
    void poll() {
        place();
        try {
            consumer.poll(POLL).forEach(record -> partitions.add(record.partition(), record.offset(), record.value()));
        } catch (KafkaException e) {
            skipUnreadable(e);
        }
        watch.check(true);
    }

    /** Steps over a record that Kafka's client cannot unpack, which would stop every worker in turn. Throws all else. */
    private void skipUnreadable(KafkaException failure) {
        // Only its message names the partition.
        TopicPartition partition = consumer.assignment().stream()
                .filter(each -> String.valueOf(failure.getMessage()).contains("next record from " + each + "."))
                .findAny()
                .orElseThrow(() -> failure);
        long offset = consumer.position(partition);
        partitions.skip(partition.partition(), offset, Clients.cause(failure));
        consumer.seek(partition, offset + 1);
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
        consumer.pause(assigned);
        unplaced.addAll(assigned);
        Set<TopicPartition> all = consumer.assignment();
        if (all.isEmpty() || !all.equals(announced)) {
            announced = Set.copyOf(all);
            LOG.info(
                    "{}: partitions of this worker: {}",
                    address,
                    all.isEmpty()
                            ? "none for now"
                            : all.stream()
                                    .map(TopicPartition::partition)
                                    .sorted()
                                    .toList());
        }
    }

    /** Commits nothing, so that a partition changes hands in one way, whether its owner leaves or dies. */
    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
        unplaced.removeAll(Set.copyOf(revoked));
        revoked.forEach(partition -> partitions.giveUp(partition.partition()));
    }

    /** Begins new partitions at their checkpoints. One that has none begins with the oldest frames that are of use. */
    private void place() {
        if (unplaced.isEmpty() || System.nanoTime() - placeNanos < 0) {
            return;
        }
        try {
            Map<TopicPartition, OffsetAndMetadata> committed = consumer.committed(unplaced, LOOK_UP);
            Map<TopicPartition, Long> ends = consumer.endOffsets(unplaced, LOOK_UP);
            Map<TopicPartition, Checkpoint> starts = new HashMap<>();
            Map<TopicPartition, Long> endsOfNew = new HashMap<>();
            ends.forEach((partition, end) -> {
                OffsetAndMetadata commit = committed.get(partition);
                Checkpoint start = commit == null ? null : Checkpoint.of(commit.offset(), commit.metadata());
                // A checkpoint beyond the end is of records that the broker has lost.
                if (start == null || start.doneOffset() > end) {
                    endsOfNew.put(partition, end);
                } else {
                    starts.put(partition, start);
                }
            });
            firstUseful(endsOfNew).forEach((partition, offset) -> starts.put(partition, Checkpoint.of(offset, null)));
            starts.forEach((partition, start) -> {
                consumer.seek(partition, start.replayOffset());
                partitions.own(partition.partition(), start);
            });
            consumer.resume(unplaced);
            unplaced.clear();
        } catch (TimeoutException e) {
            placeWarning.raise(
                    () -> address + ": " + "the broker does not say where to begin " + unplaced + "; still trying");
            placeNanos = System.nanoTime() + LOOK_UP.toNanos();
        }
    }

    /** Returns for each of some partitions, given with their ends, the first record that is not too old. */
    private Map<TopicPartition, Long> firstUseful(Map<TopicPartition, Long> ends) {
        long usefulMillis = System.currentTimeMillis() - address.maxAge().toMillis();
        Map<TopicPartition, Long> times = new HashMap<>();
        ends.keySet().forEach(partition -> times.put(partition, usefulMillis));
        Map<TopicPartition, Long> offsets = new HashMap<>(ends);
        try {
            consumer.offsetsForTimes(times, LOOK_UP).forEach((partition, found) -> {
                if (found != null) {
                    offsets.put(partition, found.offset());
                }
            });
            return offsets;
        } catch (TimeoutException e) {
            // A broker cannot search past a damaged record. Reading from the start costs only time.
            return consumer.beginningOffsets(ends.keySet(), LOOK_UP);
        }
    }

    /** Commits without waiting. A commit that fails costs only repeats, and the next makes up for it. */
    void commit(Map<Integer, Checkpoint> checkpoints) {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        checkpoints.forEach((partition, checkpoint) -> offsets.put(
                new TopicPartition(address.topic(), partition),
                new OffsetAndMetadata(checkpoint.replayOffset(), checkpoint.metadata())));
        if (!offsets.isEmpty()) {
            consumer.commitAsync(offsets, (done, failure) -> {
                if (failure != null) {
                    LOG.debug("a commit failed", failure);
                }
            });
        }
    }

    /** Returns for each partition the records that the broker has and this worker has not read, where that is known. */
    Map<Integer, Long> lags() {
        Map<Integer, Long> lags = new HashMap<>();
        for (TopicPartition partition : consumer.assignment()) {
            if (!unplaced.contains(partition)) {
                consumer.currentLag(partition).ifPresent(lag -> lags.put(partition.partition(), lag));
            }
        }
        return lags;
    }

    /** Returns why records cannot flow, or nothing. It is safe on any thread. */
    String problem() {
        return watch.problem();
    }

    /** Ends a wait in any other method with a {@code WakeupException}. It is safe on any thread. */
    void wake() {
        consumer.wakeup();
    }

    void leave() {
        consumer.close(CloseOptions.timeout(LEAVE));
    }
}

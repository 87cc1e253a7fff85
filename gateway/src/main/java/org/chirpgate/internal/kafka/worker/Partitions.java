package org.chirpgate.internal.kafka.worker;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.chirpgate.internal.kafka.RecordFormat;
import org.chirpgate.internal.kafka.SampleRecord;
import org.chirpgate.internal.status.TopicStatus;
import org.jspecify.annotations.Nullable;

/** Decodes the records of the partitions that a worker owns, a round at a time. It knows nothing of Kafka's client. */
final class Partitions {
    private record Pending(SampleRecord record, long offset, boolean replayed) {}

    private final Shared shared;
    private final Map<Integer, Partition> owned = new HashMap<>();

    /** The records of this round. */
    private final Map<RemoteRadio, ArrayDeque<Pending>> pending = new LinkedHashMap<>();

    Partitions(Shared shared) {
        this.shared = shared;
    }

    /** Takes a partition over. Its records must follow from the checkpoint's replay offset on. */
    void own(int partition, Checkpoint start) {
        giveUp(partition);
        owned.put(partition, new Partition(start, shared));
    }

    void giveUp(int partition) {
        Partition leaving = owned.remove(partition);
        if (leaving != null) {
            leaving.close();
        }
    }

    void giveUpAll() {
        List.copyOf(owned.keySet()).forEach(this::giveUp);
    }

    /** Adds a record to the round. One that is damaged is counted and skipped. */
    void add(int partition, long offset, byte @Nullable [] value) {
        byte[] bytes = value == null ? new byte[0] : value;
        SampleRecord record;
        try {
            record = RecordFormat.read(bytes);
        } catch (IllegalArgumentException e) {
            skip(partition, offset, String.valueOf(e.getMessage()));
            return;
        }
        Partition owner = Objects.requireNonNull(owned.get(partition));
        boolean replayed = owner.read(offset);
        shared.ledger().read(record, bytes.length);
        RemoteRadio radio = owner.radioOf(record);
        if (radio == null) {
            shared.ledger().noRoom(record);
        } else {
            pending.computeIfAbsent(radio, key -> new ArrayDeque<>()).add(new Pending(record, offset, replayed));
        }
    }

    /** Counts a record as damaged, and moves past it. */
    void skip(int partition, long offset, String problem) {
        Objects.requireNonNull(owned.get(partition)).read(offset);
        shared.ledger().damaged("partition " + partition + " at offset " + offset, problem);
    }

    /** Decodes the round, and sends its packets. Radios take turns, so that they share receivers and batches. */
    void finishRound() {
        while (!pending.isEmpty()) {
            Map<RemoteRadio, Pending> turn = new LinkedHashMap<>();
            pending.forEach((radio, records) -> {
                Pending next = records.removeFirst();
                if (radio.admit(next.record(), next.replayed())) {
                    turn.put(radio, next);
                }
            });
            pending.values().removeIf(ArrayDeque::isEmpty);
            shared.pool().open();
            turn.forEach((radio, next) -> radio.push(next.record(), next.offset(), next.replayed()));
        }
        shared.pool().flush();
        owned.values().forEach(Partition::send);
    }

    /** Has every partition note how far it has got. Call it between rounds. */
    void propose() {
        owned.values().forEach(Partition::propose);
    }

    /** Returns the checkpoints that have become safe to commit since the last call. */
    Map<Integer, Checkpoint> takeCheckpoints() {
        Map<Integer, Checkpoint> safe = new HashMap<>();
        owned.forEach((number, partition) -> {
            Checkpoint checkpoint = partition.takeCheckpoint();
            if (checkpoint != null) {
                safe.put(number, checkpoint);
            }
        });
        return safe;
    }

    List<TopicStatus.RadioLag> lags() {
        return owned.values().stream()
                .flatMap(partition -> partition.lags().stream())
                .toList();
    }
}

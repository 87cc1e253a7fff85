package org.chirpgate.internal.kafka.worker;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.chirpgate.internal.kafka.SampleRecord;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.Forwarder;
import org.chirpgate.internal.status.TopicStatus;
import org.jspecify.annotations.Nullable;

/** One partition that a worker owns: its gateways, and how far their frames are safe. */
final class Partition {
    private final Shared shared;
    private final Map<Eui, RemoteGateway> gateways = new HashMap<>();

    /** The earlier owner's {@link Checkpoint#doneOffset}. */
    private long doneOffset;

    private long nextOffset;

    /** A checkpoint that holds once these forwarders have emptied their queues. */
    private @Nullable Checkpoint proposed;

    private final List<Forwarder> awaited = new ArrayList<>();

    Partition(Checkpoint start, Shared shared) {
        this.shared = shared;
        doneOffset = start.doneOffset();
        nextOffset = start.replayOffset();
    }

    /** Moves past a record, and returns whether an earlier owner has decoded it. */
    boolean read(long offset) {
        if (offset < nextOffset) {
            // The broker has lost the end of its log, so these offsets are other records now.
            doneOffset = 0;
        }
        nextOffset = offset + 1;
        return offset < doneOffset;
    }

    private boolean isReplaying() {
        return nextOffset < doneOffset;
    }

    /** Returns the radio of a record, or null if it is new and the worker is full. */
    @Nullable
    RemoteRadio radioOf(SampleRecord record) {
        RemoteGateway known = gateways.get(record.gatewayId());
        RemoteRadio radio = known == null ? null : known.radios().get(record.radio());
        if (radio == null && shared.room().enter()) {
            RemoteGateway gateway = gateways.computeIfAbsent(record.gatewayId(), id -> new RemoteGateway(id, shared));
            radio = new RemoteRadio(shared, gateway::hear);
            gateway.radios().put(record.radio(), radio);
        }
        return radio;
    }

    /** Sends what has been heard, and forgets the radios that have long been silent. Call it after the pool's flush. */
    void send() {
        Instant now = shared.clock().instant();
        radios().forEach(radio -> radio.release(isReplaying()));
        dismiss(radio -> radio.isIdle(now));
    }

    /** Ends all its radios. What they have not delivered is left to the next owner. */
    void close() {
        dismiss(radio -> true);
    }

    private void dismiss(Predicate<RemoteRadio> leaves) {
        for (RemoteGateway gateway : List.copyOf(gateways.values())) {
            for (RemoteRadio radio : List.copyOf(gateway.radios().values())) {
                if (leaves.test(radio)) {
                    radio.end(isReplaying());
                    gateway.radios().values().remove(radio);
                    shared.room().leave();
                }
            }
            gateway.send();
            if (gateway.radios().isEmpty()) {
                gateways.values().remove(gateway);
                gateway.close();
            }
        }
    }

    /** Notes how far it has got, unless an earlier note still waits for a server. Call it after {@link #send}. */
    void propose() {
        if (proposed == null && !isReplaying()) {
            long replayOffset = radios().mapToLong(RemoteRadio::replayOffset).reduce(nextOffset, Math::min);
            proposed = new Checkpoint(replayOffset, nextOffset);
            gateways.values().forEach(gateway -> awaited.addAll(gateway.forwarders()));
        }
    }

    /** Returns the proposed checkpoint, once, when no uplink from before it is only in this process's memory. */
    @Nullable
    Checkpoint takeCheckpoint() {
        awaited.removeIf(forwarder -> forwarder.status().queued() == 0);
        Checkpoint safe = awaited.isEmpty() ? proposed : null;
        if (safe != null) {
            proposed = null;
        }
        return safe;
    }

    List<TopicStatus.RadioLag> lags() {
        Instant now = shared.clock().instant();
        List<TopicStatus.RadioLag> lags = new ArrayList<>();
        gateways.forEach((id, gateway) -> gateway.radios()
                .forEach((index, radio) ->
                        lags.add(new TopicStatus.RadioLag(id.toString(), index, radio.lagSeconds(now)))));
        return lags;
    }

    private Stream<RemoteRadio> radios() {
        return gateways.values().stream().flatMap(gateway -> gateway.radios().values().stream());
    }
}

package org.chirpgate.internal.server;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.chirpgate.internal.output.LoRaWanHeader;
import org.chirpgate.internal.server.ForwarderSettings.QueueLimits;
import org.jspecify.annotations.Nullable;

/**
 * Holds each uplink from its offer until its fate is known, and counts every fate once. Joins leave first, and all else
 * in order, since a server drops a frame whose counter is behind. Safe on any thread.
 */
public final class UplinkQueue {
    /**
     * A device listens for the answer 5 s after its join, and the radio's queue may have taken 2 s of that. A later join
     * does only harm: ChirpStack would replace the session that the device has got meanwhile.
     */
    public static final Duration JOIN_MAX_AGE = Duration.ofSeconds(3);

    /**
     * A backlog shrinks by one uplink in this time. The Things Stack drops, unseen, what its 32 workers for a gateway
     * cannot take; this keeps 20 of them busy if each needs 0.2 s.
     */
    static final Duration BACKLOG_STEP = Duration.ofMillis(10);

    /** The ways out of the queue. {@link ServerStatus} explains them. */
    public enum Fate {
        FORWARDED,
        UNACKNOWLEDGED,
        EXPIRED,
        OVERFLOWED,
        UNSUITABLE
    }

    /** An uplink's place in the queue; the number tells equal uplinks apart. */
    public record Entry(long number, long offeredNanos, Uplink uplink, boolean join) {}

    private final QueueLimits limits;
    private final LongSupplier clockNanos;
    private final Runnable onHeld;
    private final Deque<Entry> joins = new ArrayDeque<>();
    private final Deque<Entry> others = new ArrayDeque<>();
    private final Map<Long, Entry> taken = new LinkedHashMap<>();
    private final Map<Fate, Long> counts = new EnumMap<>(Fate.class);
    private long offered;
    private boolean closed;

    /** So many uplinks must stay in the queue for now. */
    private int backlog;

    private long nextStepNanos;

    /** Calls {@code onHeld}, which must not block, when {@link #take} keeps an uplink back for a later call. */
    UplinkQueue(QueueLimits limits, LongSupplier clockNanos, Runnable onHeld) {
        this.onHeld = onHeld;
        this.limits = limits;
        this.clockNanos = clockNanos;
    }

    /** Adds an uplink. A full queue gives up its oldest, since fresh data is worth more. */
    synchronized void offer(Uplink uplink) {
        if (closed) {
            add(Fate.EXPIRED, 1);
            return;
        }
        boolean join = LoRaWanHeader.isJoin(uplink.packet().payload());
        (join ? joins : others).addLast(new Entry(offered++, clockNanos.getAsLong(), uplink, join));
        trim();
    }

    /**
     * Makes a backlog of what is waiting, which begins to shrink after a delay. Each new uplink still lets one out, so
     * the queue catches up however heavy the traffic is.
     */
    synchronized void pace(Duration delay) {
        backlog = others.size();
        nextStepNanos = clockNanos.getAsLong() + delay.toNanos();
    }

    /** Returns the next uplink that may go, which the caller must later {@link #settle} or {@link #putBack}. */
    public synchronized @Nullable Entry take() {
        trim();
        shrinkBacklog();
        Entry entry = joins.isEmpty() && others.size() > backlog ? others.pollFirst() : joins.pollFirst();
        if (entry != null) {
            taken.put(entry.number(), entry);
        } else if (backlog > 0) {
            onHeld.run();
        }
        return entry;
    }

    private void shrinkBacklog() {
        long lateNanos = clockNanos.getAsLong() - nextStepNanos;
        if (backlog > 0 && lateNanos >= 0) {
            // Steps that a busy link has missed are not made up for in a burst.
            backlog--;
            nextStepNanos += BACKLOG_STEP.toNanos() * (1 + lateNanos / BACKLOG_STEP.toNanos());
        }
    }

    public synchronized void settle(Entry entry, Fate fate) {
        if (taken.remove(entry.number()) != null) {
            add(fate, 1);
        }
    }

    /** Returns taken uplinks, given oldest first, to the front of the queue. */
    public synchronized void putBack(List<Entry> entries) {
        for (Entry entry : entries.reversed()) {
            if (taken.remove(entry.number()) != null) {
                (entry.join() ? joins : others).addFirst(entry);
            }
        }
        trim();
    }

    synchronized void putBackAll() {
        putBack(new ArrayList<>(taken.values()));
    }

    /** Gives up on all that is here and all that comes later. */
    synchronized void close() {
        closed = true;
        add(Fate.EXPIRED, waiting());
        add(Fate.UNACKNOWLEDGED, taken.size());
        joins.clear();
        others.clear();
        taken.clear();
    }

    /** Returns the uplinks whose fate is still open. */
    synchronized int size() {
        trim();
        return waiting() + taken.size();
    }

    private int waiting() {
        return joins.size() + others.size();
    }

    synchronized long count(Fate fate) {
        return counts.getOrDefault(fate, 0L);
    }

    private void add(Fate fate, int uplinks) {
        counts.put(fate, count(fate) + uplinks);
    }

    private void trim() {
        expire(joins, Math.min(JOIN_MAX_AGE.toNanos(), limits.maxAge().toNanos()));
        expire(others, limits.maxAge().toNanos());
        while (waiting() > limits.packets()) {
            (others.isEmpty() ? joins : others).removeFirst();
            add(Fate.OVERFLOWED, 1);
        }
        backlog = Math.min(backlog, others.size());
    }

    private void expire(Deque<Entry> entries, long maxAgeNanos) {
        long nowNanos = clockNanos.getAsLong();
        while (!entries.isEmpty() && nowNanos - entries.getFirst().offeredNanos() > maxAgeNanos) {
            entries.removeFirst();
            add(Fate.EXPIRED, 1);
        }
    }
}

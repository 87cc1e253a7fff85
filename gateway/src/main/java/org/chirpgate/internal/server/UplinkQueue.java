package org.chirpgate.internal.server;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.chirpgate.internal.server.ForwarderSettings.QueueLimits;
import org.jspecify.annotations.Nullable;

/** Holds each uplink from its offer until its fate is known, and counts every fate once. Safe on any thread. */
public final class UplinkQueue {
    /** The ways out of the queue. {@link ServerStatus} explains them. */
    public enum Fate {
        FORWARDED,
        UNACKNOWLEDGED,
        EXPIRED,
        OVERFLOWED,
        UNSUITABLE
    }

    /** An uplink's place in the queue; the number tells equal uplinks apart. */
    public record Entry(long number, long offeredNanos, Uplink uplink) {}

    private final QueueLimits limits;
    private final LongSupplier clockNanos;
    private final Deque<Entry> waiting = new ArrayDeque<>();
    private final Map<Long, Entry> taken = new LinkedHashMap<>();
    private final Map<Fate, Long> counts = new EnumMap<>(Fate.class);
    private long offered;
    private boolean closed;

    UplinkQueue(QueueLimits limits, LongSupplier clockNanos) {
        this.limits = limits;
        this.clockNanos = clockNanos;
    }

    /** Adds an uplink. A full queue gives up its oldest, since fresh data is worth more. */
    synchronized void offer(Uplink uplink) {
        if (closed) {
            add(Fate.EXPIRED, 1);
            return;
        }
        waiting.addLast(new Entry(offered++, clockNanos.getAsLong(), uplink));
        trim();
    }

    /** Returns the oldest waiting uplink, which the caller must later {@link #settle} or {@link #putBack}. */
    public synchronized @Nullable Entry take() {
        trim();
        Entry entry = waiting.pollFirst();
        if (entry != null) {
            taken.put(entry.number(), entry);
        }
        return entry;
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
                waiting.addFirst(entry);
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
        add(Fate.EXPIRED, waiting.size());
        add(Fate.UNACKNOWLEDGED, taken.size());
        waiting.clear();
        taken.clear();
    }

    /** Returns the uplinks whose fate is still open. */
    synchronized int size() {
        trim();
        return waiting.size() + taken.size();
    }

    synchronized long count(Fate fate) {
        return counts.getOrDefault(fate, 0L);
    }

    private void add(Fate fate, int uplinks) {
        counts.put(fate, count(fate) + uplinks);
    }

    private void trim() {
        long oldest = clockNanos.getAsLong() - limits.maxAge().toNanos();
        while (!waiting.isEmpty()) {
            boolean expired = waiting.getFirst().offeredNanos() - oldest < 0;
            if (!expired && waiting.size() <= limits.packets()) {
                return;
            }
            waiting.removeFirst();
            add(expired ? Fate.EXPIRED : Fate.OVERFLOWED, 1);
        }
    }
}

package org.chirpgate.internal.kafka.worker;

/**
 * Keeps a worker from taking more radios than it has memory for. If it died of them, the group would hand the same
 * radios to the next worker, and so on.
 */
final class Room {
    /** Each may bring a gateway, with a thread and sockets for each server. */
    static final int MAX_RADIOS = 1024;

    /** The rest of the heap is for slots that are free, and for records on their way in. */
    private static final double HEAP_SHARE = 0.6;

    private long freeBytes;
    private int radios;

    Room(long heapBytes) {
        freeBytes = Math.round(HEAP_SHARE * heapBytes);
    }

    /** Counts a radio in, and returns whether there was room to know of it. */
    boolean enter() {
        boolean fits = radios < MAX_RADIOS;
        radios += fits ? 1 : 0;
        return fits;
    }

    void leave() {
        radios--;
    }

    /** Sets memory aside to decode a radio, and returns whether there was enough. */
    boolean take(Spans spans) {
        boolean fits = spans.historyBytes() <= freeBytes;
        freeBytes -= fits ? spans.historyBytes() : 0;
        return fits;
    }

    void giveBack(Spans spans) {
        freeBytes += spans.historyBytes();
    }
}

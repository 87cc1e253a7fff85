package org.chirpgate.internal.kafka.feed;

import java.util.ArrayDeque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Records that wait for the broker. A full queue sheds its oldest, since fresh frames are worth more. */
final class RecordQueue {
    /** A record as it is sent, with the number of its samples. */
    record Entry(String key, long timeMillis, byte[] value, int samples) {}

    private final long maxBytes;
    private final Consumer<Entry> onShed;
    private final ArrayDeque<Entry> entries = new ArrayDeque<>();
    private long bytes;
    private boolean closed;

    RecordQueue(long maxBytes, Consumer<Entry> onShed) {
        this.maxBytes = maxBytes;
        this.onShed = onShed;
    }

    /** Never waits. */
    synchronized void add(Entry entry) {
        entries.addLast(entry);
        bytes += entry.value().length;
        while (bytes > maxBytes) {
            onShed.accept(removeOldest());
        }
        notifyAll();
    }

    /** Waits for the oldest record, and returns null once the queue is closed and empty. */
    synchronized @Nullable Entry take() throws InterruptedException {
        while (entries.isEmpty() && !closed) {
            wait();
        }
        return entries.isEmpty() ? null : removeOldest();
    }

    /** Says that nothing more will be added. */
    synchronized void close() {
        closed = true;
        notifyAll();
    }

    private Entry removeOldest() {
        Entry entry = entries.removeFirst();
        bytes -= entry.value().length;
        return entry;
    }
}

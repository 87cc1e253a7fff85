package org.chirpgate.internal.kafka.feed;

import org.chirpgate.internal.kafka.TopicAddress;
import org.chirpgate.internal.radio.ThrottledWarning;

/** Counts every sample of a feed once, as published or as shed. Safe on any thread. */
final class Ledger {
    private final TopicAddress address;
    private final ThrottledWarning warning = new ThrottledWarning();
    private long waitingRecords;
    private long offeredSamples;
    private long publishedSamples;
    private long publishedBytes;
    private long shedSamples;
    private boolean closed;

    Ledger(TopicAddress address) {
        this.address = address;
    }

    /** Notes a record whose fate is open. */
    synchronized void offered(int samples) {
        waitingRecords++;
        offeredSamples += samples;
    }

    synchronized void published(RecordQueue.Entry entry) {
        if (!closed) {
            waitingRecords--;
            publishedSamples += entry.samples();
            publishedBytes += entry.value().length;
        }
    }

    synchronized void shed(int samples, String reason) {
        if (!closed) {
            waitingRecords--;
            shedSamples += samples;
            warning.raise(() -> address + ": samples are shed (" + shedSamples + " so far): " + reason);
        }
    }

    /** Returns whether every record has been published or shed. */
    synchronized boolean isSettled() {
        return waitingRecords == 0;
    }

    /** Counts as shed all that the broker has not confirmed, whatever it says later. */
    synchronized void close() {
        closed = true;
        shedSamples = offeredSamples - publishedSamples;
    }

    synchronized Feed.Counts counts() {
        return new Feed.Counts(publishedSamples, publishedBytes, shedSamples);
    }
}

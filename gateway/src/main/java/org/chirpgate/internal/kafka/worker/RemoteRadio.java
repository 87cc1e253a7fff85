package org.chirpgate.internal.kafka.worker;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import org.chirpgate.internal.kafka.SampleRecord;
import org.chirpgate.internal.server.Uplink;
import org.jspecify.annotations.Nullable;

/** One radio of a partition: decides which of its records are decoded, and in which stream. */
final class RemoteRadio {
    /** A radio that is taken up at the limit of age has this long to get going, in which its receiver is built. */
    private static final double GRACE_SECONDS = 5;

    private final Shared shared;
    private final Consumer<Uplink> listener;
    private @Nullable RadioStream stream;

    /** Whether decoding has fallen too far behind, and is to go on only with samples that are fresh again. */
    private boolean overrun;

    private Instant newestSample = Instant.EPOCH;
    private Instant idleAt = Instant.EPOCH;

    RemoteRadio(Shared shared, Consumer<Uplink> listener) {
        this.shared = shared;
        this.listener = listener;
    }

    /** Returns whether a record is to be pushed, and if so makes room for it in the pool. */
    boolean admit(SampleRecord record, boolean replayed) {
        if (stream != null && !stream.takes(record)) {
            end(replayed);
        }
        Spans spans = stream == null ? Spans.of(record.band()) : stream.spans();
        // No frame that a sample of this age is part of can still be forwarded.
        double uselessSeconds = shared.maxAgeSeconds() + spans.frameSeconds();
        Instant now = shared.clock().instant();
        newestSample = record.time();
        idleAt = now.plusMillis(Math.round(uselessSeconds * 1e3));
        double ageSeconds = lagSeconds(now);
        if (stream != null && ageSeconds > uselessSeconds + GRACE_SECONDS) {
            end(replayed);
            overrun = true;
        }
        Ledger ledger = shared.ledger();
        if (stream == null) {
            // Going on at the limit, a worker that is too slow would decode nothing but frames that are too old.
            if (ageSeconds > (overrun ? shared.maxAgeSeconds() / 2 : uselessSeconds)) {
                ledger.tooOld(record, ageSeconds);
                return false;
            }
            if (!shared.room().take(spans)) {
                ledger.noRoom(record);
                return false;
            }
            overrun = false;
            stream = new RadioStream(record, shared.pool());
        }
        long missing = stream.missingBefore(record);
        if (missing < 0) {
            ledger.damaged(record.key(), "it goes back over samples that have come before");
            return false;
        }
        ledger.lost(record, missing);
        return true;
    }

    /** Decodes a record that has been admitted, once the pool has been opened. */
    void push(SampleRecord record, long offset, boolean replayed) {
        if (stream != null) {
            stream.push(record, offset, replayed);
            if (record.last()) {
                end(replayed);
            }
        }
    }

    /** Passes on its packets, as {@link RadioStream#release} does. */
    void release(boolean replaying) {
        if (stream != null) {
            stream.release(replaying, listener);
        }
    }

    /** Returns the first record that a new owner would need, if it needs any. */
    long replayOffset() {
        return stream == null ? Long.MAX_VALUE : stream.replayOffset();
    }

    /** Returns whether it has been silent for so long that a frame which the silence cut would come too late. */
    boolean isIdle(Instant now) {
        return now.isAfter(idleAt);
    }

    /** Returns the age of its newest record. */
    double lagSeconds(Instant now) {
        return Duration.between(newestSample, now).toMillis() / 1e3;
    }

    /** Ends its stream, as {@link RadioStream#close} does. */
    void end(boolean replayed) {
        RadioStream ending = stream;
        if (ending != null) {
            stream = null;
            shared.room().giveBack(ending.spans());
            ending.close(replayed, listener);
        }
    }
}

package org.chirpgate.internal.kafka.worker;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.chirpgate.internal.kafka.SampleRecord;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.text.Decimals;

/** Counts what a worker reads, and counts and logs what it drops. The counts are safe to read on any thread. */
final class Ledger {
    private static final String CLOCKS = "add workers, or check the clocks of the feed and of this machine";

    final AtomicLong bytes = new AtomicLong();
    final AtomicLong samples = new AtomicLong();
    final AtomicLong lostSamples = new AtomicLong();
    final AtomicLong shedSamples = new AtomicLong();
    final AtomicLong damagedRecords = new AtomicLong();
    final AtomicLong staleFrames = new AtomicLong();
    final AtomicLong filtered = new AtomicLong();
    final AtomicLong repeats = new AtomicLong();

    private final ThrottledWarning lossWarning = new ThrottledWarning();
    private final ThrottledWarning ageWarning = new ThrottledWarning();
    private final ThrottledWarning roomWarning = new ThrottledWarning();
    private final ThrottledWarning damageWarning = new ThrottledWarning();
    private final ThrottledWarning staleWarning = new ThrottledWarning();

    void read(SampleRecord record, int recordBytes) {
        bytes.addAndGet(recordBytes);
        samples.addAndGet(record.sampleCount());
    }

    void lost(SampleRecord next, long count) {
        if (count > 0) {
            add(lostSamples, count, lossWarning, () -> "radio " + next.key() + ": samples were lost on the way");
        }
    }

    void tooOld(SampleRecord record, double ageSeconds) {
        shed(record, ageWarning, () -> "they are " + Decimals.fixed(ageSeconds, 0) + " s old: " + CLOCKS);
    }

    void noRoom(SampleRecord record) {
        shed(
                record,
                roomWarning,
                () -> "this worker is full: add workers or, below " + Room.MAX_RADIOS + " radios, raise -Xmx");
    }

    private void shed(SampleRecord record, ThrottledWarning warning, Supplier<String> reason) {
        add(
                shedSamples,
                record.sampleCount(),
                warning,
                () -> "radio " + record.key() + ": samples are shed, as " + reason.get());
    }

    void damaged(String place, String problem) {
        add(damagedRecords, 1, damageWarning, () -> "skipped a record of " + place + ": " + problem);
    }

    void stale(Eui gatewayId, double ageSeconds) {
        add(
                staleFrames,
                1,
                staleWarning,
                () -> "gateway " + gatewayId + ": a frame is not forwarded, as it is " + Decimals.fixed(ageSeconds, 0)
                        + " s old: " + CLOCKS);
    }

    private static void add(AtomicLong counter, long count, ThrottledWarning warning, Supplier<String> message) {
        long total = counter.addAndGet(count);
        warning.raise(() -> message.get() + " (" + total + " so far)");
    }
}

package org.chirpgate.internal.kafka.worker;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyPacket;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.kafka.SampleRecord;
import org.chirpgate.internal.live.ReceiverPool;
import org.chirpgate.internal.live.Uplinks;
import org.chirpgate.internal.server.Uplink;

/**
 * One stream of a radio in the receiver. Its frames take their times from the records that they end in, so every
 * worker gives a frame the same {@code tmst}, wherever it began to read.
 */
final class RadioStream {
    /** A longer gap starts the stream afresh, so that a wild count cannot wear out the precision of a slot's time. */
    private static final double LONGEST_GAP_SECONDS = 60;

    /** Bounds the marks of a feed that sends tiny records. A step of its counter then takes hold this much later. */
    private static final double LEAST_MARK_SECONDS = 0.005;

    /** Where a record began, in the stream, in the partition and on both clocks. */
    private record Mark(long sample, long offset, long counterNanos, Instant time, double rssiOffsetDb) {}

    /** A packet, and the stream's count at its end. */
    private record Heard(Uplink uplink, double endSample) {}

    private final long name;
    private final int radio;
    private final RadioDescription band;
    private final Spans spans;
    private final ReceiverPool.Lease lease;

    /** The stream's count less the receiver's. */
    private final long shift;

    /** Back to where a new owner would have to begin. */
    private final ArrayDeque<Mark> marks = new ArrayDeque<>();

    private final List<Heard> heard = new ArrayList<>();
    private long endSample;

    /** An earlier owner has forwarded the frames that end before this. */
    private double doneSample = Double.NEGATIVE_INFINITY;

    /** Begins at a record, which may be pushed once the pool has been opened. */
    RadioStream(SampleRecord first, ReceiverPool pool) {
        name = first.stream();
        radio = first.radio();
        band = first.band();
        spans = Spans.of(band);
        endSample = first.firstSample();
        lease = pool.lease(band, this::hear);
        shift = endSample - lease.firstSample();
    }

    Spans spans() {
        return spans;
    }

    /** Returns whether a record belongs to this stream. */
    boolean takes(SampleRecord record) {
        return record.stream() == name
                && record.band().equals(band)
                && missingBefore(record) <= LONGEST_GAP_SECONDS * band.sampleRateHz();
    }

    /** Returns the samples lost before a record, which are negative if it goes back over some. */
    long missingBefore(SampleRecord record) {
        return record.firstSample() - endSample;
    }

    /** Takes the next record, which an earlier owner has decoded too if it is {@code replayed}. */
    void push(SampleRecord record, long offset, boolean replayed) {
        if (marks.isEmpty() || seconds(record.firstSample() - marks.getLast().sample()) >= LEAST_MARK_SECONDS) {
            marks.addLast(new Mark(
                    record.firstSample(), offset, record.counterNanos(), record.time(), record.rssiOffsetDb()));
        }
        lease.skip(missingBefore(record));
        endSample = record.endSample();
        if (replayed) {
            doneSample = endSample - spans.historySeconds() * band.sampleRateHz();
        }
        lease.push(record.samples().duplicate());
    }

    private void hear(AnyPacket packet, List<AntennaLevel> antennas) {
        double end = packet.endSeconds() * band.sampleRateHz() + shift;
        Mark mark = marks.reversed().stream()
                .filter(each -> each.sample() <= end)
                .findFirst()
                .orElse(marks.getFirst());
        double markSeconds = seconds(mark.sample() - shift);
        Uplink uplink = Uplinks.of(
                packet,
                antennas,
                radio,
                mark.counterNanos() * 1e-9 - markSeconds,
                mark.rssiOffsetDb(),
                mark.time().plusNanos(Math.round((packet.endSeconds() - markSeconds) * 1e9)));
        heard.add(new Heard(uplink, end));
    }

    /**
     * Passes on the packets that no earlier owner is known to have forwarded. Call it after the pool's flush.
     *
     * @param replaying whether more replayed records may come, which could yet show that one has been
     */
    void release(boolean replaying, Consumer<Uplink> listener) {
        heard.removeIf(each -> each.endSample() < doneSample);
        if (!replaying) {
            heard.forEach(each -> listener.accept(each.uplink()));
            heard.clear();
        }
        Mark oldest = marks.pollFirst();
        while (!marks.isEmpty() && seconds(endSample - marks.getFirst().sample()) >= spans.replaySeconds()) {
            oldest = marks.removeFirst();
        }
        if (oldest != null) {
            marks.addFirst(oldest);
        }
    }

    /** Returns the first record that a new owner would need. */
    long replayOffset() {
        return marks.getFirst().offset();
    }

    /** Ends the stream. If the end is {@code replayed}, an earlier owner has got this far, and forwarded everything. */
    void close(boolean replayed, Consumer<Uplink> listener) {
        lease.close();
        release(replayed, listener);
    }

    private double seconds(long samples) {
        return samples / band.sampleRateHz();
    }
}

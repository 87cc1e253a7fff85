package org.chirpgate.internal.radio.tx;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.OptionalLong;
import org.chirpgate.internal.radio.SampleClock;
import org.chirpgate.internal.transmit.Transmitter.Outcome;
import org.chirpgate.internal.transmit.TxSignal;
import org.jspecify.annotations.Nullable;

/**
 * Writes an endless stream of zeros with each burst in its place. Samples wait in the radio's buffers while tuning acts
 * at once, so the port is keyed for a burst when the one before has left, which may be after the burst was written.
 */
final class StreamSender implements Sender {
    /** A probe follows this much silence, in which the radio is keyed even if its buffers are all but empty. */
    private static final double PROBE_DELAY_SECONDS = 0.02;

    /** A signal in the stream, with no job if it is a probe. */
    private static final class Entry {
        final TxSignal signal;
        final double streamSeconds;
        final double goneSeconds;
        final @Nullable PendingBurst job;
        boolean keyed;

        Entry(TxSignal signal, double streamSeconds, double goneSeconds, @Nullable PendingBurst job) {
            this.signal = signal;
            this.streamSeconds = streamSeconds;
            this.goneSeconds = goneSeconds;
            this.job = job;
        }

        boolean isDropped() {
            return job != null && job.hasEnded();
        }

        void end(Outcome outcome) {
            if (job != null) {
                job.end(outcome);
            }
        }
    }

    private final Port port;
    private final double rateHz;
    private final SampleClock clock;
    private final StreamOffset offset;
    private final double leadSeconds;
    private final Chunk piece;
    private final float[] scratch;
    private final ArrayDeque<Entry> entries = new ArrayDeque<>();
    private long renderedSamples;

    StreamSender(Port port, SampleClock clock, StreamOffset offset, double leadSeconds) {
        this.port = port;
        this.clock = clock;
        this.offset = offset;
        this.leadSeconds = leadSeconds;
        rateHz = port.rateHz();
        piece = new Chunk(rateHz);
        scratch = new float[piece.iq().length];
    }

    @Override
    public void add(PendingBurst job) {
        double streamSeconds = offset.streamSeconds(job.startSeconds());
        if (!problem().isEmpty()) {
            job.end(Outcome.FAILED);
        } else if (streamSeconds < renderedSamples / rateHz) {
            job.end(Outcome.LATE);
        } else {
            place(job.signal(), streamSeconds, job);
        }
    }

    private void place(TxSignal signal, double streamSeconds, @Nullable PendingBurst job) {
        entries.addLast(new Entry(signal, streamSeconds, offset.expect(signal, streamSeconds, job == null), job));
    }

    @Override
    public String problem() {
        return offset.problem();
    }

    @Override
    public boolean step(SampleClock.Reading now) throws IOException {
        if (port.report() == Port.Report.UNDERFLOW) {
            offset.underflow();
        }
        offset.update(now, writtenSeconds());
        if (!problem().isEmpty() && entries.stream().anyMatch(entry -> entry.job != null)) {
            abort();
        }
        double nowSeconds = offset.present(now);
        retire(nowSeconds);
        TxSignal probe = entries.isEmpty() ? offset.probe() : null;
        if (probe != null) {
            place(probe, renderedSamples / rateHz + PROBE_DELAY_SECONDS, null);
        }
        key();
        if (piece.remaining() == 0) {
            render(nowSeconds);
        }
        return piece.remaining() > 0 && piece.writeTo(port, OptionalLong.empty(), false) > 0;
    }

    private double writtenSeconds() {
        return (renderedSamples - piece.remaining()) / rateHz;
    }

    private void retire(double nowSeconds) {
        Entry first = entries.peekFirst();
        if (first != null
                && nowSeconds >= first.goneSeconds + CLEAR_SECONDS
                && writtenSeconds() >= first.streamSeconds + first.signal.seconds()) {
            entries.removeFirst().end(Outcome.SENT);
        }
    }

    private void key() throws IOException {
        Entry first = entries.peekFirst();
        if (first == null || first.isDropped()) {
            port.unkey();
        } else if (!first.keyed) {
            first.keyed = true;
            if (port.key(port.centerFor(first.signal.frequencyHz()))
                    && first.job != null
                    && offset.present(clock.read()) > first.job.startSeconds()) {
                first.end(Outcome.LATE);
                port.unkey();
            }
        }
    }

    private void render(double nowSeconds) {
        long limit = (long) (offset.streamSeconds(nowSeconds + leadSeconds) * rateHz);
        if (limit <= renderedSamples) {
            return;
        }
        int samples = piece.refill(limit - renderedSamples);
        float[] iq = piece.iq();
        double fromSeconds = renderedSamples / rateHz;
        renderedSamples += samples;
        Arrays.fill(iq, 0, 2 * samples, 0);
        for (Entry entry : entries) {
            double intoSeconds = fromSeconds - entry.streamSeconds;
            if (intoSeconds + samples / rateHz <= 0 || intoSeconds >= entry.signal.seconds()) {
                continue;
            }
            if (entry.job != null && nowSeconds > entry.job.startSeconds() + Math.max(0, intoSeconds)) {
                entry.end(intoSeconds <= 0 ? Outcome.LATE : Outcome.FAILED);
            }
            if (!entry.isDropped()) {
                entry.signal.render(rateHz, port.centerFor(entry.signal.frequencyHz()), intoSeconds, scratch, samples);
                for (int i = 0; i < 2 * samples; i++) {
                    iq[i] += scratch[i];
                }
            }
        }
    }

    @Override
    public void abort() throws IOException {
        entries.forEach(entry -> entry.end(Outcome.FAILED));
        entries.clear();
        Arrays.fill(piece.iq(), 0);
        port.unkey();
    }
}

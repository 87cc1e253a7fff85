package org.chirpgate.internal.radio.tx;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.OptionalLong;
import org.chirpgate.internal.radio.SampleClock;
import org.chirpgate.internal.transmit.Transmitter.Outcome;

/** Gives each burst, with its time, to a radio that has a clock. Tuning acts at once, so bursts go one at a time. */
final class TimedSender implements Sender {
    /** Silence around a burst, in which the radio's switches settle and its filters empty. */
    private static final double PAD_SECONDS = 0.0002;

    /** What is due sooner than this would not get through USB in time. */
    private static final double LEAST_LEAD_SECONDS = 0.001;

    private enum State {
        IDLE,
        WRITING,
        /** The burst was given up half written, and the radio has yet to be told that it is over. */
        CUTTING,
        LEAVING
    }

    private final Port port;
    private final RadioTime time;
    private final Chunk piece;
    private final ArrayDeque<PendingBurst> jobs = new ArrayDeque<>();
    private State state = State.IDLE;
    private String problem = "";

    // These describe the first job, from when it is begun.
    private double firstSeconds;
    private long firstNanos;
    private long totalSamples;
    private long writtenSamples;

    TimedSender(Port port, RadioTime time) {
        this.port = port;
        this.time = time;
        piece = new Chunk(port.rateHz());
    }

    @Override
    public void add(PendingBurst job) {
        jobs.addLast(job);
    }

    @Override
    public String problem() {
        return problem;
    }

    @Override
    public boolean step(SampleClock.Reading now) throws IOException {
        problem = time.hardwareNanos(0).isPresent()
                ? ""
                : "the radio has a clock but does not stamp its samples: add timing=ear";
        Port.Report report = port.report();
        PendingBurst job = jobs.peekFirst();
        if (job == null) {
            port.unkey();
            return false;
        }
        // Between bursts, a report is about one that has had its outcome.
        if (report != Port.Report.NONE && state != State.IDLE) {
            giveUp(job, report == Port.Report.LATE ? Outcome.LATE : Outcome.FAILED);
        }
        return switch (state) {
            case IDLE -> begin(job);
            case WRITING -> write(job, time.present(now));
            case CUTTING -> cut();
            case LEAVING -> leave(job, time.present(now));
        };
    }

    private boolean begin(PendingBurst job) throws IOException {
        firstSeconds = time.onGrid(job.startSeconds() - PAD_SECONDS);
        OptionalLong nanos = time.hardwareNanos(firstSeconds);
        if (nanos.isEmpty()) {
            jobs.removeFirst().end(Outcome.FAILED);
            return true;
        }
        port.key(port.centerFor(job.signal().frequencyHz()));
        firstNanos = nanos.getAsLong();
        totalSamples = (long) Math.ceil((job.signal().seconds() + 2 * PAD_SECONDS) * port.rateHz());
        writtenSamples = 0;
        piece.discard();
        state = State.WRITING;
        return true;
    }

    private boolean write(PendingBurst job, double nowSeconds) throws IOException {
        double dueSeconds = firstSeconds + writtenSamples / port.rateHz();
        if (dueSeconds < nowSeconds + LEAST_LEAD_SECONDS) {
            giveUp(job, writtenSamples == 0 ? Outcome.LATE : Outcome.FAILED);
            return true;
        }
        if (piece.remaining() == 0) {
            int samples = piece.refill(totalSamples - writtenSamples);
            double centerHz = port.centerFor(job.signal().frequencyHz());
            job.signal().render(port.rateHz(), centerHz, dueSeconds - job.startSeconds(), piece.iq(), samples);
        }
        int taken = piece.writeTo(
                port,
                writtenSamples == 0 ? OptionalLong.of(firstNanos) : OptionalLong.empty(),
                writtenSamples + piece.remaining() == totalSamples);
        writtenSamples += taken;
        if (writtenSamples == totalSamples) {
            state = State.LEAVING;
        }
        return taken > 0;
    }

    private void giveUp(PendingBurst job, Outcome outcome) {
        job.end(outcome);
        if (state == State.WRITING) {
            state = writtenSamples == 0 ? State.LEAVING : State.CUTTING;
        }
    }

    private boolean cut() throws IOException {
        Arrays.fill(piece.iq(), 0, 2, 0);
        if (port.write(piece.iq(), 0, 1, OptionalLong.empty(), true) == 0) {
            return false;
        }
        state = State.LEAVING;
        return true;
    }

    private boolean leave(PendingBurst job, double nowSeconds) {
        if (writtenSamples > 0 && nowSeconds < firstSeconds + writtenSamples / port.rateHz() + CLEAR_SECONDS) {
            return false;
        }
        job.end(Outcome.SENT);
        jobs.removeFirst();
        state = State.IDLE;
        return true;
    }

    @Override
    public void abort() throws IOException {
        jobs.forEach(job -> job.end(Outcome.FAILED));
        jobs.clear();
        // What the radio holds cannot be called back.
        port.unkey();
        if (state == State.CUTTING || (state == State.WRITING && writtenSamples > 0)) {
            cut();
        }
        state = State.IDLE;
    }
}

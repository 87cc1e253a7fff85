package org.chirpgate.internal.fsk.demodulate;

import java.util.Arrays;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.Counters.Event;
import org.chirpgate.internal.channel.ModulationReceiver;
import org.chirpgate.internal.fsk.phy.FskFrame;
import org.chirpgate.internal.kernels.Signal;
import org.jspecify.annotations.Nullable;

/**
 * FSK reception on one channel, one frame at a time. The search waits while a frame is read. It goes on from the end of
 * a good one, and from the sync word of any other, so that a stronger frame which spoilt it is still found.
 */
public final class FskReceiver implements ModulationReceiver {
    private static final int PATTERN_BYTES = Pattern.BITS / 8;
    private static final int BYTE_SAMPLES = 8 * BitFilter.SAMPLES;

    /** Samples to spare before and after a frame, for all that the search, the synchronizer and the loop move it. */
    private static final int MARGIN =
            FskDemodulator.MAX_SLIP_SAMPLES + (1 + FskSynchronizer.PASSES) * BitFilter.SAMPLES;

    /** What a start needs after it: the pattern, the length, and a byte more by which the length is settled. */
    private static final int HEAD_BYTES = PATTERN_BYTES + 2;

    private static final int HEAD_SAMPLES = HEAD_BYTES * BYTE_SAMPLES + MARGIN;

    /** Starts that are searched together. The work on those after a candidate is done again, so they are few. */
    private static final int STARTS = 512;

    /**
     * A frame whose end has yet to come.
     *
     * @param first the sample of the history from which its lock counts
     * @param bytes from the pattern to the CRC
     */
    private record Reception(long first, FskLock lock, int bytes, double ebN0) {
        int samples() {
            return bytes * BYTE_SAMPLES + 2 * MARGIN;
        }
    }

    private final ChannelHistory history;
    private final FskMeter meter;
    private final Counters counters;
    private final PowerGate gate;
    private final FskSamples source;
    private final PatternSearch search = new PatternSearch(STARTS);
    private final FskSynchronizer synchronizer = new FskSynchronizer();
    private final FskDemodulator demodulator = new FskDemodulator();
    private final Signal samples =
            Signal.zeros((PATTERN_BYTES + FskFrame.bodyBytes(FskFrame.MAX_PAYLOAD_BYTES)) * BYTE_SAMPLES + 2 * MARGIN);

    /** The first sample at which a pattern may still start. */
    private long next;

    private @Nullable Reception reception;

    public FskReceiver(FskMeter meter, Counters counters) {
        this.meter = meter;
        this.counters = counters;
        history = meter.history();
        source = new FskSamples(history);
        gate = new PowerGate(history);
    }

    @Override
    public void advance() {
        if (source.holdSpike()) {
            // The spike is in the blocks' powers and in their floor, where it would hide weak frames from the gate.
            source.measureSpike();
            work();
        } else if (gate.admits()) {
            work();
        } else {
            next = Math.max(next, endOfStarts());
        }
    }

    @Override
    public void drain() {
        while (reception != null) {
            abandon();
            work();
        }
    }

    @Override
    public void abandon() {
        if (reception != null) {
            counters.count(Event.FSK_TRUNCATED);
            reception = null;
        }
    }

    /** Returns the radio's time of the sync word of the frame being read, or infinity if there is none. */
    double readingSyncSeconds() {
        return reception == null ? Double.POSITIVE_INFINITY : meter.syncSeconds(reception.first(), reception.lock());
    }

    private void work() {
        while (reception == null
                ? next < endOfStarts()
                : reception.first() + reception.samples() <= 2 * history.now()) {
            if (reception == null) {
                reception = searchOn();
            } else {
                finish(reception);
                reception = null;
            }
        }
    }

    private long endOfStarts() {
        return 2 * history.now() - HEAD_SAMPLES;
    }

    /** Searches the next starts, up to the first candidate. */
    private @Nullable Reception searchOn() {
        int starts = (int) Math.min(STARTS, endOfStarts() - next);
        long first = next - MARGIN;
        source.read(first, MARGIN + starts + HEAD_SAMPLES, samples);
        FskLock rough = search.find(samples, MARGIN, MARGIN + starts);
        if (rough == null) {
            next += starts;
            return null;
        }
        counters.count(Event.FSK_CANDIDATE);
        next = first + (long) rough.start() + 1;
        FskLock lock = synchronizer.refine(samples, rough);
        FskReading head = demodulator.read(samples, lock, HEAD_BYTES, 0);
        // All 40 bits must be right, which other senders' random bits are once in 3000 hours.
        if (!lock.pattern().begins(head.bytes())) {
            return null;
        }
        counters.count(Event.FSK_SYNCHRONIZED);
        gate.hold();
        next += Pattern.BITS * BitFilter.SAMPLES;
        int before = (int) lock.start() - MARGIN;
        int bodyBytes = FskFrame.bodyBytes(FskFrame.payloadBytes(head.bytes()[PATTERN_BYTES]));
        return new Reception(first + before, lock.from(before), PATTERN_BYTES + bodyBytes, head.ebN0());
    }

    private void finish(Reception frame) {
        source.read(frame.first(), frame.samples(), samples);
        FskReading reading = demodulator.read(samples, frame.lock(), frame.bytes(), frame.ebN0());
        byte[] body = Arrays.copyOfRange(reading.bytes(), PATTERN_BYTES, frame.bytes());
        boolean good = FskFrame.crcHolds(body);
        if (good) {
            next = frame.first() + (long) reading.end();
        }
        meter.report(frame.first(), frame.lock(), reading, body, good);
    }
}

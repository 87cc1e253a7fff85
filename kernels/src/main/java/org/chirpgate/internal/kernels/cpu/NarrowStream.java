package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.BankPlan.GUARD_DIVISOR;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelBatch;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Segment;
import org.chirpgate.internal.kernels.Signal;

/** One channel at one sample a chip, for the search, and the filter that makes it. Its ring is as short as the longest symbol, so as to stay in the cache. A block may run past the end, and is wrapped once the search has come that far. */
final class NarrowStream {
    /** A {@link ChannelFilter} on cache lines. */
    private record Gains(Aligned wide, float[] narrow) {
        Gains(ChannelFilter filter) {
            this(
                    Aligned.of(new Signal(filter.wide(), new float[filter.wide().length])),
                    Aligned.reals(filter.narrow().length));
            System.arraycopy(filter.narrow(), 0, narrow, ORIGIN, filter.narrow().length);
        }
    }

    /** Channels without notches share their filter, which then stays in the first-level cache. */
    private static final Map<Integer, Gains> PLAIN = new ConcurrentHashMap<>();

    private final ChannelPlan plan;

    private final int chips;
    private final int hop;
    private final int narrowLength;

    private final Signal narrow;

    /** The view of the narrow ring that the inverse transform writes. */
    private final Signal narrowOut;

    private ChannelFilter filter;
    private Gains gains;

    NarrowStream(BankPlan bank, ChannelPlan plan) {
        this.plan = plan;
        chips = bank.blockChips(plan);
        hop = bank.hopChips(plan);
        narrowLength = Math.max(Arithmetic.MAX_DECHIRP, chips);
        narrow = Aligned.zeros(narrowLength + chips).signal();
        narrowOut = plan.inverted() ? narrow : narrow.swapped();
        filter = ChannelFilter.plain(chips);
        gains = PLAIN.computeIfAbsent(chips, key -> new Gains(filter));
    }

    ChannelPlan plan() {
        return plan;
    }

    /** Returns the ring at one sample a chip: chip {@code c} is {@code c} modulo its length past the origin. */
    Signal narrow() {
        return narrow;
    }

    /** Returns the length of the narrow ring. No window wraps. */
    int narrowLength() {
        return narrowLength;
    }

    /** Returns the chips before a block. */
    long chipsBefore(long block) {
        return block * hop;
    }

    /** Takes on a batch whose bins are in the channel's ring. */
    void begin(ChannelBatch batch, Arithmetic math) {
        if (!batch.filter().equals(filter)) {
            filter = batch.filter();
            gains = new Gains(filter);
        }
        Segment segment = batch.segment();
        SampleRing wide = batch.ring();
        wide.acceptBins(segment.firstBlock(), segment.blocks(), gains.wide());
        wide.prefetch(segment.firstBlock(), segment.blocks(), math);
    }

    /** Filters a block, and returns its mean power. */
    float filter(SampleRing wide, long block, Arithmetic math, Scratch scratch) {
        // Without the swap back, the result is the conjugate a quarter of a cycle ahead.
        double phase = plan.inverted() ? 0.25 : 0;
        int to = ORIGIN + (int) (block * hop % narrowLength);
        math.decimate(wide.values(false), wide.binsOf(block), gains.narrow(), scratch.aligned(), chips);
        // The step moves the first guard to the end. There the next block overwrites it, so the transform can write
        // straight to the ring.
        math.mixedFft(chips, scratch.swapped(), ORIGIN, -phase, -1.0 / GUARD_DIVISOR, 1, narrowOut, to);
        return math.energy(narrow, to, hop) / hop;
    }

    /** Moves the chips that lie past the ring's end to its start. */
    void wrap(int count) {
        System.arraycopy(narrow.re(), ORIGIN + narrowLength, narrow.re(), ORIGIN, count);
        System.arraycopy(narrow.im(), ORIGIN + narrowLength, narrow.im(), ORIGIN, count);
    }
}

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

/** One channel at one sample a chip, for the search, and the filter that makes it. The ring's end falls between blocks. */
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

    private final BankPlan bank;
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
        this.bank = bank;
        this.plan = plan;
        chips = bank.blockChips(plan);
        hop = bank.hopChips(plan);
        int symbol = plan.maxSymbolChips();
        int commonMultiple = hop * Math.max(1, symbol / Integer.lowestOneBit(hop));
        narrowLength = commonMultiple * Math.ceilDiv((bank.maxBlocks() + 1) * hop + symbol, commonMultiple);
        narrow = Aligned.zeros(narrowLength + chips - hop).signal();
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

    /** Returns how many windows of an SF are complete before a block. */
    long windowsBefore(long block, int sf) {
        return (block * hop) >> sf;
    }

    /** Filters a batch whose bins are in the channel's ring, and fills in its blocks' powers. */
    void filter(ChannelBatch batch, Arithmetic math, Scratch scratch) {
        if (!batch.filter().equals(filter)) {
            filter = batch.filter();
            gains = new Gains(filter);
        }
        Segment segment = batch.segment();
        SampleRing wide = batch.ring();
        float[] powers = batch.powers();
        wide.acceptBins(segment.firstBlock(), segment.blocks(), gains.wide());
        wide.prefetch(segment.firstBlock(), segment.blocks(), math);
        for (int i = 0; i < segment.blocks(); i++) {
            long block = segment.firstBlock() + i;
            // Without the swap back, the result is the conjugate a quarter of a cycle ahead.
            double phase = bank.blockPhase(plan, block) + (plan.inverted() ? 0.25 : 0);
            int to = ORIGIN + (int) (block * hop % narrowLength);
            math.decimate(wide.values(false), wide.binsOf(block), gains.narrow(), scratch.aligned(), chips);
            // The step moves the first guard to the end. There the next block overwrites it, so the transform can write
            // straight to the ring.
            math.mixedFft(chips, scratch.swapped(), ORIGIN, -phase, -1.0 / GUARD_DIVISOR, 1, narrowOut, to);
            powers[i] = math.energy(narrow, to, hop) / hop;
        }
    }
}

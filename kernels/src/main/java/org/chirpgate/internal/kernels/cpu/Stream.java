package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.BankPlan.GUARD_DIVISOR;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Signal;

/** The samples of one channel, and the filter that makes them. Neither ring's end falls inside a block's output. */
public final class Stream {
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

    /**
     * For each phase of a block, in sixteenths of a cycle: a window for the inverse transform that applies it, and moves
     * the first guard to the end. There the next block overwrites it, so the transform can write straight to the ring.
     */
    private static final Aligned[] TURNS = new Aligned[GUARD_DIVISOR];

    static {
        Arrays.setAll(
                TURNS, turn -> Aligned.of(Signal.polar(GUARD_DIVISOR, 1, k -> -(double) (k + turn) / GUARD_DIVISOR)));
    }

    private final BankPlan bank;
    private final ChannelPlan plan;
    private final int bankIndex;
    private final int indexInBank;
    private final int chips;
    private final int hop;
    private final WideRing wide;
    private final int narrowLength;
    private final Signal narrow;

    /** The view of the narrow ring that the inverse transform writes. */
    private final Signal narrowOut;

    private Gains gains;

    /** Makes rings that let the search fall this many blocks behind the filter. */
    Stream(BankPlan bank, int bankIndex, int indexInBank, int searchBlocks) {
        this.bank = bank;
        this.bankIndex = bankIndex;
        this.indexInBank = indexInBank;
        plan = bank.channels().get(indexInBank);
        chips = bank.blockChips(plan);
        hop = bank.hopChips(plan);
        wide = new WideRing(bank, plan);
        int symbol = plan.maxSymbolChips();
        int commonMultiple = hop * Math.max(1, symbol / Integer.lowestOneBit(hop));
        narrowLength = commonMultiple * Math.ceilDiv((searchBlocks + 1) * hop + symbol, commonMultiple);
        narrow = Aligned.zeros(narrowLength + chips - hop).signal();
        narrowOut = plan.inverted() ? narrow : narrow.swapped();
        gains = PLAIN.computeIfAbsent(chips, key -> new Gains(ChannelFilter.plain(key)));
    }

    public ChannelPlan plan() {
        return plan;
    }

    /** Returns which of the batches feeds it. */
    public int bankIndex() {
        return bankIndex;
    }

    /** Returns which of that batch's findings are its own. */
    public int indexInBank() {
        return indexInBank;
    }

    /** Returns the ring at one sample a chip: chip {@code c} is {@code c} modulo its length past the origin. */
    public Signal narrow() {
        return narrow;
    }

    /** Returns the length of the narrow ring. No window wraps. */
    public int narrowLength() {
        return narrowLength;
    }

    /** Returns how many windows of an SF are complete before a block. */
    public long windowsBefore(long block, int sf) {
        return (block * hop) >> sf;
    }

    WideRing wide() {
        return wide;
    }

    void setFilter(ChannelFilter filter) {
        gains = new Gains(filter);
    }

    /** Takes on a batch whose bins are in the wide ring. */
    void begin(Batch batch) {
        wide.advance(batch.firstBlock(), batch.blocks(), gains.wide());
    }

    /** Writes some of the batch's blocks to the narrow ring, and their mean powers to the findings. */
    void filter(Batch batch, int first, int end, Arithmetic math, Scratch scratch) {
        float[] powers = batch.findings(indexInBank).power();
        wide.prefetch(batch.firstBlock() + first, end - first, math);
        for (int i = first; i < end; i++) {
            long block = batch.firstBlock() + i;
            // Without the swap back, the result is the conjugate a quarter of a cycle ahead.
            double phase = bank.blockPhase(plan, block) + (plan.inverted() ? 0.25 : 0);
            Aligned turn = TURNS[(int) (phase * GUARD_DIVISOR) % GUARD_DIVISOR];
            int to = ORIGIN + (int) (block * hop % narrowLength);
            math.decimate(wide.values(false), wide.binsOf(block), gains.narrow(), scratch.aligned(), chips);
            math.fft(chips, scratch.swapped(), ORIGIN, turn, narrowOut, to);
            powers[i] = math.energy(narrow, to, hop) / hop;
        }
    }
}

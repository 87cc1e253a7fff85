package org.chirpgate.internal.kernels.cpu;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Signal;

/** The samples of one channel, and the filter that makes them. Neither ring's end falls inside a block's output. */
public final class Stream {
    /** A {@link ChannelFilter} as complex factors. */
    record Gains(Aligned wide, Aligned narrow) {
        Gains(ChannelFilter filter) {
            this(real(filter.wide()), real(filter.narrow()));
        }

        private static Aligned real(float[] values) {
            return Aligned.of(new Signal(values, new float[values.length]));
        }
    }

    /** Channels without notches share their filter, which then stays in the first-level cache. */
    private static final Map<Integer, Gains> PLAIN = new ConcurrentHashMap<>();

    private final BankPlan bank;
    private final ChannelPlan plan;
    private final int bankIndex;
    private final int indexInBank;
    private final Aligned wide;
    private final Signal wideSwapped;
    private final Aligned narrow;
    private Gains gains;

    Stream(BankPlan bank, int bankIndex, int indexInBank) {
        this.bank = bank;
        this.bankIndex = bankIndex;
        this.indexInBank = indexInBank;
        plan = bank.channels().get(indexInBank);
        int hop = bank.hopChips(plan);
        wide = Aligned.zeros(2 * hop * Math.ceilDiv(bank.ringChips(plan), hop));
        wideSwapped = wide.signal().swapped();
        int symbol = plan.maxSymbolChips();
        int commonMultiple = hop * Math.max(1, symbol / Integer.lowestOneBit(hop));
        narrow = Aligned.zeros(commonMultiple * Math.ceilDiv(bank.maxBlocks() * hop + symbol, commonMultiple));
        gains = PLAIN.computeIfAbsent(bank.blockChips(plan), chips -> new Gains(ChannelFilter.plain(chips)));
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

    /** Returns the ring at one sample a chip: chip {@code c} is at {@code c} modulo its length. No window wraps. */
    public Aligned narrow() {
        return narrow;
    }

    /** Returns how many windows of an SF are complete before a block. */
    public long windowsBefore(long block, int sf) {
        return (block * bank.hopChips(plan)) >> sf;
    }

    /** Returns the ring at two samples a chip. */
    Aligned wide() {
        return wide;
    }

    Signal wideSwapped() {
        return wideSwapped;
    }

    Gains gains() {
        return gains;
    }

    void setFilter(ChannelFilter filter) {
        gains = new Gains(filter);
    }
}

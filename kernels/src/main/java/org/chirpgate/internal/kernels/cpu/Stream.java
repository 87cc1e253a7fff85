package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Signal;

/** The samples of one channel, and the filter that makes them. Neither ring's end falls inside a block's output. */
public final class Stream {
    private final BankPlan bank;
    private final ChannelPlan plan;
    private final int bankIndex;
    private final int indexInBank;
    private final Aligned wide;
    private final Signal wideSwapped;
    private final Aligned narrow;
    private final Aligned wideGains;
    private final Aligned narrowGains;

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
        wideGains = Aligned.zeros(2 * bank.blockChips(plan));
        narrowGains = Aligned.zeros(wideGains.length());
        setFilter(ChannelFilter.plain(bank.blockChips(plan)));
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

    Aligned wideGains() {
        return wideGains;
    }

    Aligned narrowGains() {
        return narrowGains;
    }

    void setFilter(ChannelFilter filter) {
        System.arraycopy(filter.wide(), 0, wideGains.re(), ORIGIN, wideGains.length());
        System.arraycopy(filter.narrow(), 0, narrowGains.re(), ORIGIN, narrowGains.length());
    }
}

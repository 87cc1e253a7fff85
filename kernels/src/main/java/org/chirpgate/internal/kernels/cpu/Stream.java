package org.chirpgate.internal.kernels.cpu;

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
    private final Signal wide;
    private final Signal wideSwapped;
    private final Signal narrow;
    private final Signal wideGains;
    private final Signal narrowGains;

    Stream(BankPlan bank, int bankIndex, int indexInBank) {
        this.bank = bank;
        this.bankIndex = bankIndex;
        this.indexInBank = indexInBank;
        plan = bank.channels().get(indexInBank);
        int hop = bank.hopChips(plan);
        wide = Signal.zeros(2 * hop * Math.ceilDiv(bank.ringChips(plan), hop));
        wideSwapped = wide.swapped();
        int symbol = plan.maxSymbolChips();
        int commonMultiple = hop * Math.max(1, symbol / Integer.lowestOneBit(hop));
        narrow = Signal.zeros(commonMultiple * Math.ceilDiv(bank.maxBlocks() * hop + symbol, commonMultiple));
        wideGains = Signal.zeros(2 * bank.blockChips(plan));
        narrowGains = Signal.zeros(wideGains.length());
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
    public Signal narrow() {
        return narrow;
    }

    /** Returns how many windows of an SF are complete before a block. */
    public long windowsBefore(long block, int sf) {
        return (block * bank.hopChips(plan)) >> sf;
    }

    /** Returns the ring at two samples a chip. */
    Signal wide() {
        return wide;
    }

    Signal wideSwapped() {
        return wideSwapped;
    }

    Signal wideGains() {
        return wideGains;
    }

    Signal narrowGains() {
        return narrowGains;
    }

    void setFilter(ChannelFilter filter) {
        System.arraycopy(filter.wide(), 0, wideGains.re(), 0, wideGains.length());
        System.arraycopy(filter.narrow(), 0, narrowGains.re(), 0, narrowGains.length());
    }
}

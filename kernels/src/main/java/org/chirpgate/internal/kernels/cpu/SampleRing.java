package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Signal;
import org.jspecify.annotations.Nullable;

/**
 * A channel's history in the host's memory, at two samples a chip. Time is in chips from the bank's first sample, before
 * which all is zero.
 *
 * <p>A device writes samples. The CPU's front end leaves in a block's slot the bins that the filter passes, which are as
 * many. They are turned into samples only when someone asks for them, which on a quiet channel is seldom.
 */
public final class SampleRing {
    private final BankPlan bank;
    private final ChannelPlan plan;
    private final int slotLength;

    /** The bins at each end of a block's that are not kept, and the samples at each end that are dropped. */
    private final int guard;

    private final Signal values;
    private final Signal swapped;

    /** For each slot that still holds bins, the gains to apply to them. */
    private final @Nullable Aligned[] pending;

    /** The blocks that may be asked for. Another thread may be writing newer bins over those before. */
    private long oldestBlock;

    private long endBlock;

    private SampleRing(BankPlan bank, ChannelPlan plan) {
        this.bank = bank;
        this.plan = plan;
        slotLength = 2 * bank.hopChips(plan);
        guard = bank.blockChips(plan) - bank.hopChips(plan);
        pending = new Aligned[Math.ceilDiv(bank.ringChips(plan), bank.hopChips(plan))];
        values = Aligned.zeros(length() + 2 * guard).signal();
        swapped = values.swapped();
    }

    /** Returns an empty ring for every channel of some banks. */
    public static List<SampleRing> allOf(List<BankPlan> banks) {
        return banks.stream()
                .flatMap(bank -> bank.channels().stream().map(channel -> new SampleRing(bank, channel)))
                .toList();
    }

    public BankPlan bank() {
        return bank;
    }

    public ChannelPlan plan() {
        return plan;
    }

    /** Takes the wide stream of a batch's blocks from two runs of floats, which begin at offsets in bytes. */
    public void write(long firstBlock, int blocks, MemorySegment source, long reOffset, long imOffset) {
        accept(firstBlock, blocks, null);
        int to = indexOf(firstBlock * slotLength);
        int count = blocks * slotLength;
        copy(source, reOffset, values.re(), to, count);
        copy(source, imOffset, values.im(), to, count);
    }

    private void copy(MemorySegment source, long offset, float[] part, int to, int count) {
        int head = Math.min(count, endIndex() - to);
        MemorySegment.copy(source, ValueLayout.JAVA_FLOAT_UNALIGNED, offset, part, to, head);
        long tailOffset = offset + (long) head * Float.BYTES;
        MemorySegment.copy(source, ValueLayout.JAVA_FLOAT_UNALIGNED, tailOffset, part, indexOf(0), count - head);
    }

    /** Returns a copy of some samples that lie in the history, for checks. */
    public Signal read(long firstSample, int count, Arithmetic math) {
        synthesize(firstSample, count, math, Scratch.of(2 * bank.blockChips(plan)));
        Signal out = Signal.zeros(count);
        copyOut(values, firstSample, count, out, 0);
        return out;
    }

    /** Copies samples from one of the views of {@link #values}, across the ring's end. */
    void copyOut(Signal view, long firstSample, int count, Signal out, int to) {
        int from = indexOf(firstSample);
        int head = Math.min(count, endIndex() - from);
        System.arraycopy(view.re(), from, out.re(), to, head);
        System.arraycopy(view.im(), from, out.im(), to, head);
        System.arraycopy(view.re(), indexOf(0), out.re(), to + head, count - head);
        System.arraycopy(view.im(), indexOf(0), out.im(), to + head, count - head);
    }

    /** Returns how many samples it holds. */
    int length() {
        return pending.length * slotLength;
    }

    /** Returns the memory, or the view of it that is the conjugate a quarter of a cycle ahead. */
    Signal values(boolean conjugate) {
        return conjugate ? swapped : values;
    }

    /** Returns where a sample lies in {@link #values}. */
    int indexOf(long sample) {
        return ORIGIN + guard + Math.floorMod(sample, length());
    }

    /** Returns where the ring ends in {@link #values}. */
    int endIndex() {
        return ORIGIN + guard + length();
    }

    /** Returns where the lowest of a block's {@code 2C} bins would lie. Those that are not kept read as other values. */
    int binsOf(long block) {
        return ORIGIN + (int) (block % pending.length) * slotLength;
    }

    /** Keeps a block's bins, the lowest of which is at {@code from}. Memory is slower than the turn to the block's phase. */
    void storeBins(long block, Signal spectrum, int from, Arithmetic math) {
        math.turn(
                spectrum, from + guard, bank.blockPhase(plan, block), false, values, binsOf(block) + guard, slotLength);
    }

    /** Takes on a batch of stored blocks, and the gains that hold for them. */
    void acceptBins(long firstBlock, int blocks, Aligned gains) {
        accept(firstBlock, blocks, gains);
    }

    private void accept(long firstBlock, int blocks, @Nullable Aligned gains) {
        oldestBlock = Math.max(0, firstBlock + bank.flightBlocks() - pending.length);
        endBlock = firstBlock + blocks;
        for (long block = firstBlock; block < endBlock; block++) {
            pending[(int) (block % pending.length)] = gains;
        }
    }

    /** Reads the bins of some blocks in one sweep, which fills the cache twice as fast as the filter's short runs do. */
    void prefetch(long firstBlock, int blocks, Arithmetic math) {
        int from = binsOf(firstBlock) + guard;
        math.energy(values, from, Math.min(blocks * slotLength, endIndex() - from));
    }

    /** Makes samples of all the slots in a stretch that still hold bins. */
    void synthesize(long firstSample, int count, Arithmetic math, Scratch scratch) {
        long end = Math.min(endBlock, Math.ceilDiv(firstSample + count, slotLength));
        for (long block = Math.max(oldestBlock, firstSample / slotLength); block < end; block++) {
            int slot = (int) (block % pending.length);
            Aligned gains = pending[slot];
            if (gains != null) {
                pending[slot] = null;
                synthesize(block, gains, math, scratch);
            }
        }
    }

    private void synthesize(long block, Aligned gains, Arithmetic math, Scratch scratch) {
        int bins = binsOf(block);
        math.fft(slotLength + 2 * guard, swapped, bins, gains, scratch.swapped(), ORIGIN);
        Signal result = plan.inverted() ? scratch.swapped() : scratch.signal();
        // With the centre in the middle of the bins, every second sample comes out negated.
        math.turn(result, ORIGIN + guard, plan.inverted() ? -0.25 : 0, true, values, bins + guard, slotLength);
    }
}

package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Signal;
import org.jspecify.annotations.Nullable;

/**
 * A channel's ring at two samples a chip. A block's slot first holds the bins that the filter passes, which are as many
 * as its samples. They are turned into samples only when someone asks for them, which on a quiet channel is seldom.
 */
final class WideRing {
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

    WideRing(BankPlan bank, ChannelPlan plan) {
        this.bank = bank;
        this.plan = plan;
        slotLength = 2 * bank.hopChips(plan);
        guard = bank.blockChips(plan) - bank.hopChips(plan);
        pending = new Aligned[Math.ceilDiv(bank.ringChips(plan), bank.hopChips(plan))];
        values = Aligned.zeros(length() + 2 * guard).signal();
        swapped = values.swapped();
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

    /** Keeps a block's bins, the lowest of which is at {@code from}. */
    void store(long block, Signal spectrum, int from) {
        int to = binsOf(block) + guard;
        System.arraycopy(spectrum.re(), from + guard, values.re(), to, slotLength);
        System.arraycopy(spectrum.im(), from + guard, values.im(), to, slotLength);
    }

    /** Takes on a batch of stored blocks, and the gains that hold for them. */
    void advance(long firstBlock, int blocks, Aligned gains) {
        oldestBlock = Math.max(0, firstBlock + bank.maxBlocks() - pending.length);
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
    void develop(long firstSample, int count, Arithmetic math, Scratch scratch) {
        long end = Math.min(endBlock, Math.ceilDiv(firstSample + count, slotLength));
        for (long block = Math.max(oldestBlock, firstSample / slotLength); block < end; block++) {
            int slot = (int) (block % pending.length);
            Aligned gains = pending[slot];
            if (gains != null) {
                pending[slot] = null;
                develop(block, gains, math, scratch);
            }
        }
    }

    private void develop(long block, Aligned gains, Arithmetic math, Scratch scratch) {
        int bins = binsOf(block);
        math.fft(slotLength + 2 * guard, swapped, bins, gains, scratch.swapped(), ORIGIN);
        Signal result = plan.inverted() ? scratch.swapped() : scratch.signal();
        double phase = plan.inverted() ? -0.25 - bank.blockPhase(plan, block) : bank.blockPhase(plan, block);
        // With the centre in the middle of the bins, every second sample comes out negated.
        math.turn(result, ORIGIN + guard, phase, true, values, bins + guard, slotLength);
    }
}

package org.chirpgate.internal.channelize;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.Encoding;
import org.jspecify.annotations.Nullable;

/** Gathers a radio's bytes, however they are cut, into batches of overlapping blocks for one bank. */
public final class BankFeed {
    private final BankPlan bank;
    private final Batch batch;
    private final int sampleBytes;
    private final @Nullable FloatScale scale;

    /** The block whose first sample is at the start of the batch's bytes. */
    private long nextBlock;

    /** For each block from that one on, whether silence was put into it. */
    private final boolean[] silent;

    private int filled;
    private float gain = 1;

    /** The radio's sample count minus the bank's. They part where a gap is left out or silence is put in. */
    private long sampleOffset;

    public BankFeed(BankPlan bank) {
        this.bank = bank;
        batch = new Batch(bank);
        silent = new boolean[bank.maxBlocks() + 2];
        sampleBytes = bank.encoding().bytesPerSample();
        scale = bank.encoding() == Encoding.F32 ? new FloatScale(batch.bytes()) : null;
        offerSilence(-bank.firstSample(0));
    }

    public BankPlan bank() {
        return bank;
    }

    public Batch batch() {
        return batch;
    }

    /** Takes as many of the remaining bytes as fit. */
    public void offer(ByteBuffer bytes) {
        int count = Math.min(bytes.remaining(), batch.bytes().length - filled);
        bytes.get(batch.bytes(), filled, count);
        filled += count;
    }

    /** Takes back the bytes of a sample that is not complete. */
    public ByteBuffer takePartialSample() {
        int end = filled;
        filled -= filled % sampleBytes;
        return ByteBuffer.wrap(Arrays.copyOfRange(batch.bytes(), filled, end));
    }

    /** Takes as many silent samples as fit, after whole samples only, and returns how many. */
    public long offerSilence(long samples) {
        int count = (int) Math.min(samples, (batch.bytes().length - filled) / sampleBytes);
        Arrays.fill(batch.bytes(), filled, filled + count * sampleBytes, (byte)
                bank.encoding().zero());
        for (int i = 0; i < silent.length && batch.byteOffset(nextBlock + i) < filled + count * sampleBytes; i++) {
            silent[i] |= batch.byteEnd(nextBlock + i) > filled;
        }
        filled += count * sampleBytes;
        return count;
    }

    /** Returns whether a block of the batch holds only the radio's own samples. */
    public boolean isReal(int blockInBatch) {
        return !silent[blockInBatch];
    }

    public boolean full() {
        return filled == batch.bytes().length;
    }

    /** Lets the radio's time run ahead of the bank's, or fall behind it, from here on. */
    public void shiftTime(long samples) {
        sampleOffset += samples;
    }

    /** Returns the radio's time for a time of the bank, both in seconds. */
    public double radioSeconds(double bankSeconds) {
        return bankSeconds + sampleOffset / bank.rateHz();
    }

    /** Returns the radio's time up to which the channels have their samples. */
    public double doneSeconds() {
        return radioSeconds(nextBlock * bank.hopSamples() / bank.rateHz());
    }

    /** Sets the batch to the whole blocks at hand that share a filter and a gain, and returns how many they are. */
    public int prepare() {
        batch.set(nextBlock, 0, gain);
        long limit = Math.min(bank.maxBlocks(), Notches.nextReview(nextBlock) - nextBlock);
        int blocks = 0;
        for (; blocks < limit && batch.byteEnd(nextBlock + blocks) <= filled; blocks++) {
            long block = nextBlock + blocks;
            float wanted = scale == null ? gain : scale.gainFor(batch.byteOffset(block), batch.byteEnd(block), gain);
            if (wanted != gain && blocks > 0) {
                break;
            }
            gain = wanted;
        }
        batch.set(nextBlock, blocks, gain);
        return blocks;
    }

    /** Lets go of the prepared blocks, keeping what later ones overlap. */
    public void consume() {
        if (batch.blocks() > 0) {
            nextBlock += batch.blocks();
            int used = batch.byteOffset(nextBlock);
            filled -= used;
            System.arraycopy(silent, batch.blocks(), silent, 0, silent.length - batch.blocks());
            Arrays.fill(silent, silent.length - batch.blocks(), silent.length, false);
            System.arraycopy(batch.bytes(), used, batch.bytes(), 0, filled);
        }
    }

    /** Numbers the blocks from 0 again, for new kernels. The radio's time and the bytes at hand are kept. */
    public void restart() {
        sampleOffset += bank.firstSample(nextBlock) - bank.firstSample(0);
        nextBlock = 0;
    }
}

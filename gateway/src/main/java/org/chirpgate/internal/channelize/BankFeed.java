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
    private final byte[] bytes;
    private final int sampleBytes;
    private final @Nullable FloatScale scale;

    /** The block whose first sample is at the start of the batch's bytes. */
    private long nextBlock;

    /** For each block from that one on, whether silence was put into it. */
    private final boolean[] silent;

    private int batchBlocks;

    /** The bytes that make a batch. */
    private int capacity;

    private int filled;
    private float gain = 1;

    /** The radio's sample count minus the bank's. They part where a gap is left out or silence is put in. */
    private long sampleOffset;

    public BankFeed(BankPlan bank) {
        this.bank = bank;
        bytes = new byte[bank.bytesFor(bank.maxBlocks())];
        setBatchBlocks(bank.maxBlocks());
        silent = new boolean[bank.maxBlocks() + 2];
        sampleBytes = bank.encoding().bytesPerSample();
        scale = bank.encoding() == Encoding.F32 ? new FloatScale(bytes) : null;
        offerSilence(-bank.firstSample(0));
    }

    public BankPlan bank() {
        return bank;
    }

    /** Makes the batches shorter than the bank allows, or as long again. */
    public void setBatchBlocks(int blocks) {
        batchBlocks = blocks;
        capacity = bank.bytesFor(blocks);
    }

    /** Returns a batch for {@link #prepare}. All share the feed's bytes. */
    public Portion newPortion() {
        return new Portion(new Batch(bank, bytes), new boolean[bank.maxBlocks()]);
    }

    /** Takes as many of the remaining bytes as fit. */
    public void offer(ByteBuffer samples) {
        int count = Math.min(samples.remaining(), room());
        samples.get(bytes, filled, count);
        filled += count;
    }

    /** Takes back the bytes of a sample that is not complete. */
    public ByteBuffer takePartialSample() {
        int end = filled;
        filled -= filled % sampleBytes;
        return ByteBuffer.wrap(Arrays.copyOfRange(bytes, filled, end));
    }

    /** Takes as many silent samples as fit, after whole samples only, and returns how many. */
    public long offerSilence(long samples) {
        int count = (int) Math.min(samples, room() / sampleBytes);
        Arrays.fill(bytes, filled, filled + count * sampleBytes, (byte)
                bank.encoding().zero());
        for (int i = 0; i < silent.length && byteOffset(i) < filled + count * sampleBytes; i++) {
            silent[i] |= byteEnd(i) > filled;
        }
        filled += count * sampleBytes;
        return count;
    }

    public boolean full() {
        return room() == 0;
    }

    /** Lets the radio's time run ahead of the bank's, or fall behind it, from here on. */
    public void shiftTime(long samples) {
        sampleOffset += samples;
    }

    /** Returns the radio's time for a time of the bank, both in seconds. */
    public double radioSeconds(double bankSeconds) {
        return bankSeconds + sampleOffset / bank.rateHz();
    }

    /** Returns the radio's time up to which the samples have gone into batches. */
    public double fedSeconds() {
        return radioSeconds(nextBlock * bank.hopSamples() / bank.rateHz());
    }

    /** Sets a batch to the whole blocks at hand that share a filter and a gain. */
    public void prepare(Portion portion) {
        long untilReview = Notches.nextReview(nextBlock) - nextBlock;
        long limit = Math.min(batchBlocks, untilReview);
        int blocks = 0;
        for (; blocks < limit && byteEnd(blocks) <= filled; blocks++) {
            float wanted = scale == null ? gain : scale.gainFor(byteOffset(blocks), byteEnd(blocks), gain);
            if (wanted != gain && blocks > 0) {
                break;
            }
            gain = wanted;
        }
        portion.batch().set(nextBlock, blocks, gain);
        portion.batch().setWantsSpectra(blocks == untilReview);
        System.arraycopy(silent, 0, portion.silent(), 0, blocks);
    }

    /** Lets go of the prepared blocks, keeping what later ones overlap. */
    public void consume(Batch batch) {
        if (batch.blocks() > 0) {
            int used = byteOffset(batch.blocks());
            nextBlock += batch.blocks();
            filled -= used;
            System.arraycopy(silent, batch.blocks(), silent, 0, silent.length - batch.blocks());
            Arrays.fill(silent, silent.length - batch.blocks(), silent.length, false);
            System.arraycopy(bytes, used, bytes, 0, filled);
        }
    }

    /** Numbers the blocks from 0 again, for new kernels. The radio's time and the bytes at hand are kept. */
    public void restart() {
        sampleOffset += bank.firstSample(nextBlock) - bank.firstSample(0);
        nextBlock = 0;
    }

    private int room() {
        return Math.max(0, capacity - filled);
    }

    /** Returns where a block's samples begin, counting blocks from the next. */
    private int byteOffset(int ahead) {
        return bank.byteOffset(nextBlock, nextBlock + ahead);
    }

    private int byteEnd(int ahead) {
        return bank.byteEnd(nextBlock, nextBlock + ahead);
    }
}

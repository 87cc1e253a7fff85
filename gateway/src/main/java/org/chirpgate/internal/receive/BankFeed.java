package org.chirpgate.internal.receive;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Segment;
import org.jspecify.annotations.Nullable;

/** Gathers a radio's bytes, however they are cut, into segments of overlapping blocks for one bank. */
final class BankFeed {
    private final BankPlan bank;

    private final int sampleBytes;
    private final @Nullable FloatScale scale;

    /** Memory for the segments whose bytes a device may still need, oldest first. */
    private final Deque<byte[]> lent = new ArrayDeque<>();

    private byte[] buffer;

    /** The block whose first sample is at the start of the buffer. */
    private long nextBlock;

    /** For each block from that one on, whether silence was put into it. */
    private final boolean[] padded;

    private final int batchBlocks;

    /** The bytes that make a batch. */
    private final int capacity;

    private int filled;
    private float gain = 1;

    /** The radio's sample count minus the bank's. They part where a gap is left out or silence is put in. */
    private long sampleOffset;

    /**
     * Prepares for segments of up to a number of blocks.
     *
     * @param kept how many of the latest segments must keep their bytes
     */
    BankFeed(BankPlan bank, int batchBlocks, int kept) {
        this.bank = bank;
        this.batchBlocks = batchBlocks;
        capacity = bank.bytesFor(batchBlocks);
        for (int i = 0; i <= kept; i++) {
            lent.add(new byte[capacity]);
        }
        buffer = lent.remove();
        padded = new boolean[batchBlocks + 2];
        sampleBytes = bank.encoding().bytesPerSample();
        scale = bank.encoding() == Encoding.F32 ? new FloatScale() : null;
        offerSilence(-bank.firstSample(0));
    }

    BankPlan bank() {
        return bank;
    }

    /** Takes as many of the remaining bytes as fit. */
    void offer(ByteBuffer samples) {
        int count = Math.min(samples.remaining(), room());
        samples.get(buffer, filled, count);
        filled += count;
    }

    /** Takes back the bytes of a sample that is not complete. */
    ByteBuffer takePartialSample() {
        int end = filled;
        filled -= filled % sampleBytes;
        return ByteBuffer.wrap(Arrays.copyOfRange(buffer, filled, end));
    }

    /** Takes as many silent samples as fit, after whole samples only, and returns how many. */
    long offerSilence(long samples) {
        int count = (int) Math.min(samples, room() / sampleBytes);
        Arrays.fill(buffer, filled, filled + count * sampleBytes, (byte)
                bank.encoding().zero());
        for (int i = 0; i < padded.length && byteOffset(i) < filled + count * sampleBytes; i++) {
            padded[i] |= byteEnd(i) > filled;
        }
        filled += count * sampleBytes;
        return count;
    }

    boolean full() {
        return room() == 0;
    }

    /** Lets the radio's time run ahead of the bank's, or fall behind it, from here on. */
    void shiftTime(long samples) {
        sampleOffset += samples;
    }

    /** Returns the radio's time for a time of the bank, both in seconds. */
    double radioSeconds(double bankSeconds) {
        return bankSeconds + sampleOffset / bank.rateHz();
    }

    /** Returns the radio's time up to which the samples have gone into batches. */
    double fedSeconds() {
        return radioSeconds(nextBlock * bank.hopSamples() / bank.rateHz());
    }

    /** Sets a segment to the whole blocks at hand that share a filter and a gain. */
    void prepare(Segment segment) {
        long limit = Math.min(batchBlocks, Notches.nextReview(nextBlock) - nextBlock);
        int blocks = 0;
        for (; blocks < limit && byteEnd(blocks) <= filled; blocks++) {
            float wanted = scale == null ? gain : scale.gainFor(buffer, byteOffset(blocks), byteEnd(blocks), gain);
            if (wanted != gain && blocks > 0) {
                break;
            }
            gain = wanted;
        }
        segment.set(buffer, nextBlock, blocks, gain);
        System.arraycopy(padded, 0, segment.padded(), 0, blocks);
    }

    /** Lets go of the prepared blocks, keeping what later ones overlap. */
    void consume(Segment segment) {
        int blocks = segment.blocks();
        if (blocks > 0) {
            int used = byteOffset(blocks);
            nextBlock += blocks;
            filled -= used;
            System.arraycopy(padded, blocks, padded, 0, padded.length - blocks);
            Arrays.fill(padded, padded.length - blocks, padded.length, false);
            lent.add(buffer);
            buffer = lent.remove();
            System.arraycopy(segment.bytes(), used, buffer, 0, filled);
        }
    }

    private int room() {
        return capacity - filled;
    }

    /** Returns where a block's samples begin, counting blocks from the next. */
    private int byteOffset(int ahead) {
        return bank.byteOffset(nextBlock, nextBlock + ahead);
    }

    private int byteEnd(int ahead) {
        return bank.byteEnd(nextBlock, nextBlock + ahead);
    }
}

package org.chirpgate.internal.receive;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Interleaving;
import org.chirpgate.internal.kernels.Segment;
import org.jspecify.annotations.Nullable;

/** Gathers a radio's bytes, however they are cut, into segments of overlapping blocks for one bank. Its antennas' segments always hold the same blocks. */
final class BankFeed {
    private final BankPlan bank;

    private final int antennas;

    /** The size of one sample of every antenna. */
    private final int sampleBytes;

    private final @Nullable FloatScale scale;

    /** Memory for the segments whose bytes a device may still need, oldest first. */
    private final Deque<byte[][]> lent = new ArrayDeque<>();

    /** For each antenna, the memory of its next segment. */
    private byte[][] streams;

    /** The bytes as they came. With one antenna it is that antenna's stream, which saves a copy. */
    private byte[] buffer;

    /** The block whose first sample is at the start of the buffer. */
    private long nextBlock;

    /** For each block from that one on, whether silence was put into it. */
    private final boolean[] padded;

    private final int batchBlocks;

    /** The bytes that make a batch. */
    private final int capacity;

    private int filled;

    /** For each antenna. */
    private final float[] gains;

    /** The radio's sample count minus the bank's. They part where a gap is left out or silence is put in. */
    private long sampleOffset;

    /**
     * Prepares for segments of up to a number of blocks.
     *
     * @param kept how many of the latest segments must keep their bytes
     */
    BankFeed(BankPlan bank, int antennas, int batchBlocks, int kept) {
        this.bank = bank;
        this.batchBlocks = batchBlocks;
        this.antennas = antennas;
        capacity = antennas * bank.bytesFor(batchBlocks);
        for (int i = 0; i <= kept; i++) {
            lent.add(new byte[antennas][capacity / antennas]);
        }
        streams = lent.remove();
        buffer = antennas == 1 ? streams[0] : new byte[capacity];
        gains = new float[antennas];
        Arrays.fill(gains, 1);
        padded = new boolean[batchBlocks + 2];
        sampleBytes = antennas * bank.encoding().bytesPerSample();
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
        for (int i = 0; i < padded.length && antennas * byteOffset(i) < filled + count * sampleBytes; i++) {
            padded[i] |= antennas * byteEnd(i) > filled;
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

    /** Sets a segment for each antenna, from a batch's {@code firstBank} on, to the whole blocks at hand that share a filter and a gain. */
    void prepare(Batch batch, int firstBank) {
        long limit = Math.min(batchBlocks, Notches.nextReview(nextBlock) - nextBlock);
        int blocks = 0;
        while (blocks < limit && antennas * byteEnd(blocks) <= filled) {
            blocks++;
        }
        for (int antenna = 0; antenna < antennas && blocks > 0; antenna++) {
            if (antennas > 1) {
                int size = bank.encoding().bytesPerSample();
                new Interleaving(antennas, size).extract(buffer, antenna, streams[antenna], byteEnd(blocks - 1) / size);
            }
            blocks = scale == null ? blocks : blocksOfOneGain(scale, antenna, blocks);
        }
        for (int antenna = 0; antenna < antennas; antenna++) {
            Segment segment = batch.segment(firstBank + antenna);
            segment.set(streams[antenna], nextBlock, blocks, gains[antenna]);
            System.arraycopy(padded, 0, segment.padded(), 0, blocks);
        }
    }

    /** Sets an antenna's gain for the next block, and returns how many blocks it suits, up to a limit. */
    private int blocksOfOneGain(FloatScale floats, int antenna, int limit) {
        byte[] bytes = streams[antenna];
        float gain = floats.gainFor(bytes, 0, byteEnd(0), gains[antenna]);
        gains[antenna] = gain;
        int blocks = 1;
        while (blocks < limit && floats.gainFor(bytes, byteOffset(blocks), byteEnd(blocks), gain) == gain) {
            blocks++;
        }
        return blocks;
    }

    /** Lets go of the prepared blocks, keeping what later ones overlap. */
    void consume(int blocks) {
        if (blocks > 0) {
            int used = antennas * byteOffset(blocks);
            nextBlock += blocks;
            filled -= used;
            System.arraycopy(padded, blocks, padded, 0, padded.length - blocks);
            Arrays.fill(padded, padded.length - blocks, padded.length, false);
            byte[] before = buffer;
            lent.add(streams);
            streams = lent.remove();
            buffer = antennas == 1 ? streams[0] : before;
            System.arraycopy(before, used, buffer, 0, filled);
        }
    }

    private int room() {
        return capacity - filled;
    }

    /** Returns where a block's samples begin in one antenna's stream, counting blocks from the next. */
    private int byteOffset(int ahead) {
        return bank.byteOffset(nextBlock, nextBlock + ahead);
    }

    private int byteEnd(int ahead) {
        return bank.byteEnd(nextBlock, nextBlock + ahead);
    }
}

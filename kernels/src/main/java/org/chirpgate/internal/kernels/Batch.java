package org.chirpgate.internal.kernels;

import java.util.List;
import java.util.stream.Stream;

/** The next blocks of one bank going into {@link Kernels#ingest}, and its findings coming out. It is used again and again. */
public final class Batch {
    /**
     * What a batch showed on one channel.
     *
     * @param peaks for each of the channel's SFs, the peaks of the windows that this batch completed
     * @param power for each block of the batch, the mean power of the narrow stream
     * @param spectrum the power of the channel's {@code 2C} bins in the batch's last block, before its filter
     */
    public record Findings(List<Peaks> peaks, float[] power, float[] spectrum) {}

    private final BankPlan bank;
    private final byte[] bytes;
    private final List<Findings> findings;
    private long firstBlock;
    private int blocks;
    private float gain = 1;

    private boolean wantsSpectra = true;

    public Batch(BankPlan bank) {
        this(bank, new byte[bank.bytesFor(bank.maxBlocks())]);
    }

    /** Makes a batch that may share its bytes with others. */
    public Batch(BankPlan bank, byte[] bytes) {
        this.bank = bank;
        this.bytes = bytes;
        findings = bank.channels().stream()
                .map(channel -> new Findings(
                        Stream.generate(Peaks::new)
                                .limit(channel.spreadingFactors().size())
                                .toList(),
                        new float[bank.maxBlocks()],
                        new float[2 * bank.blockChips(channel)]))
                .toList();
    }

    /**
     * Says which blocks {@link #bytes} holds, and forgets the last peaks. A bank's batches follow on from block 0.
     *
     * @param sampleGain multiplies every sample, to bring floats of any scale into a safe range
     */
    public void set(long first, int count, float sampleGain) {
        firstBlock = first;
        blocks = count;
        gain = sampleGain;
        for (int channel = 0; channel < findings.size(); channel++) {
            List<Peaks> peaks = findings.get(channel).peaks();
            for (int i = 0; i < peaks.size(); i++) {
                peaks.get(i).clear();
            }
        }
    }

    /** Returns the blocks of some batches together. */
    public static int blocksOf(List<Batch> batches) {
        int blocks = 0;
        for (int i = 0; i < batches.size(); i++) {
            blocks += batches.get(i).blocks();
        }
        return blocks;
    }

    /** Says whether anyone will read {@link Findings#spectrum}. If not, a back end may leave it as it is. */
    public void setWantsSpectra(boolean wanted) {
        wantsSpectra = wanted;
    }

    public boolean wantsSpectra() {
        return wantsSpectra;
    }

    public BankPlan bank() {
        return bank;
    }

    /** Returns the raw samples, beginning with the first sample of the first block. */
    public byte[] bytes() {
        return bytes;
    }

    /** Returns where the samples of a block begin in {@link #bytes}. */
    public int byteOffset(long block) {
        return bank.byteOffset(firstBlock, block);
    }

    /** Returns where the samples of a block end in {@link #bytes}. */
    public int byteEnd(long block) {
        return bank.byteEnd(firstBlock, block);
    }

    public long firstBlock() {
        return firstBlock;
    }

    public int blocks() {
        return blocks;
    }

    public float gain() {
        return gain;
    }

    /** Returns the findings of a channel, by its place in the bank. */
    public Findings findings(int channel) {
        return findings.get(channel);
    }
}

package org.chirpgate.internal.kernels;

/** One bank's run of blocks in a {@link Batch}. It may have none. */
public final class Segment {
    private final BankPlan bank;
    private final boolean[] padded;
    private byte[] bytes = new byte[0];
    private long firstBlock;
    private int blocks;
    private float gain = 1;

    public Segment(BankPlan bank) {
        this.bank = bank;
        padded = new boolean[bank.maxBlocks()];
    }

    /**
     * Says which blocks it holds: up to {@link BankPlan#maxBlocks}, following those of the batch before.
     *
     * @param samples raw, beginning with the first sample of the first block
     * @param sampleGain multiplies every sample, to bring floats of any scale into a safe range
     */
    public void set(byte[] samples, long first, int count, float sampleGain) {
        bytes = samples;
        firstBlock = first;
        blocks = count;
        gain = sampleGain;
    }

    public BankPlan bank() {
        return bank;
    }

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

    /** Returns, for each block, whether silence stands in for missing samples. Front ends do not read it. */
    public boolean[] padded() {
        return padded;
    }
}

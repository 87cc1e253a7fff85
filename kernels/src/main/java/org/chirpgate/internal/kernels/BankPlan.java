package org.chirpgate.internal.kernels;

import java.util.List;

/**
 * The geometry of an overlap-save filter bank: one radio's channels whose bandwidths are a power of two apart.
 *
 * <p>A block lasts {@link #BLOCK_CHIPS} chips of the narrowest channel. Its spectrum has bins {@link #binHz} apart:
 * {@code X[k] = sum of x[n] exp(-2 pi i k (n - blockTime) / period) / period}, over the {@link #blockSamples} samples
 * from {@link #firstSample} on. Where {@link #period} is a power of two that is one FFT. Otherwise the CPU
 * interpolates a longer FFT and OpenCL takes a chirp-z transform, so every sample rate gives the same bins and nothing
 * is resampled afterwards.
 *
 * <p>A channel of {@code C = blockChips} takes the {@code 2C} bins around {@link #centerBin} (zero outside {@link
 * #firstBin} and {@link #bins}), turned by {@link #blockPhase} and weighted by its {@link ChannelFilter}. An unscaled
 * inverse FFT of {@code 2C} gives the wide stream, at two samples a chip. For the narrow stream, at one sample a chip,
 * bins {@code C} apart are added before an inverse FFT of {@code C}. Of each, the first and last sixteenth is dropped:
 * block {@code b} yields the chips from {@code b * hopChips} on.
 */
public final class BankPlan {
    /** Chips of the narrowest channel in a block. */
    public static final int BLOCK_CHIPS = 512;

    /** Each end of a block gives up one part in this many to the filters' transients. */
    public static final int GUARD_DIVISOR = 16;

    /** No more blocks are in flight: 0.46 s at 125 kHz, which keeps the promise that packets lag by half a second. */
    public static final int MAX_FLIGHT_BLOCKS = 128;

    /** No batch is longer. */
    public static final int MAX_BATCH_BLOCKS = MAX_FLIGHT_BLOCKS / FrontEnd.DEVICE_BATCHES;

    /** Fast radios and wide channels have fewer blocks in flight, which bounds their memory. */
    private static final int MAX_FLIGHT_BYTES = 32 << 20;

    private static final int MAX_FLIGHT_CHIPS = 1 << 18;

    /** One block for each of two batches. */
    private static final int MIN_FLIGHT_BLOCKS = 2;

    private final double rateHz;
    private final Encoding encoding;
    private final List<ChannelPlan> channels;
    private final double binHz;
    private final double period;
    private final int firstBin;
    private final int bins;
    private final int flightBlocks;

    public BankPlan(double rateHz, Encoding encoding, List<ChannelPlan> channels) {
        this.rateHz = rateHz;
        this.encoding = encoding;
        this.channels = List.copyOf(channels);
        binHz = channels.stream().mapToDouble(ChannelPlan::bandwidthHz).min().orElseThrow() / BLOCK_CHIPS;
        double exact = rateHz / binHz;
        period = Math.abs(exact - Math.rint(exact)) < 1e-9 ? Math.rint(exact) : exact;
        int low = Integer.MAX_VALUE;
        int high = Integer.MIN_VALUE;
        int fitting = (int) (MAX_FLIGHT_BYTES / (period * encoding.bytesPerSample()));
        for (ChannelPlan channel : channels) {
            if (!compatible(channel.bandwidthHz(), binHz)) {
                throw new IllegalArgumentException("channels: bandwidths are not a power of two apart");
            }
            fitting = Math.min(fitting, MAX_FLIGHT_CHIPS / blockChips(channel));
            low = Math.min(low, centerBin(channel) - blockChips(channel));
            high = Math.max(high, centerBin(channel) + blockChips(channel));
        }
        flightBlocks = Math.clamp(Integer.highestOneBit(fitting), MIN_FLIGHT_BLOCKS, MAX_FLIGHT_BLOCKS);
        firstBin = Math.max(low, -blockSamples() / 2);
        bins = Math.min(high, blockSamples() / 2) - firstBin;
    }

    /** Returns whether channels of two bandwidths can share a bank. */
    public static boolean compatible(double firstHz, double secondHz) {
        double octaves = Math.log(firstHz / secondHz) / Math.log(2);
        return Math.abs(octaves - Math.rint(octaves)) < 1e-9;
    }

    public double rateHz() {
        return rateHz;
    }

    public Encoding encoding() {
        return encoding;
    }

    public List<ChannelPlan> channels() {
        return channels;
    }

    public double binHz() {
        return binHz;
    }

    /** Returns the length of a block in samples, which need not be whole. */
    public double period() {
        return period;
    }

    /** Returns whether a block's spectrum is a plain FFT. */
    public boolean powerOfTwo() {
        return period == blockSamples() && Integer.bitCount(blockSamples()) == 1;
    }

    /** Returns how many samples a block reads. */
    public int blockSamples() {
        return (int) period;
    }

    /** Returns the lowest bin that a channel reads. Bin 0 is the radio's centre. */
    public int firstBin() {
        return firstBin;
    }

    /** Returns the number of bins from {@link #firstBin} to the highest that a channel reads. */
    public int bins() {
        return bins;
    }

    /** Returns the samples from one block to the next. */
    public double hopSamples() {
        return period * (GUARD_DIVISOR - 2) / GUARD_DIVISOR;
    }

    /** Returns when a block begins, in samples. It is negative for block 0. */
    public double blockTime(long block) {
        return block * hopSamples() - period / GUARD_DIVISOR;
    }

    /** Returns the first sample that a block reads. */
    public long firstSample(long block) {
        return (long) Math.ceil(blockTime(block));
    }

    /** Returns the most blocks in a batch: a power of two. */
    public int maxBlocks() {
        return Math.ceilDiv(flightBlocks, FrontEnd.DEVICE_BATCHES);
    }

    /** Returns the most blocks of all batches in flight together: a power of two. */
    public int flightBlocks() {
        return flightBlocks;
    }

    /** Returns where a block's samples begin among bytes that start with those of {@code firstBlock}. */
    public int byteOffset(long firstBlock, long block) {
        return (int) (firstSample(block) - firstSample(firstBlock)) * encoding.bytesPerSample();
    }

    /** Returns where they end. */
    public int byteEnd(long firstBlock, long block) {
        return byteOffset(firstBlock, block) + blockSamples() * encoding.bytesPerSample();
    }

    /** Returns bytes enough for any run of this many blocks, and too few for one more. */
    public int bytesFor(int blocks) {
        return ((int) ((blocks - 1) * hopSamples()) + blockSamples() + 2) * encoding.bytesPerSample();
    }

    /** Returns a channel's chips in a block, which is also its bandwidth in bins. */
    public int blockChips(ChannelPlan channel) {
        return (int) Math.rint(channel.bandwidthHz() / binHz);
    }

    /** Returns the chips that each block adds to a channel. */
    public int hopChips(ChannelPlan channel) {
        return blockChips(channel) / GUARD_DIVISOR * (GUARD_DIVISOR - 2);
    }

    /** Returns the least size of a channel's ring, in chips. */
    public int ringChips(ChannelPlan channel) {
        return channel.historyChips() + flightBlocks * hopChips(channel);
    }

    /** Returns the bin that becomes a channel's zero frequency. */
    public int centerBin(ChannelPlan channel) {
        return (int) Math.rint(channel.offsetHz() / binHz);
    }

    /** Returns where a channel's nominal centre lies in its streams, before any inversion: within half a bin of 0. */
    public double residualHz(ChannelPlan channel) {
        return channel.offsetHz() - centerBin(channel) * binHz;
    }

    /** Returns the turn, in cycles, that keeps a channel's phase continuous from block to block. */
    public double blockPhase(ChannelPlan channel, long block) {
        long sixteenths = (block % GUARD_DIVISOR * (GUARD_DIVISOR - 2) - 1) * centerBin(channel);
        return (double) Math.floorMod(-sixteenths, GUARD_DIVISOR) / GUARD_DIVISOR;
    }
}

package org.chirpgate.internal.kernels.opencl;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Correlation;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;

/**
 * Where the data of a run of channels lies in four device buffers: tables, work, rings and votes. Offsets count
 * elements, which are complex values, or words for the votes. It touches no device, so it can be tried for size.
 */
final class Layout {
    /** A batch goes up in at most this many slices, each while the kernels work on the one before. */
    static final int SLICES = 4;

    static final int COMPLEX_BYTES = 2 * Float.BYTES;

    private static final int MIN_SF = 5;

    /** More than a channel's jobs take in any upload of samples, with what an upload is rounded up by. */
    private static final int JOB_BYTES = 1 << 16;

    /** A cyclic stretch of a buffer. */
    record Ring(int offset, int size) {
        int position(long index) {
            return Math.floorMod(index, size);
        }
    }

    /** The tables of an SF. */
    record Chirps(int dechirp, int matched, int align) {}

    /**
     * A bank's forward transform. The last four offsets serve only a chirp-z transform.
     *
     * @param index its place among all banks
     * @param size of its FFTs
     */
    record Bank(
            int index,
            BankPlan plan,
            List<Channel> channels,
            int size,
            int scratch,
            int spectra,
            int product,
            int before,
            int chirp,
            int after) {}

    /**
     * A channel's memory.
     *
     * @param place its place in its bank
     * @param scratch room for both inverse FFTs, the wide one first
     * @param narrow a power of two in size, as the votes are
     * @param votes for each of its SFs
     * @param lookVotes room for those of one look
     */
    record Channel(
            int place,
            ChannelPlan plan,
            int filter,
            int scratch,
            Ring wide,
            Ring narrow,
            List<Ring> votes,
            Ring lookVotes) {}

    /** Hands out the elements of one buffer. Offsets overflow only in a layout that is too large to be used. */
    private static final class Arena {
        private long used;

        int take(long elements) {
            used += elements;
            return (int) (used - elements);
        }

        Ring ring(int size) {
            return new Ring(take(size), size);
        }
    }

    private final Arena tables = new Arena();
    private final Arena work = new Arena();
    private final Arena rings = new Arena();
    private final Arena votes = new Arena();
    private final List<Bank> banks = new ArrayList<>();
    private final List<Chirps> chirps = new ArrayList<>();
    private final Map<Integer, Signal> constants = new LinkedHashMap<>();
    private long uploadBytes;
    private long resultBytes;

    /** Lays out the channels numbered from {@code from} up to {@code to}, and the banks that they belong to. */
    Layout(List<BankPlan> plans, int from, int to) {
        int first = 0;
        for (int index = 0; index < plans.size(); index++) {
            BankPlan plan = plans.get(index);
            List<Channel> channels = new ArrayList<>();
            for (int n = Math.max(from, first);
                    n < Math.min(to, first + plan.channels().size());
                    n++) {
                channels.add(channel(plan, n - first));
            }
            if (!channels.isEmpty()) {
                banks.add(bank(index, plan, channels));
            }
            first += plan.channels().size();
        }
    }

    static int sliceBlocks(BankPlan plan) {
        return Math.ceilDiv(plan.maxBlocks(), SLICES);
    }

    List<Bank> banks() {
        return banks;
    }

    /** Returns the tables that never change, by their offsets. */
    Map<Integer, Signal> constants() {
        return constants;
    }

    /** Returns the tables of an SF up to the highest that a channel here listens to. */
    Chirps chirps(int sf) {
        return chirps.get(sf - MIN_SF);
    }

    long tablesBytes() {
        return tables.used * COMPLEX_BYTES;
    }

    long workBytes() {
        return work.used * COMPLEX_BYTES;
    }

    long ringsBytes() {
        return rings.used * COMPLEX_BYTES;
    }

    long votesBytes() {
        return votes.used * Integer.BYTES;
    }

    /** Returns the most that each buffer can take: these four, a slice of samples, and a round's results. */
    LongStream bufferBytes() {
        return LongStream.of(tablesBytes(), workBytes(), ringsBytes(), votesBytes(), uploadBytes, resultBytes);
    }

    private Bank bank(int index, BankPlan plan, List<Channel> channels) {
        long blocks = sliceBlocks(plan);
        uploadBytes += blocks * plan.blockSamples() * plan.encoding().bytesPerSample();
        int spectra = work.take(blocks * plan.bins());
        if (plan.powerOfTwo()) {
            int size = plan.blockSamples();
            return new Bank(index, plan, channels, size, scratch(size, blocks * size), spectra, 0, 0, 0, 0);
        }
        ChirpZ z = ChirpZ.of(plan);
        return new Bank(
                index,
                plan,
                channels,
                z.size(),
                scratch(z.size(), blocks * z.size()),
                spectra,
                work.take(blocks * z.size()),
                constant(z.before()),
                constant(z.kernel()),
                constant(z.after()));
    }

    private Channel channel(BankPlan bank, int place) {
        ChannelPlan plan = bank.channels().get(place);
        int chips = bank.blockChips(plan);
        int batchChips = bank.maxBlocks() * bank.hopChips(plan);
        for (int sf = MIN_SF + chirps.size(); sf <= plan.spreadingFactors().getLast(); sf++) {
            chirps.add(newChirps(sf));
        }
        List<Ring> sfVotes = new ArrayList<>();
        for (int sf : plan.spreadingFactors()) {
            sfVotes.add(votes.ring(powerOfTwoFrom(batchChips + (Search.WINDOWS << sf))));
        }
        uploadBytes += JOB_BYTES;
        resultBytes += Math.max(
                Windows.CAPACITY * (1L + plan.maxSymbolChips()) * COMPLEX_BYTES,
                (long) (plan.historyChips() >> MIN_SF) * Search.MAX_PEAKS * Integer.BYTES);
        return new Channel(
                place,
                plan,
                tables.take(2L * chips),
                scratch(2 * chips, 3L * chips * sliceBlocks(bank)),
                rings.ring(2 * bank.ringChips(plan)),
                rings.ring(powerOfTwoFrom(batchChips + plan.maxSymbolChips())),
                sfVotes,
                votes.ring(powerOfTwoFrom(plan.historyChips())));
    }

    private Chirps newChirps(int sf) {
        Correlation correlation = Correlation.of(sf);
        return new Chirps(constant(Search.dechirp(sf)), constant(correlation.matched()), constant(correlation.align()));
    }

    /** Only an FFT that is larger than a tile passes through memory. */
    private int scratch(int size, long elements) {
        return work.take(size > Program.TILE ? elements : 0);
    }

    private int constant(Signal table) {
        int offset = tables.take(table.length());
        constants.put(offset, table);
        return offset;
    }

    private static int powerOfTwoFrom(int least) {
        return Integer.highestOneBit(least - 1) * 2;
    }
}

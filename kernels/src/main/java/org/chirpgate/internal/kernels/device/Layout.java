package org.chirpgate.internal.kernels.device;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;

/**
 * Where the data of a run of channels lies in the four buffers that stay on a device: tables, work, rings and votes.
 * Offsets count elements, which are complex values, or words for the votes. It touches no device, so it can be tried for
 * size.
 */
public final class Layout {
    static final int COMPLEX_BYTES = 2 * Float.BYTES;

    /** A cyclic stretch of a buffer. Its size is a power of two, so a position may overflow. */
    record Ring(int offset, int mask) {}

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
     * @param number its place among the channels of all banks
     * @param scratch room for both inverse FFTs, the wide one first
     */
    record Channel(int number, ChannelPlan plan, int scratch, Ring narrow, List<Scan> scans) {}

    /** The search of one channel at one SF. */
    record Scan(int sf, int dechirp, Ring votes) {}

    /** Hands out the elements of one buffer. Offsets overflow only in a layout that is too large to be used. */
    private static final class Allocator {
        private long used;

        int take(long elements) {
            used += elements;
            return (int) (used - elements);
        }

        /** No device makes an empty buffer, which channels that are not searched would ask for. */
        long size() {
            return Math.max(1, used);
        }

        Ring ring(int leastSize) {
            int size = Integer.highestOneBit(leastSize - 1) * 2;
            return new Ring(take(size), size - 1);
        }
    }

    private final Allocator tables = new Allocator();
    private final Allocator work = new Allocator();
    private final Allocator rings = new Allocator();
    private final Allocator votes = new Allocator();
    private final List<Bank> banks = new ArrayList<>();
    private final List<Channel> channels = new ArrayList<>();
    private final Map<Integer, Integer> dechirps = new HashMap<>();

    /** The tables, by their offsets. They are computed only for a layout that is used. */
    private final Map<Integer, Supplier<Signal>> constants = new LinkedHashMap<>();

    /** Lays out the channels numbered from {@code from} up to {@code to}, and the banks that they belong to. */
    Layout(List<BankPlan> plans, int from, int to) {
        int number = 0;
        for (int index = 0; index < plans.size(); index++) {
            BankPlan plan = plans.get(index);
            List<Channel> own = new ArrayList<>();
            for (ChannelPlan channel : plan.channels()) {
                if (number >= from && number < to) {
                    own.add(channel(plan, channel, number));
                }
                number++;
            }
            if (!own.isEmpty()) {
                banks.add(bank(index, plan, own));
                channels.addAll(own);
            }
        }
    }

    List<Bank> banks() {
        return banks;
    }

    List<Channel> channels() {
        return channels;
    }

    /** Returns the launches that a batch can have. */
    public List<Launch> launches() {
        return Launch.ALL.stream()
                .filter(launch -> banks.stream().anyMatch(bank -> needs(bank, launch)))
                .toList();
    }

    /** Fills {@link #tablesBytes} of memory with the tables, as pairs of floats. */
    public void writeTables(MemorySegment out) {
        constants.forEach((offset, source) -> {
            Signal table = source.get();
            for (int i = 0; i < table.length(); i++) {
                out.setAtIndex(ValueLayout.JAVA_FLOAT_UNALIGNED, 2L * (offset + i), table.re()[i]);
                out.setAtIndex(ValueLayout.JAVA_FLOAT_UNALIGNED, 2L * (offset + i) + 1, table.im()[i]);
            }
        });
    }

    public long tablesBytes() {
        return tables.size() * COMPLEX_BYTES;
    }

    public long workBytes() {
        return work.used * COMPLEX_BYTES;
    }

    /** The rings and the votes must begin as zeros, which are the silence before the first batch. */
    public long ringsBytes() {
        return rings.used * COMPLEX_BYTES;
    }

    public long votesBytes() {
        return votes.size() * Integer.BYTES;
    }

    /** Returns the size of every buffer: these four, and an upload and a download for each batch in flight. */
    LongStream bufferBytes() {
        LongStream transfers = LongStream.of(Upload.maxBytes(this), Download.maxBytes(this))
                .flatMap(bytes -> LongStream.generate(() -> bytes).limit(FrontEnd.DEVICE_BATCHES));
        return LongStream.concat(LongStream.of(tablesBytes(), workBytes(), ringsBytes(), votesBytes()), transfers);
    }

    private static boolean needs(Bank bank, Launch launch) {
        return switch (launch) {
            case BLOCK_COLUMNS -> bank.size() > Kernel.TILE;
            case CONVOLUTION_COLUMNS -> !bank.plan().powerOfTwo() && bank.size() > Kernel.TILE;
            case CONVOLUTION_ROWS -> !bank.plan().powerOfTwo();
            case STREAM_COLUMNS ->
                bank.channels().stream().anyMatch(channel -> 2 * bank.plan().blockChips(channel.plan()) > Kernel.TILE);
            case BLOCK_ROWS, STREAM_ROWS, VOTE, DETECT, MEASURE -> true;
        };
    }

    private Bank bank(int index, BankPlan plan, List<Channel> own) {
        long blocks = plan.maxBlocks();
        int spectra = work.take(blocks * plan.bins());
        if (plan.powerOfTwo()) {
            int size = plan.blockSamples();
            return new Bank(index, plan, own, size, scratch(size, blocks * size), spectra, 0, 0, 0, 0);
        }
        ChirpZ z = new ChirpZ(plan);
        return new Bank(
                index,
                plan,
                own,
                z.size(),
                scratch(z.size(), blocks * z.size()),
                spectra,
                work.take(blocks * z.size()),
                constant(plan.blockSamples(), z::before),
                constant(z.size(), z::chirp),
                constant(plan.bins(), z::after));
    }

    private Channel channel(BankPlan bank, ChannelPlan plan, int number) {
        int chips = bank.blockChips(plan);
        int batchChips = bank.maxBlocks() * bank.hopChips(plan);
        List<Scan> scans = new ArrayList<>();
        for (int sf : plan.spreadingFactors()) {
            int dechirp = dechirps.computeIfAbsent(sf, key -> constant(1 << sf, () -> Search.dechirp(sf)));
            scans.add(new Scan(sf, dechirp, votes.ring(batchChips + (Search.WINDOWS << sf))));
        }
        int scratch = scratch(2 * chips, 3L * chips * bank.maxBlocks());
        return new Channel(number, plan, scratch, rings.ring(batchChips + plan.maxSymbolChips()), scans);
    }

    /** Only an FFT that is larger than a tile passes through memory. */
    private int scratch(int size, long elements) {
        return work.take(size > Kernel.TILE ? elements : 0);
    }

    private int constant(int length, Supplier<Signal> table) {
        int offset = tables.take(length);
        constants.put(offset, table);
        return offset;
    }
}

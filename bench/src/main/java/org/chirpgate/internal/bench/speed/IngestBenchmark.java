package org.chirpgate.internal.bench.speed;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.kernels.Backend;
import org.chirpgate.internal.kernels.Backends;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Segment;
import org.chirpgate.internal.kernels.Workers;
import org.chirpgate.internal.kernels.cpu.SampleRing;
import org.chirpgate.internal.region.ChannelSyntax;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Traffic;
import org.chirpgate.internal.simulate.Transmission;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * One batch through {@link FrontEnd} on one device: raw samples in, peaks out. The signal is a loop with one frame
 * on each channel, and every pass must find every preamble in its right bin.
 */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls prepare.
public class IngestBenchmark {
    static final int CHANNELS = 8;

    private static final double RATE_HZ = 2e6;
    private static final double BANDWIDTH_HZ = 125e3;
    private static final int SPACING_HZ = 200_000;
    private static final int PREAMBLE_SYMBOLS = 8;

    /** A whole number of windows at every SF, and of batches of every size. */
    static final int LOOP_BLOCKS = 512;

    @Param("vector")
    String backend;

    @Param("0")
    int device;

    /** The spreading factors to search, as {@code --sf} takes them. */
    @Param("7-12")
    String sf;

    @Param("32")
    int blocks;

    @Param("1")
    int threads;

    @Param("1")
    long seed;

    byte[] loop;

    private final BitSet found = new BitSet();
    private List<Integer> factors;
    private BankPlan bank;
    private Batch batch;
    private byte[] bytes;
    private Workers workers;
    private FrontEnd frontEnd;
    private long nextBlock;

    static BankPlan bank(List<Integer> factors) {
        List<ChannelPlan> channels = new ArrayList<>();
        for (int i = 0; i < CHANNELS; i++) {
            channels.add(new ChannelPlan((i - (CHANNELS - 1) / 2.0) * SPACING_HZ, BANDWIDTH_HZ, factors, false));
        }
        return new BankPlan(RATE_HZ, Encoding.S16, channels);
    }

    void prepare() {
        factors = ChannelSyntax.spreadingFactors(sf);
        bank = bank(factors);
        List<Transmission> frames = new ArrayList<>();
        for (int i = 0; i < CHANNELS; i++) {
            int factor = factors.get(i % factors.size());
            frames.add(Transmission.of(factor, new byte[2])
                    .channel(Math.round(bank.channels().get(i).offsetHz()), BANDWIDTH_HZ)
                    .startSeconds(startChips(i) / BANDWIDTH_HZ - bank.firstSample(0) / RATE_HZ)
                    .snrDb(Traffic.floorDb(factor) + 10)
                    .build());
        }
        int samples = (int) (bank.firstSample(LOOP_BLOCKS) - bank.firstSample(0)) + bank.blockSamples();
        loop = new Air(RATE_HZ, 0, 0.03, frames, seed)
                .next(samples, SampleFormat.CS16)
                .array();
        batch = new Batch(List.of(bank), SampleRing.allOf(List.of(bank)));
        bytes = new byte[bank.bytesFor(blocks)];
        workers = new Workers(threads);
        Backend chosen = Backends.named(backend);
        frontEnd = chosen.open(List.of(chosen.devices().get(device)), List.of(bank), workers);
    }

    @Setup
    public void prepareAndWarmUp() {
        prepare();
        Jmh.warmUp(this::ingest, blocks * bank.hopSamples());
    }

    @Benchmark
    public void ingest() {
        Segment segment = batch.segment(0);
        segment.set(bytes, nextBlock, blocks, 1);
        int sample = (int) (bank.firstSample(nextBlock % LOOP_BLOCKS) - bank.firstSample(0));
        int offset = sample * bank.encoding().bytesPerSample();
        System.arraycopy(loop, offset, bytes, 0, segment.byteEnd(nextBlock + blocks - 1));
        frontEnd.run(batch, workers);
        for (int channel = 0; channel < CHANNELS; channel++) {
            look(channel, batch.channel(channel).peaks().get(channel % factors.size()));
        }
        nextBlock += blocks;
        if (nextBlock % LOOP_BLOCKS == 0) {
            if (found.cardinality() < CHANNELS) {
                throw new IllegalStateException("the search missed the frame on channel " + found.nextClearBit(0));
            }
            found.clear();
        }
    }

    /** Finishes the pass, so that every batch that was timed is checked too. */
    @TearDown
    public void finish() {
        try {
            while (nextBlock % LOOP_BLOCKS != 0) {
                ingest();
            }
        } finally {
            frontEnd.close();
            workers.close();
        }
    }

    private void look(int channel, Peaks peaks) {
        ChannelPlan plan = bank.channels().get(channel);
        int chips = 1 << factors.get(channel % factors.size());
        long bin = Math.round(bank.residualHz(plan) / BANDWIDTH_HZ * chips) - startChips(channel);
        for (int i = 0; i < peaks.size(); i++) {
            long since = peaks.window(i) * chips % ((long) LOOP_BLOCKS * bank.hopChips(plan)) - startChips(channel);
            if (since > 0
                    && since < (long) PREAMBLE_SYMBOLS * chips
                    && Math.floorMod(peaks.bin(i) - bin + 1, chips) <= 2) {
                found.set(channel);
            }
        }
    }

    private static int startChips(int channel) {
        return 5000 + 13_001 * channel;
    }
}

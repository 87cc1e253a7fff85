package org.chirpgate.internal.kernels;

import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.kernels.cpu.CpuBackend;
import org.chirpgate.internal.kernels.cpu.SampleRing;

/**
 * Puts the same signal through a back end and through {@code reference}, and throws {@link BackendException} where
 * they differ. A faulty driver so gives a message instead of silently losing packets.
 */
final class Comparison implements AutoCloseable {
    /** Errors allowed, as a share of the largest value compared. */
    private static final float TOLERANCE = 2e-3f;

    private static final float SCORE_TOLERANCE = 0.05f;

    /** Enough windows of the longest symbol for a preamble to pass the search's threshold. */
    private static final int SELF_CHECK_WINDOWS = 4;

    /** Bounds the time that a bank takes. It holds those windows of SF12 at 125 kHz up to 27 MS/s. */
    private static final int SELF_CHECK_SAMPLES = 1 << 22;

    private final List<BankPlan> banks;
    private final Workers workers;
    private final FrontEnd tested;
    private final FrontEnd reference;
    private final Batch testedBatch;
    private final Batch referenceBatch;
    private final long[] nextBlock;

    /** Takes over a front end that was opened for these banks. */
    Comparison(FrontEnd tested, List<BankPlan> banks, Workers workers) {
        this.banks = banks;
        this.workers = workers;
        this.tested = tested;
        reference = CpuBackend.REFERENCE.open(List.of(), banks, workers);
        testedBatch = new Batch(banks, SampleRing.allOf(banks));
        referenceBatch = new Batch(banks, SampleRing.allOf(banks));
        nextBlock = new long[banks.size()];
    }

    /** Checks these very banks on these very devices: which kernels run, and with what tables, depends on both. */
    static void selfCheck(Placement placement, List<BankPlan> banks, Workers workers) {
        FrontEnd tested = placement.backend().open(placement.devices(), banks, workers);
        try (Comparison comparison = new Comparison(tested, banks, workers)) {
            comparison.ingest(
                    banks.stream().mapToInt(Comparison::selfCheckBlocks).toArray());
        }
    }

    /** Enough for peaks at every SF if that is quick, and always a full batch and the start of the next. */
    static int selfCheckBlocks(BankPlan bank) {
        int forPeaks = bank.channels().stream()
                .mapToInt(
                        channel -> Math.ceilDiv(SELF_CHECK_WINDOWS * channel.maxSymbolChips(), bank.hopChips(channel)))
                .max()
                .orElseThrow();
        return Math.max(bank.maxBlocks() + 1, Math.min(forPeaks, SELF_CHECK_SAMPLES / bank.blockSamples()));
    }

    /** Gives both the same filter. */
    void setFilter(int channel, ChannelFilter filter) {
        testedBatch.channel(channel).setFilter(filter);
        referenceBatch.channel(channel).setFilter(filter);
    }

    /** Compares the results of the next blocks, and returns the number of peaks. The last count serves further banks. */
    int ingest(int... blocks) {
        int[] left = new int[banks.size()];
        Arrays.setAll(left, bank -> blocks[Math.min(bank, blocks.length - 1)]);
        int peaks = 0;
        do {
            for (int bank = 0; bank < left.length; bank++) {
                int count = Math.min(left[bank], banks.get(bank).maxBlocks());
                Segment segment = referenceBatch.segment(bank);
                new CheckSignal(banks.get(bank)).fill(segment, nextBlock[bank], count);
                testedBatch.segment(bank).set(segment.bytes(), nextBlock[bank], count, segment.gain());
                nextBlock[bank] += count;
                left[bank] -= count;
            }
            tested.run(testedBatch, workers);
            reference.run(referenceBatch, workers);
            for (int channel = 0; channel < referenceBatch.channels(); channel++) {
                peaks += compare(testedBatch.channel(channel), referenceBatch.channel(channel));
            }
        } while (Arrays.stream(left).sum() > 0);
        return peaks;
    }

    private int compare(ChannelBatch got, ChannelBatch wanted) {
        Segment segment = wanted.segment();
        ChannelPlan plan = wanted.ring().plan();
        compare("channel power", got.powers(), wanted.powers(), segment.blocks());
        int blockSamples = 2 * segment.bank().hopChips(plan);
        long first = segment.firstBlock() * blockSamples;
        int count = segment.blocks() * blockSamples;
        Signal gotSamples = got.ring().read(first, count, tested.hostArithmetic());
        Signal wantedSamples = wanted.ring().read(first, count, reference.hostArithmetic());
        compare("channel sample", gotSamples.re(), wantedSamples.re(), count);
        compare("channel sample", gotSamples.im(), wantedSamples.im(), count);
        return compare(plan, got.peaks(), wanted.peaks());
    }

    /** Compares the peaks of each of a channel's SFs, and returns their number. */
    private int compare(ChannelPlan channel, List<Peaks> got, List<Peaks> wanted) {
        int peaks = 0;
        for (int i = 0; i < wanted.size(); i++) {
            int sf = channel.spreadingFactors().get(i);
            requireAll(sf, got.get(i), wanted.get(i));
            requireAll(sf, wanted.get(i), got.get(i));
            peaks += wanted.get(i).size();
        }
        return peaks;
    }

    private void compare(String what, float[] got, float[] wanted, int count) {
        float largest = 0;
        for (int i = 0; i < count; i++) {
            largest = Math.max(largest, Math.abs(wanted[i]));
        }
        for (int i = 0; i < count; i++) {
            if (!(Math.abs(got[i] - wanted[i]) <= TOLERANCE * largest)) {
                throw mismatch(what + " " + got[i] + " for " + wanted[i] + " at " + i);
            }
        }
    }

    /** Rounding may move a peak to the next bin, or across the threshold, but not change its score. */
    private void requireAll(int sf, Peaks among, Peaks peaks) {
        for (int i = 0; i < peaks.size(); i++) {
            boolean found = peaks.score(i) < Search.threshold(sf) + SCORE_TOLERANCE;
            for (int j = 0; j < among.size() && !found; j++) {
                found = among.window(j) == peaks.window(i)
                        && ((among.bin(j) - peaks.bin(i) + 1) & ((1 << sf) - 1)) <= 2
                        && Math.abs(among.score(j) - peaks.score(i)) < SCORE_TOLERANCE;
            }
            if (!found) {
                throw mismatch("SF" + sf + " search, window " + peaks.window(i) + ", bin " + peaks.bin(i));
            }
        }
    }

    private BackendException mismatch(String where) {
        return new BackendException(tested.description() + " disagrees with the reference back end (" + where
                + "): update the driver, or use --backend vector");
    }

    @Override
    public void close() {
        tested.close();
        reference.close();
    }
}

package org.chirpgate.internal.kernels;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.chirpgate.internal.kernels.cpu.CpuBackend;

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

    private static final int FEW_BINS = 9;

    private final List<BankPlan> banks;
    private final Kernels tested;
    private final Kernels reference;
    private final List<Batch> testedBatches;
    private final List<Batch> referenceBatches;
    private final List<ChannelPlan> channels = new ArrayList<>();
    private final long[] nextBlock;

    /** Takes over kernels that were opened for these banks. */
    Comparison(Kernels tested, List<BankPlan> banks, Workers workers) {
        this.banks = banks;
        this.tested = tested;
        reference = CpuBackend.REFERENCE.open(List.of(), banks, workers);
        testedBatches = banks.stream().map(Batch::new).toList();
        referenceBatches = banks.stream().map(Batch::new).toList();
        banks.forEach(bank -> channels.addAll(bank.channels()));
        nextBlock = new long[banks.size()];
    }

    /** Checks every kernel that these banks will use, on one channel of each at a low rate. */
    static void selfCheck(Backend backend, Backend.Device device, List<BankPlan> banks, Workers workers) {
        List<BankPlan> small = banks.stream().map(Comparison::smallLike).toList();
        int symbol = small.stream()
                .mapToInt(bank -> bank.channels().getFirst().maxSymbolChips())
                .max()
                .orElseThrow();
        int hop = small.getFirst().hopChips(small.getFirst().channels().getFirst());
        try (Comparison comparison = new Comparison(backend.open(List.of(device), small, workers), small, workers)) {
            comparison.ingest(Math.ceilDiv(SELF_CHECK_WINDOWS * symbol, hop));
            comparison.subtract(0);
            comparison.correlate(0);
            comparison.search(0, SELF_CHECK_WINDOWS);
        }
    }

    private static BankPlan smallLike(BankPlan bank) {
        TreeSet<Integer> sfs = new TreeSet<>();
        bank.channels().forEach(channel -> sfs.addAll(channel.spreadingFactors()));
        ChannelPlan channel = new ChannelPlan(31e3, 125e3, List.copyOf(sfs), false);
        return new BankPlan(bank.powerOfTwo() ? 250e3 : 240e3, bank.encoding(), List.of(channel));
    }

    /** Gives both the same filter. */
    void setFilter(int channel, ChannelFilter filter) {
        tested.setFilter(channel, filter);
        reference.setFilter(channel, filter);
    }

    /** Compares the findings of the next blocks, and returns the number of peaks. The last count serves further banks. */
    int ingest(int... blocks) {
        for (int b = 0; b < banks.size(); b++) {
            int count = blocks[Math.min(b, blocks.length - 1)];
            Batch batch = referenceBatches.get(b);
            new Probe(banks.get(b)).fill(batch, nextBlock[b], count);
            testedBatches.get(b).set(nextBlock[b], count, batch.gain());
            System.arraycopy(batch.bytes(), 0, testedBatches.get(b).bytes(), 0, batch.bytes().length);
            nextBlock[b] += count;
        }
        tested.ingest(testedBatches);
        reference.ingest(referenceBatches);
        int peaks = 0;
        for (int b = 0; b < banks.size(); b++) {
            int count = referenceBatches.get(b).blocks();
            for (int c = 0; count > 0 && c < banks.get(b).channels().size(); c++) {
                Batch.Findings got = testedBatches.get(b).findings(c);
                Batch.Findings wanted = referenceBatches.get(b).findings(c);
                compare("channel power", got.power(), wanted.power(), count);
                compare("channel spectrum", got.spectrum(), wanted.spectrum(), wanted.spectrum().length);
                peaks += compare(banks.get(b).channels().get(c), got.peaks(), wanted.peaks());
            }
        }
        return peaks;
    }

    /** Subtracts the same chirps, over three symbols from a time on, at every SF of every channel. */
    void subtract(double fromChips) {
        for (Kernels kernels : List.of(tested, reference)) {
            kernels.forEachChannel(channel -> {
                for (int sf : channels.get(channel).spreadingFactors()) {
                    List<Replica.Piece> pieces = new ArrayList<>();
                    double length = (1 << sf) / 1.00002;
                    for (int i = 0; i < 3; i++) {
                        double start = fromChips - 3.3 + i * length;
                        pieces.add(new Replica.Piece(start, start + length, i % 2 * 21, i == 2, 0.11, 0.3 * i, 0.1f));
                    }
                    kernels.subtract(channel, new Replica(sf, 1.00002, pieces));
                }
            });
        }
    }

    /** Compares the spectra of windows within three symbols from a time, at every SF of every channel. */
    void correlate(double fromChips) {
        correlate(fromChips, Integer.MAX_VALUE / 2);
        correlate(fromChips, FEW_BINS);
    }

    private void correlate(double fromChips, int reach) {
        for (int turn = 0; ; turn++) {
            List<Windows> got = correlate(tested, turn, fromChips, reach);
            List<Windows> wanted = correlate(reference, turn, fromChips, reach);
            if (wanted.stream().allMatch(windows -> windows.count() == 0)) {
                return;
            }
            for (int channel = 0; channel < channels.size(); channel++) {
                Windows windows = wanted.get(channel);
                String what = "SF" + windows.sf() + " spectra";
                int count = windows.count() << windows.sf();
                compare(what + ", mean power", meanPowers(got.get(channel)), meanPowers(windows), windows.count());
                compare(what, got.get(channel).spectra().re(), windows.spectra().re(), count);
                compare(what, got.get(channel).spectra().im(), windows.spectra().im(), count);
            }
        }
    }

    private List<Windows> correlate(Kernels kernels, int sfIndex, double fromChips, int reach) {
        List<Windows> all = channels.stream()
                .map(plan -> new Windows(plan.maxSymbolChips()))
                .toList();
        kernels.forEachChannel(channel -> {
            List<Integer> sfs = channels.get(channel).spreadingFactors();
            if (sfIndex < sfs.size()) {
                Windows windows = all.get(channel);
                windows.reset(sfs.get(sfIndex), reach);
                for (int i = 0; i < 3; i++) {
                    windows.add(fromChips - 7.2 + i * 0.93 * (1 << windows.sf()), 0.11 - 0.17 * (i % 2), i == 2);
                }
                kernels.correlate(channel, windows);
            }
        });
        return all;
    }

    private static float[] meanPowers(Windows windows) {
        float[] powers = new float[windows.count()];
        for (int w = 0; w < powers.length; w++) {
            powers[w] = windows.meanPower(w);
        }
        return powers;
    }

    /** Compares looks at the next windows from a time on, at every SF of every channel. Returns the number of peaks. */
    int search(long fromChips, int windows) {
        List<List<Peaks>> got = search(tested, fromChips, windows);
        List<List<Peaks>> wanted = search(reference, fromChips, windows);
        int peaks = 0;
        for (int channel = 0; channel < channels.size(); channel++) {
            peaks += compare(channels.get(channel), got.get(channel), wanted.get(channel));
        }
        return peaks;
    }

    private List<List<Peaks>> search(Kernels kernels, long fromChips, int windows) {
        List<List<Peaks>> all = Stream.<List<Peaks>>generate(ArrayList::new)
                .limit(channels.size())
                .toList();
        kernels.forEachChannel(channel -> {
            for (int sf : channels.get(channel).spreadingFactors()) {
                all.get(channel).add(new Peaks());
                kernels.search(
                        channel,
                        new Look(sf, Math.ceilDiv(fromChips, 1 << sf), windows),
                        all.get(channel).getLast());
            }
        });
        return all;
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

package org.chirpgate.internal.lora.sync;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.phy.Framing;
import org.jspecify.annotations.Nullable;

/**
 * The last stage of Algorithm 1: reads the preamble again on one hypothesis, now filtered around its carrier, makes the
 * final estimate of the fractional STO, and starts the tracker.
 */
final class FineSync {
    /** In a fade, a window that holds some other chirp can reach a log-likelihood ratio of 2 or 3, but not this. */
    private static final double SURE_RATIO = 6;

    private static final int UPCHIRPS = Upchirps.COUNT;

    /** The first of those upchirps that even the shortest preamble has. */
    private static final int FIRST_SURE = UPCHIRPS - Lock.MIN_PREAMBLE;

    private static final int FIRST_DOWN = UPCHIRPS + Framing.SYNC_SYMBOLS;

    private final Beam beam;
    private final int sf;
    private final int chips;
    private final Windows windows;
    private final Tracker tracker;
    private final Tracker nominal;
    private final List<Observation> seen = new ArrayList<>();

    private int firstRead;
    private boolean whole = true;

    private FineSync(Beam beam, int sf, Tracker tracker, double nominalSlip) {
        this.beam = beam;
        this.sf = sf;
        this.tracker = tracker;
        nominal = tracker.withNominalRates(nominalSlip);
        chips = 1 << sf;
        windows = beam.windows(sf);
    }

    /** Transforms the symbols from one to before another, counted from the eighth upchirp before the sync word. */
    private void read(int first, int end, int highestShift) {
        firstRead = first;
        windows.reset(sf, highestShift + Observation.REACH);
        for (int symbol = first; symbol < end; symbol++) {
            tracker.aim(windows, position(symbol), symbol >= FIRST_DOWN);
        }
        beam.correlate();
    }

    /**
     * Returns the lock, or null if the downchirps are not there.
     *
     * @param slip chips by which each symbol is expected to be longer than N
     * @param nominalSlip the slip of a sender whose clock and carrier come from one crystal
     * @param used how many upchirps to take in, counted back from the last
     */
    static @Nullable Lock lock(
            Beam beam, Alignment grid, Downchirps.Hypothesis guess, double slip, double nominalSlip, int used) {
        int chips = 1 << grid.sf();
        int integerSto = Estimators.integerSto(0, guess.integerCfo(), chips);
        double windowLateness = integerSto < chips / 2 ? integerSto : integerSto - chips;
        double position = -(guess.symbol() + Upchirps.COUNT / 2.0) * chips;
        Tracker tracker = new Tracker(
                grid.sf(),
                beam.antennas().getFirst().bandwidthHz(),
                position,
                grid.time() - windowLateness,
                slip,
                grid.cfo() + guess.integerCfo() + grid.drift() * -windowLateness / chips,
                grid.drift(),
                grid.steady());
        return new FineSync(beam, grid.sf(), tracker, nominalSlip).run(used);
    }

    private @Nullable Lock run(int used) {
        read(0, UPCHIRPS, 0);
        for (int window = FIRST_SURE; window < UPCHIRPS; window++) {
            seen.add(observe(window, 0));
        }
        anchor(seen.subList(Math.max(0, seen.size() - used), seen.size()));
        if (!(tracker.amplitude() > 0)) {
            return null;
        }
        double preamble = 0;
        for (int window = UPCHIRPS - 1; window >= UPCHIRPS - used; window--) {
            Observation upchirp = window >= FIRST_SURE ? seen.get(window - FIRST_SURE) : observe(window, 0);
            double ratio = follow(tracker, upchirp);
            whole &= window < UPCHIRPS - 1 || ratio > SURE_RATIO;
            preamble += window >= FIRST_SURE ? ratio : Math.max(0, ratio);
        }
        // The upchirps have corrected the clock, which at SF12 can move the downchirps by half a chip.
        read(UPCHIRPS, FIRST_DOWN + 2, SyncWord.REACH);
        double sync = 0;
        SyncWord syncWord = readSyncWord();
        for (int i = 0; i < Framing.SYNC_SYMBOLS; i++) {
            sync += followNext(observe(UPCHIRPS + i, syncWord.shifts()[i]));
        }

        double down = 0;
        for (int window = FIRST_DOWN; window < FIRST_DOWN + 2; window++) {
            down += followNext(observe(window, 0));
        }
        if (down < 0 || preamble < 0) {
            return null;
        }
        double cfo = tracker.cfoAt(tracker.timeOf(position(UPCHIRPS / 2)));
        return new Lock(sf, beam, tracker, nominal, seen, syncWord.value(), cfo, preamble + sync + down, whole);
    }

    private double followNext(Observation symbol) {
        seen.add(symbol);
        double ratio = follow(tracker, symbol);
        whole &= ratio > SURE_RATIO;
        return ratio;
    }

    /** Takes the first gain from all the upchirps at once, so that no single one can spoil it. */
    private void anchor(List<Observation> upchirps) {
        double[] heights = new double[upchirps.size()];
        Complex[] straight = new Complex[heights.length];
        for (int i = 0; i < heights.length; i++) {
            Observation upchirp = upchirps.get(i);
            heights[i] = upchirp.peak().abs();
            straight[i] = upchirp.peak().times(Complex.unit(-tracker.phaseAt(upchirp.time())));
        }
        double median = Medians.of(heights);
        Complex sum = Complex.ZERO;
        double magnitudes = 0;
        double noise = 0;
        for (int i = 0; i < heights.length; i++) {
            // No upchirp counts as more than two deviations from the others.
            double limit = 2 * Math.sqrt(upchirps.get(i).noise());
            magnitudes += Math.clamp(heights[i], median - limit, median + limit);
            noise += upchirps.get(i).noise();
            sum = sum.plus(heights[i] > median ? straight[i].times(median / heights[i]) : straight[i]);
        }
        double[] changes = new double[heights.length - 1];
        Arrays.setAll(changes, i -> straight[i + 1].minus(straight[i]).power());
        // The median of such powers is their mean times ln 2.
        double change = Medians.of(changes) / Math.log(2);
        double phase = sum.cycles();
        double amplitude = magnitudes / heights.length;
        double binNoise = noise / heights.length;
        tracker.anchor(phase, amplitude, binNoise, change);
        nominal.anchor(phase, amplitude, binNoise, change);
    }

    /** Returns the evidence that a symbol is there and, if it seems to be, follows it. */
    static double follow(Tracker tracker, Observation symbol) {
        tracker.moveTo(symbol.position(), symbol.time());
        double ratio = tracker.likelihood(0, symbol.noise(), symbol.peak().power(), true)
                .of(symbol.peak());
        if (ratio > 0) {
            tracker.follow(symbol, 0);
        }
        return ratio;
    }

    private SyncWord readSyncWord() {
        Likelihood[] likelihoods = new Likelihood[Framing.SYNC_SYMBOLS];
        for (int i = 0; i < likelihoods.length; i++) {
            Tracker ahead = tracker.copy();
            ahead.moveTo(position(UPCHIRPS + i), windows.start(i) + chips / 2.0);
            likelihoods[i] = ahead.likelihood(0, windows.noise(i), windows.peakPower(i), true);
        }
        return SyncWord.read(windows, likelihoods);
    }

    private Observation observe(int window, int shift) {
        return Observation.of(windows, window - firstRead, position(window), shift);
    }

    private double position(int window) {
        return (double) (window - FIRST_DOWN) * chips;
    }
}

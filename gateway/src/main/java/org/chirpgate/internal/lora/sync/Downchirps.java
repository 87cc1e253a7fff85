package org.chirpgate.internal.lora.sync;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.phy.Framing;

/**
 * The integer offsets, from the downchirps. Where the paper takes the one highest bin of one downchirp, this ranks every
 * place and bin that could be theirs, by the better of two accounts: both add up in phase to twice the upchirps' amplitude,
 * or the gain has changed and each counts by its power alone.
 */
final class Downchirps {
    /**
     * The first downchirp is sought from this symbol of the {@link Alignment} to the last. It belongs on symbol 2, but the
     * search is late by every upchirp that the preamble lacks at its start, and for a weak one may be early by three.
     */
    private static final int FIRST = -3;

    static final int LAST = 5;

    /** Symbols from 0 on that are checked for further upchirps. */
    static final int FURTHER_UPCHIRPS = 4;

    /** Amplitudes are trusted no further than this SNR, since fading and other frames disturb them more than noise. */
    private static final double MAX_SNR = 30;

    /** A sync symbol looks like an upchirp one time in 16. */
    private static final double ZERO_SYNC_COST = Math.log(16);

    /** Pairs with under this share of the expected power, or this power over the noise, would rank too low to be tried. */
    private static final double MIN_POWER_SHARE = 0.15;

    private static final double MIN_POWER_OVER_NOISE = 4;

    /** A pair may be this much stronger than expected before that counts against it, as another frame's would be. */
    private static final double USUAL_EXCESS = 1.2;

    /** A downchirp of unknown gain has this power over the noise. Noise does in one window of SF12 in 6. */
    private static final double MIN_LONE_POWER = 10;

    /** A bin whose even neighbour has this times its power is a side lobe of that one. */
    private static final double SIDE_LOBE = 3;

    /** A peak on the odd bin beside a hypothesis counts with this share of its power. */
    private static final double ODD_SHARE = 0.7;

    /** So much of the log of its power tells a whole downchirp from the quarter that reaches into the next window. */
    private static final double WHOLE_BONUS = 2;

    /**
     * One reading of the preamble.
     *
     * @param symbol of the {@link Alignment}, where the first downchirp is
     * @param score a log-likelihood ratio, to rank by
     * @param evidence the part of that which the downchirps give
     */
    record Hypothesis(int symbol, int integerCfo, double score, double evidence) {
        Hypothesis withCfoChanged(int bins) {
            return new Hypothesis(symbol, integerCfo + bins, score, evidence);
        }
    }

    private final Beam beam;
    private final Alignment grid;
    private final int chips;

    /** The unit in which magnitudes are compared. */
    private final double deviation;

    /** For each symbol from {@code -Upchirps.COUNT} on, the log-likelihood ratio that it is an upchirp. */
    private final double[] upchirp = new double[Upchirps.COUNT + LAST];

    Downchirps(Beam beam, Alignment grid) {
        this.beam = beam;
        this.grid = grid;
        chips = 1 << grid.sf();
        deviation = Math.sqrt(Math.max(grid.noise(), grid.amplitude() * grid.amplitude() / MAX_SNR));
        for (int i = 0; i < Upchirps.COUNT; i++) {
            upchirp[i] = upchirp(grid.magnitudes()[i], grid.relativePowers()[i]);
        }
        Windows windows = beam.windows(grid.sf(), 0);
        for (int i = 0; i < FURTHER_UPCHIRPS; i++) {
            grid.aim(windows, i, false);
        }
        beam.correlate();
        for (int i = 0; i < FURTHER_UPCHIRPS; i++) {
            double power = windows.power(i, 0);
            upchirp[Upchirps.COUNT + i] = upchirp(Math.sqrt(power), relative(windows, i, power));
        }
    }

    /** Returns how many of the symbols after the candidate's end look like more of the preamble. */
    int furtherUpchirps() {
        int count = 0;
        for (int i = 0; i < FURTHER_UPCHIRPS; i++) {
            count += upchirp[Upchirps.COUNT + i] > 0 ? 1 : 0;
        }
        return count;
    }

    /** Returns the hypotheses, best first. */
    List<Hypothesis> rank() {
        return rank(FIRST, LAST);
    }

    /** Returns only those at the place where the upchirps seem to end. */
    List<Hypothesis> rankAtLikeliestPlace() {
        int best = FIRST;
        for (int symbol = FIRST + 1; symbol <= LAST; symbol++) {
            best = preambleEndingAt(symbol) > preambleEndingAt(best) ? symbol : best;
        }
        return rank(best, best);
    }

    private List<Hypothesis> rank(int first, int last) {
        Windows windows = beam.windows(grid.sf());
        for (int symbol = first; symbol <= last + 1; symbol++) {
            grid.aim(windows, symbol, true);
        }
        beam.correlate();
        List<Hypothesis> found = new ArrayList<>();
        for (int symbol = first; symbol <= last; symbol++) {
            scan(windows, symbol - first, symbol, found);
        }
        found.sort(Comparator.comparingDouble(Hypothesis::score).reversed());
        return found;
    }

    /** With the upchirps' peak on bin 0, the downchirps' can only be on an even bin. */
    private void scan(Windows windows, int window, int symbol, List<Hypothesis> found) {
        Complex turn = Complex.unit(grid.cfoAt(symbol + 1));
        BitSet bins = new BitSet();
        markPairs(windows, window, turn, bins);
        markLone(windows, window, bins);
        markLone(windows, window + 1, bins);
        double before = preambleEndingAt(symbol);
        for (int bin = bins.nextSetBit(0); bin >= 0; bin = bins.nextSetBit(bin + 1)) {
            double beside = Math.max(powerOfBoth(windows, window, bin - 2), powerOfBoth(windows, window, bin + 2));
            if (beside < SIDE_LOBE * powerOfBoth(windows, window, bin)) {
                double score = Math.max(
                        steady(windows, window, bin, turn),
                        lone(windows, window, bin) + lone(windows, window + 1, bin));
                // The kernels read downchirps conjugated, which mirrors the paper's bins.
                int cfo = (int) Estimators.integerCfo(0, -bin, chips);
                if (score > 0) {
                    found.add(new Hypothesis(symbol, cfo, before + score, score));
                }
            }
        }
    }

    /** Marks the bins on which two windows add up to enough. */
    private void markPairs(Windows windows, int window, Complex turn, BitSet bins) {
        float[] re = windows.spectra().re();
        float[] im = windows.spectra().im();
        float cos = (float) turn.re();
        float sin = (float) turn.im();
        double expected = 2 * grid.amplitude() * grid.amplitude();
        float least = (float) (2 * Math.max(MIN_POWER_SHARE * expected, MIN_POWER_OVER_NOISE * grid.noise()));
        int from = windows.index(window, 0);
        for (int at = from; at < from + chips; at += 2) {
            float sumRe = re[at] + re[at + chips] * cos - im[at + chips] * sin;
            float sumIm = im[at] + re[at + chips] * sin + im[at + chips] * cos;
            if (sumRe * sumRe + sumIm * sumIm > least) {
                bins.set(at - from);
            }
        }
    }

    /** Marks the even bins on or beside which one window has a clear peak. */
    private void markLone(Windows windows, int window, BitSet bins) {
        float least = (float) (MIN_LONE_POWER * windows.meanPower(window));
        if (windows.peakPower(window) <= least) {
            return;
        }
        for (int bin = windows.nextAbove(window, 0, least);
                bin < chips;
                bin = windows.nextAbove(window, bin + 1, least)) {
            bins.set(bin & -2);
            bins.set((bin + 1) & (chips - 2));
        }
    }

    private double steady(Windows windows, int window, int bin, Complex turn) {
        double expected = Math.sqrt(2) * grid.amplitude();
        // Reading half a bin to each side forgives what the fit got wrong about the clock and the drift.
        Complex peak = pair(windows, window, bin, turn);
        double below = peak.minus(pair(windows, window, bin - 1, turn)).abs();
        double above = peak.minus(pair(windows, window, bin + 1, turn)).abs();
        double magnitude = Math.max(peak.abs(), 2 / Math.PI * Math.max(below, above)) / Math.sqrt(2);
        double ratio = presence(magnitude, expected) - Math.max(0, magnitude - USUAL_EXCESS * expected) / deviation;
        // Where the level has risen, any bin may have the upchirps' amplitude.
        double noise = Math.min(windows.meanPower(window), windows.meanPower(window + 1)) + Float.MIN_NORMAL;
        return Math.min(ratio, magnitude * magnitude / noise);
    }

    private static double lone(Windows windows, int window, int bin) {
        double odd = Math.max(windows.power(window, bin - 1), windows.power(window, bin + 1));
        double relative = relative(windows, window, Math.max(windows.power(window, bin), ODD_SHARE * odd));
        return Likelihood.ofUnknownGain(relative) + WHOLE_BONUS * Math.log(Math.max(1, relative / MIN_LONE_POWER));
    }

    private static Complex pair(Windows windows, int window, int bin, Complex turn) {
        return Complex.at(windows, window, bin)
                .plus(Complex.at(windows, window + 1, bin).times(turn));
    }

    private static double powerOfBoth(Windows windows, int window, int bin) {
        return windows.power(window, bin) + windows.power(window + 1, bin);
    }

    private static double relative(Windows windows, int window, double power) {
        return power / (windows.meanPower(window) + Float.MIN_NORMAL);
    }

    /** Returns the evidence of the upchirps for a first downchirp at a symbol. */
    private double preambleEndingAt(int symbol) {
        int sync = Upchirps.COUNT + symbol - Framing.SYNC_SYMBOLS;
        double sum = 0;
        for (int i = Upchirps.COUNT + FIRST - Framing.SYNC_SYMBOLS; i < sync + Framing.SYNC_SYMBOLS; i++) {
            sum += i < sync ? upchirp[i] : Math.max(0, upchirp[i] - ZERO_SYNC_COST);
        }
        return sum;
    }

    /** Returns the log-likelihood ratio that a window holds an upchirp, of the usual amplitude or of any. */
    private double upchirp(double magnitude, double relativePower) {
        double steady = Math.min(presence(magnitude, grid.amplitude()), relativePower);
        return Math.max(steady, Likelihood.ofUnknownGain(relativePower));
    }

    /** Returns the log-likelihood ratio that a bin holds an amplitude rather than nothing. Excess earns no more. */
    private double presence(double magnitude, double expected) {
        return expected * (2 * Math.min(magnitude, expected + deviation) - expected) / (deviation * deviation);
    }
}

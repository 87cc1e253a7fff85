package org.chirpgate.internal.lora.sync;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;

/**
 * The integer offsets, from the downchirps. Where the paper takes the one highest bin of one downchirp, this adds both
 * in phase, and ranks every place and bin that could be theirs.
 */
final class Downchirps {
    /** The first downchirp is sought from this symbol of the {@link Alignment} to the last. */
    private static final int FIRST = -2;

    static final int LAST = 5;

    /** Symbols from 0 on that are checked for further upchirps. */
    static final int FURTHER_UPCHIRPS = 4;

    /** Amplitudes are trusted no further than this SNR, since fading and other frames disturb them more than noise. */
    private static final double MAX_SNR = 30;

    /** A sync symbol looks like an upchirp one time in 16. */
    private static final double ZERO_SYNC_COST = Math.log(16);

    /** Bins with under this share of the power that two downchirps should have are not looked at. */
    private static final double MIN_POWER_SHARE = 0.15;

    private static final double MIN_POWER_OVER_NOISE = 4;

    /**
     * One reading of the preamble.
     *
     * @param symbol of the {@link Alignment}, where the first downchirp is
     * @param score a log-likelihood ratio, to rank by
     */
    record Hypothesis(int symbol, int integerCfo, double score) {
        Hypothesis withCfoChanged(int bins) {
            return new Hypothesis(symbol, integerCfo + bins, score);
        }
    }

    private final ChannelHistory history;
    private final Alignment grid;

    /** The unit in which magnitudes are compared. */
    private final double deviation;

    /** For each symbol from {@code -Upchirps.COUNT} on, the log-likelihood ratio that it is an upchirp. */
    private final double[] upchirp = new double[Upchirps.COUNT + LAST];

    Downchirps(ChannelHistory history, Alignment grid) {
        this.history = history;
        this.grid = grid;
        deviation = Math.sqrt(Math.max(grid.noise(), grid.amplitude() * grid.amplitude() / MAX_SNR));
        Windows windows = history.windows(grid.sf(), 0);
        for (int i = 0; i < FURTHER_UPCHIRPS; i++) {
            grid.aim(windows, i, false);
        }
        history.correlate();
        for (int i = 0; i < Upchirps.COUNT + FURTHER_UPCHIRPS; i++) {
            double magnitude = i < Upchirps.COUNT
                    ? grid.magnitudes()[i]
                    : Math.sqrt(windows.spectra().power(windows.index(i - Upchirps.COUNT, 0)));
            upchirp[i] = presence(magnitude, grid.amplitude());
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
        Windows windows = history.windows(grid.sf());
        for (int symbol = FIRST; symbol <= LAST + 1; symbol++) {
            grid.aim(windows, symbol, true);
        }
        history.correlate();
        List<Hypothesis> found = new ArrayList<>();
        for (int symbol = FIRST; symbol <= LAST; symbol++) {
            scan(windows, symbol, found);
        }
        found.sort(Comparator.comparingDouble(Hypothesis::score).reversed());
        return found;
    }

    /** With the upchirps' peak on bin 0, the downchirps' can only be on an even bin. */
    private void scan(Windows windows, int symbol, List<Hypothesis> found) {
        int chips = 1 << grid.sf();
        int window = symbol - FIRST;
        Complex turn = Complex.unit(grid.cfoAt(symbol + 1));
        double expected = Math.sqrt(2) * grid.amplitude();
        double least = 2 * Math.max(MIN_POWER_SHARE * expected * expected, MIN_POWER_OVER_NOISE * grid.noise());
        double before = preambleEndingAt(symbol);
        Signal spectra = windows.spectra();
        int from = window * chips;
        for (int bin = nextAbove(spectra, from, chips, 0, turn, least);
                bin < chips;
                bin = nextAbove(spectra, from, chips, bin + 2, turn, least)) {
            // Reading half a bin to each side forgives what the fit got wrong about the clock and the drift.
            Complex peak = pair(windows, window, bin, turn);
            double below = peak.minus(pair(windows, window, bin - 1, turn)).abs();
            double above = peak.minus(pair(windows, window, bin + 1, turn)).abs();
            double magnitude = Math.max(peak.abs(), 2 / Math.PI * Math.max(below, above)) / Math.sqrt(2);
            double excess = Math.max(0, magnitude - 1.2 * expected) / deviation;
            // The kernels read downchirps conjugated, which mirrors the paper's bins.
            int integerCfo = (int) Estimators.integerCfo(0, -bin, chips);
            found.add(new Hypothesis(symbol, integerCfo, before + presence(magnitude, expected) - excess));
        }
    }

    private static int nextAbove(Signal spectra, int from, int chips, int firstBin, Complex turn, double least) {
        float[] re = spectra.re();
        float[] im = spectra.im();
        float cos = (float) turn.re();
        float sin = (float) turn.im();
        float limit = (float) least;
        int at = from + firstBin;
        for (; at < from + chips; at += 2) {
            float sumRe = re[at] + re[at + chips] * cos - im[at + chips] * sin;
            float sumIm = im[at] + re[at + chips] * sin + im[at + chips] * cos;
            if (sumRe * sumRe + sumIm * sumIm > limit) {
                break;
            }
        }
        return at - from;
    }

    private static Complex pair(Windows windows, int window, int bin, Complex turn) {
        return Complex.at(windows.spectra(), windows.index(window, bin))
                .plus(Complex.at(windows.spectra(), windows.index(window + 1, bin))
                        .times(turn));
    }

    /** Returns the evidence of the upchirps for a first downchirp at a symbol. */
    private double preambleEndingAt(int symbol) {
        int sync = Upchirps.COUNT + symbol - 2;
        double sum = 0;
        for (int i = Upchirps.COUNT + FIRST - 2; i < sync + 2; i++) {
            sum += i < sync ? upchirp[i] : Math.max(0, upchirp[i] - ZERO_SYNC_COST);
        }
        return sum;
    }

    /** Returns the log-likelihood ratio that a bin holds an amplitude rather than nothing. Excess earns no more. */
    private double presence(double magnitude, double expected) {
        return expected * (2 * Math.min(magnitude, expected + deviation) - expected) / (deviation * deviation);
    }
}

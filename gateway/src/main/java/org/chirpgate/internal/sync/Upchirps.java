package org.chirpgate.internal.sync;

import java.util.Arrays;
import org.chirpgate.internal.channelize.ChannelRing;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.search.Candidate;
import org.jspecify.annotations.Nullable;

/**
 * The first two stages of the paper's Algorithm 1, over the whole preamble: the fractional CFO, then a first fractional
 * STO. Adding the upchirps up in phase also throws out nearly every false candidate.
 */
final class Upchirps {
    /** Symbols read before the candidate's end. */
    static final int COUNT = 8;

    /** The power of the upchirps added in phase, over the noise, that a preamble must have for each one used. */
    private static final double MIN_POWER = 3.1;

    /** Further out than this no side lobe gets votes. */
    private static final int MAX_SIDE_LOBE = 20;

    /** Bins kept on each side of bin 0. */
    private static final int REACH = 3;

    private static final int BINS = 2 * REACH + 1;

    /** The peak is sought in steps of a quarter of a bin, up to this many each way. */
    private static final int STEPS = 8;

    private static final int STEPS_IN_BIN = 4;
    private static final double MAX_CLOCK_ERROR = 60e-6;
    private static final double SLOPE_STEP = 0.04;
    private static final double MAX_DRIFT_HZ_PER_SECOND = 400;
    private static final double MAX_DRIFT = 0.2;
    private static final double DRIFT_STEP = 0.016;
    private static final double CFO_STEP = 0.02;
    private static final int CFO_STEPS = 3;

    /** No window counts for more than this times the median's power, since another frame's symbol may lie on it. */
    private static final double POWER_CAP = 2.5;

    /** Weights that read a tone between the bins: by step, then by bin. */
    private static final double[][] INTERPOLATION = new double[2 * STEPS + 1][BINS];

    static {
        for (int step = -STEPS; step <= STEPS; step++) {
            for (int bin = -REACH; bin <= REACH; bin++) {
                double x = Math.PI * ((double) step / STEPS_IN_BIN - bin);
                INTERPOLATION[step + STEPS][bin + REACH] = (bin % 2 == 0 ? 1 : -1) * (x == 0 ? 1 : Math.sin(x) / x);
            }
        }
    }

    private final int sf;
    private final double bandwidthHz;

    /** By window and bin, each window weighted against its noise. */
    private final Complex[][] bins = new Complex[COUNT][BINS];

    /** By window and step: the power of the tone there. */
    private final double[][] power = new double[COUNT][2 * STEPS + 1];

    private double noise;
    private double weightSum;
    private int bestStep;
    private double slope;
    private double cfo;
    private double drift;

    private Upchirps(int sf, double bandwidthHz) {
        this.sf = sf;
        this.bandwidthHz = bandwidthHz;
    }

    /** Transforms the upchirps before a candidate's end. */
    static Windows transform(ChannelRing ring, Candidate candidate) {
        Windows windows = ring.windows(candidate.sf());
        for (int i = 0; i < COUNT; i++) {
            windows.add(candidate.later(i - COUNT).end(), 0, false);
        }
        ring.correlate();
        return windows;
    }

    /**
     * Returns the bin of the peak whose side lobe lies on bin 0, or 0 if there is none. A strong preamble's side lobes
     * get as many votes in the search as its peak does.
     */
    static int mainLobe(Windows windows) {
        int reach = Math.min(MAX_SIDE_LOBE, (1 << windows.sf()) / 8);
        float[] centre = new float[COUNT];
        for (int i = 0; i < COUNT; i++) {
            for (int bin = -1; bin <= 1; bin++) {
                centre[i] = Math.max(centre[i], windows.spectra().power(windows.index(i, bin)));
            }
        }
        int best = 0;
        float highest = 0;
        for (int bin = -reach; bin <= reach; bin++) {
            int above = 0;
            float sum = 0;
            for (int i = 0; i < COUNT; i++) {
                float power = windows.spectra().power(windows.index(i, bin));
                above += power > Math.max(1, bin * bin / 3f) * centre[i] ? 1 : 0;
                sum += power;
            }
            if (2 * above >= COUNT && sum > highest) {
                highest = sum;
                best = bin;
            }
        }
        return best;
    }

    /** Fits {@code used} of the transformed upchirps, or returns null if they are no preamble. */
    static @Nullable Alignment fit(ChannelRing ring, Windows windows, Candidate candidate, int used) {
        Upchirps fit = new Upchirps(candidate.sf(), ring.bandwidthHz());
        if (!fit.read(ring, windows, used)) {
            return null;
        }
        fit.findPeak();
        Complex[] peaks = fit.cappedPeaks();
        double strength = fit.findCarrier(peaks) / (fit.noise * fit.weightSum);
        return strength > MIN_POWER * used ? fit.alignment(candidate, peaks, strength) : null;
    }

    private boolean read(ChannelRing ring, Windows windows, int used) {
        double[] means = new double[COUNT];
        Arrays.setAll(means, ring::meanPower);
        noise = median(means);
        if (!(noise > 0)) {
            return false;
        }
        int first = (COUNT - used) / 2;
        for (int i = 0; i < COUNT; i++) {
            double weight = i >= first && i < first + used ? noise / Math.max(noise, means[i]) : 0;
            weightSum += weight;
            for (int bin = 0; bin < BINS; bin++) {
                bins[i][bin] = Complex.at(windows.spectra(), windows.index(i, bin - REACH))
                        .times(weight);
            }
            for (int step = 0; step <= 2 * STEPS; step++) {
                power[i][step] = tone(i, step).power();
            }
        }
        return true;
    }

    /** At the high SFs a clock error moves the peak along the preamble, so the peak is sought on a sloping line. */
    private void findPeak() {
        int slopes = (int) ((MAX_CLOCK_ERROR * (1 << sf) + maxDrift() / 2) / SLOPE_STEP);
        double best = -1;
        for (int s = -slopes; s <= slopes; s++) {
            for (int step = -STEPS + 2; step <= STEPS - 2; step++) {
                double sum = 0;
                for (int i = 0; i < COUNT; i++) {
                    sum += Math.sqrt(power[i][stepOf(i, step, s * SLOPE_STEP)]);
                }
                if (sum > best || (sum == best && Math.abs(s * SLOPE_STEP) < Math.abs(slope))) {
                    best = sum;
                    bestStep = step;
                    slope = s * SLOPE_STEP;
                }
            }
        }
    }

    private Complex[] cappedPeaks() {
        double[] powers = new double[COUNT];
        Arrays.setAll(powers, i -> power[i][stepOf(i, bestStep, slope)]);
        double cap = POWER_CAP * Math.max(noise, median(powers));
        Complex[] peaks = new Complex[COUNT];
        for (int i = 0; i < COUNT; i++) {
            double total = 0;
            for (Complex bin : bins[i]) {
                total += bin.power();
            }
            double excess = Math.max(1, total / (cap + BINS * noise));
            for (int bin = 0; bin < BINS; bin++) {
                bins[i][bin] = bins[i][bin].times(1 / Math.sqrt(excess));
            }
            peaks[i] = tone(i, stepOf(i, bestStep, slope));
        }
        return peaks;
    }

    /** Refines the paper's estimate, together with a drift, and returns the power of the peaks added in phase. */
    private double findCarrier(Complex[] peaks) {
        int from = REACH + nearestBin(REACH - Estimators.CFO_REACH) - Estimators.CFO_REACH;
        int to = from + 2 * Estimators.CFO_REACH + 1;
        Complex advance = Complex.ZERO;
        for (int i = 1; i < COUNT; i++) {
            advance = advance.plus(Estimators.phaseAdvance(
                    Arrays.copyOfRange(bins[i - 1], from, to), Arrays.copyOfRange(bins[i], from, to)));
        }
        double first = Estimators.fractionalCfo(advance);
        Complex[] turns = new Complex[2 * CFO_STEPS + 1];
        Arrays.setAll(turns, c -> Complex.unit(-first - (c - CFO_STEPS) * CFO_STEP));
        int drifts = (int) Math.round(maxDrift() / DRIFT_STEP);
        Complex[] straight = new Complex[COUNT];
        double best = -1;
        for (int d = -drifts; d <= drifts; d++) {
            for (int i = 0; i < COUNT; i++) {
                straight[i] =
                        d == 0 ? peaks[i] : peaks[i].times(Complex.unit(-d * DRIFT_STEP * middle(i) * middle(i) / 2));
            }
            for (int c = 0; c < turns.length; c++) {
                // A drift must earn its keep, or noise would choose it.
                double sum = sumPower(straight, turns[c]) - (d == 0 ? 0 : 1.5 * noise * weightSum);
                if (sum > best) {
                    best = sum;
                    cfo = first + (c - CFO_STEPS) * CFO_STEP;
                    drift = d * DRIFT_STEP;
                }
            }
        }
        return best;
    }

    private static double sumPower(Complex[] values, Complex turn) {
        double re = 0;
        double im = 0;
        for (int i = COUNT - 1; i >= 0; i--) {
            double next = re * turn.re() - im * turn.im() + values[i].re();
            im = re * turn.im() + im * turn.re() + values[i].im();
            re = next;
        }
        return re * re + im * im;
    }

    private Alignment alignment(Candidate candidate, Complex[] peaks, double strength) {
        int peak = nearestBin(REACH - 1);
        Complex[] sums = {Complex.ZERO, Complex.ZERO, Complex.ZERO};
        double[] magnitudes = new double[COUNT];
        for (int i = 0; i < COUNT; i++) {
            Complex turn = Complex.unit(-middle(i) * (cfo + drift * middle(i) / 2));
            for (int k = 0; k < sums.length; k++) {
                sums[k] = sums[k].plus(bins[i][REACH + peak + k - 1].times(turn));
            }
            magnitudes[i] = peaks[i].abs();
        }
        // The windows were placed so that the peak is near bin 0, which makes the paper's first guess at M equal to N.
        int chips = 1 << sf;
        double offset = peak + Math.clamp(Estimators.fractionalSto(sums[0], sums[1], sums[2], chips, chips), -1, 1);
        double amplitude = Math.max(Math.sqrt(strength * noise / weightSum), median(magnitudes) - Math.sqrt(noise) / 4);
        double middleTime = candidate.end() - COUNT / 2.0 * chips - (offset - cfo);
        return new Alignment(sf, middleTime, drift - slope, cfo, drift, amplitude, noise, magnitudes);
    }

    private int nearestBin(int limit) {
        return Math.clamp(Math.round((float) bestStep / STEPS_IN_BIN), -limit, limit);
    }

    /** Returns the drift's limit in bins a symbol. */
    private double maxDrift() {
        double symbolSeconds = (1 << sf) / bandwidthHz;
        return Math.min(MAX_DRIFT, MAX_DRIFT_HZ_PER_SECOND * symbolSeconds * symbolSeconds);
    }

    private Complex tone(int window, int step) {
        double re = 0;
        double im = 0;
        for (int bin = 0; bin < BINS; bin++) {
            re += INTERPOLATION[step][bin] * bins[window][bin].re();
            im += INTERPOLATION[step][bin] * bins[window][bin].im();
        }
        return new Complex(re, im);
    }

    private static int stepOf(int window, int step, double binsPerSymbol) {
        return STEPS + Math.clamp(step + Math.round(binsPerSymbol * middle(window) * STEPS_IN_BIN), -STEPS, STEPS);
    }

    /** Returns the symbols from the middle of all windows to the middle of one. */
    private static double middle(int window) {
        return window - (COUNT - 1) / 2.0;
    }

    static double median(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted[sorted.length / 2];
    }
}

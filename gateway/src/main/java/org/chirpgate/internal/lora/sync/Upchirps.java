package org.chirpgate.internal.lora.sync;

import java.util.Arrays;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.search.Candidate;
import org.jspecify.annotations.Nullable;

/**
 * The first two stages of the paper's Algorithm 1, over the whole preamble: the fractional CFO, then a first fractional
 * STO. Adding the upchirps up in phase also throws out nearly every false candidate.
 */
final class Upchirps {
    /** Symbols read before the candidate's end. */
    static final int COUNT = 8;

    /** The power of the upchirps added in phase, over the noise, that a preamble must have for each one used. */
    private static final double MIN_POWER = 2.6;

    /** Further out than this no side lobe gets votes. */
    private static final int MAX_SIDE_LOBE = 20;

    /** Bins kept on each side of bin 0. */
    private static final int REACH = 3;

    private static final int BINS = 2 * REACH + 1;

    /** The peak is sought in steps of a quarter of a bin, up to this many each way. */
    private static final int STEPS = 8;

    private static final int STEPS_IN_BIN = 4;
    private static final double MAX_CLOCK_ERROR = 60e-6;
    private static final double USUAL_CLOCK_ERROR = 15e-6;
    private static final double SLOPE_STEP = 0.04;
    private static final double MAX_DRIFT_HZ_PER_SECOND = 400;
    private static final double MAX_DRIFT = 0.2;
    private static final double DRIFT_STEP = 0.016;
    private static final double DRIFT_COST = 4;
    private static final double CFO_STEP = 0.02;
    private static final int CFO_STEPS = 3;

    /** No window counts for more than this times the median's power, since another frame's symbol may lie on it. */
    private static final double POWER_CAP = 2.5;

    /** Weights that read a tone between the bins: by step, then by bin. */
    private static final double[][] INTERPOLATION = new double[2 * STEPS + 1][BINS];

    private static final Complex[] CFO_TURNS = new Complex[2 * CFO_STEPS + 1];

    static {
        Arrays.setAll(CFO_TURNS, c -> Complex.unit((CFO_STEPS - c) * CFO_STEP));
        for (int step = -STEPS; step <= STEPS; step++) {
            for (int bin = -REACH; bin <= REACH; bin++) {
                double x = Math.PI * ((double) step / STEPS_IN_BIN - bin);
                INTERPOLATION[step + STEPS][bin + REACH] = (bin % 2 == 0 ? 1 : -1) * (x == 0 ? 1 : Math.sin(x) / x);
            }
        }
    }

    private final ChannelHistory ring;

    /** The windows that the estimates use: from the first to before the end. */
    private final int first;

    private final int end;

    /** By window, then by bin; each window is weighted against its noise. */
    private final Signal bins = Signal.zeros(COUNT * BINS);

    /** By window and step: the magnitude of the tone there. */
    private final double[][] magnitudes = new double[COUNT][2 * STEPS + 1];

    /** Each window's tone on the line of the peaks, and the same without a drift. */
    private final Signal peaks = Signal.zeros(COUNT);

    private final Signal straight = Signal.zeros(COUNT);
    private final double[] perWindow = new double[COUNT];
    private Windows windows;
    private int chips;
    private double noise;
    private double weightSum;
    private int bestStep;
    private double slope;
    private double cfo;
    private double drift;

    /** Prepares to fit this many of a channel's upchirps. It is used again and again, so that noise costs no memory. */
    Upchirps(ChannelHistory ring, int used) {
        this.ring = ring;
        first = (COUNT - used) / 2;
        end = first + used;
        windows = ring.windows(0);
    }

    /** Transforms the upchirps before a candidate's end. */
    void transform(Candidate candidate) {
        chips = 1 << candidate.sf();
        windows = ring.windows(candidate.sf(), MAX_SIDE_LOBE);
        for (int i = 0; i < COUNT; i++) {
            windows.add(candidate.end() + (i - COUNT) * chips, 0, false);
        }
        ring.correlate();
    }

    /**
     * Returns the bin of the peak whose side lobe lies on bin 0, or 0 if there is none. A strong preamble's side lobes
     * get as many votes in the search as its peak does.
     */
    int mainLobe() {
        int reach = Math.min(MAX_SIDE_LOBE, chips / 8);
        for (int i = 0; i < COUNT; i++) {
            perWindow[i] = Math.max(power(i, 0), Math.max(power(i, -1), power(i, 1)));
        }
        int best = 0;
        double highest = 0;
        for (int bin = -reach; bin <= reach; bin++) {
            double sum = powerIfMainLobe(bin);
            if (sum > highest) {
                highest = sum;
                best = bin;
            }
        }
        return best;
    }

    /** Fits the transformed upchirps, or returns null if they are no preamble. */
    @Nullable
    Alignment fit(Candidate candidate) {
        for (int i = 0; i < COUNT; i++) {
            perWindow[i] = windows.meanPower(i);
        }
        noise = median(perWindow);
        if (!(noise > 0)) {
            return null;
        }
        weightSum = 0;
        for (int i = 0; i < COUNT; i++) {
            double weight = noise / Math.max(noise, perWindow[i]);
            weightSum += i >= first && i < end ? weight : 0;
            read(i, weight);
        }
        findPeak();
        capPeaks();
        double strength = findCarrier() / (noise * weightSum);
        if (!(strength > MIN_POWER * (end - first))) {
            return null;
        }
        if (slopes() > 0) {
            refineSlope();
            strength = findCarrier() / (noise * weightSum);
        }
        return alignment(candidate, strength);
    }

    /** Side lobes fall with the square of the distance, so a main lobe is at least that much stronger, in most windows. */
    private double powerIfMainLobe(int bin) {
        double ratio = Math.max(1, bin * bin / 3.0);
        int above = 0;
        double sum = 0;
        for (int i = 0; i < COUNT; i++) {
            above += power(i, bin) > ratio * perWindow[i] ? 1 : 0;
            sum += power(i, bin);
        }
        return 2 * above >= COUNT ? sum : 0;
    }

    private float power(int window, int bin) {
        return windows.spectra().power(windows.index(window, bin));
    }

    private void read(int window, double weight) {
        for (int bin = 0; bin < BINS; bin++) {
            int index = windows.index(window, bin - REACH);
            bins.re()[window * BINS + bin] = (float) weight * windows.spectra().re()[index];
            bins.im()[window * BINS + bin] = (float) weight * windows.spectra().im()[index];
        }
        for (int step = 0; step <= 2 * STEPS; step++) {
            interpolate(window, step);
            magnitudes[window][step] = Math.sqrt(peaks.power(window));
        }
    }

    /** At the high SFs a clock error moves the peak along the preamble, so the peak is sought on a sloping line. */
    private void findPeak() {
        int slopes = slopes();
        double best = -1;
        for (int s = -slopes; s <= slopes; s++) {
            for (int step = -STEPS + 2; step <= STEPS - 2; step++) {
                double sum = sumAlong(step, s * SLOPE_STEP);
                if (sum > best || (sum == best && s <= 0)) {
                    best = sum;
                    bestStep = step;
                    slope = s * SLOPE_STEP;
                }
            }
        }
    }

    /** Once the carrier is known the peaks add in phase, which shows their line twice as well as their magnitudes do. */
    private void refineSlope() {
        int around = bestStep;
        double best = Double.NEGATIVE_INFINITY;
        for (int s = -2 * slopes(); s <= 2 * slopes(); s++) {
            double trial = s * SLOPE_STEP / 2;
            double surprise = Math.pow((trial - drift) / (USUAL_CLOCK_ERROR * chips), 2) / 2;
            for (int step = around - 1; step <= around + 1; step++) {
                double sum = powerAlong(step, trial) / (noise * weightSum) - surprise;
                if (sum > best) {
                    best = sum;
                    bestStep = step;
                    slope = trial;
                }
            }
        }
        powerAlong(bestStep, slope);
    }

    /** Takes the peaks from a line, and returns their power added in phase. */
    private double powerAlong(int step, double binsPerSymbol) {
        for (int i = 0; i < COUNT; i++) {
            interpolate(i, stepOf(i, step, binsPerSymbol));
        }
        straighten(cfo, drift);
        return sumPower(CFO_TURNS[CFO_STEPS]);
    }

    private int slopes() {
        return (int) ((MAX_CLOCK_ERROR * chips + maxDrift() / 2) / SLOPE_STEP);
    }

    private double sumAlong(int step, double binsPerSymbol) {
        double sum = 0;
        for (int i = first; i < end; i++) {
            sum += magnitudes[i][stepOf(i, step, binsPerSymbol)];
        }
        return sum;
    }

    private void capPeaks() {
        for (int i = 0; i < COUNT; i++) {
            perWindow[i] = magnitudes[i][stepOf(i, bestStep, slope)];
        }
        double typical = median(perWindow);
        double cap = POWER_CAP * Math.max(noise, typical * typical) + BINS * noise;
        for (int i = 0; i < COUNT; i++) {
            limit(i, cap);
            interpolate(i, stepOf(i, bestStep, slope));
        }
    }

    private void limit(int window, double cap) {
        double total = 0;
        for (int at = window * BINS; at < (window + 1) * BINS; at++) {
            total += bins.power(at);
        }
        float scale = (float) Math.sqrt(cap / Math.max(cap, total));
        for (int at = window * BINS; at < (window + 1) * BINS; at++) {
            bins.re()[at] *= scale;
            bins.im()[at] *= scale;
        }
    }

    /** Refines the paper's estimate, together with a drift, and returns the power of the peaks added in phase. */
    private double findCarrier() {
        int peak = REACH + nearestBin(REACH - Estimators.CFO_REACH);
        Complex advance = Complex.ZERO;
        for (int i = first + 1; i < end; i++) {
            advance = advance.plus(Estimators.phaseAdvance(bins, (i - 1) * BINS + peak, bins, i * BINS + peak));
        }
        double guess = Estimators.fractionalCfo(advance);
        int drifts = (int) Math.round(maxDrift() / DRIFT_STEP);
        double best = -1;
        for (int d = -drifts; d <= drifts; d++) {
            straighten(guess, d * DRIFT_STEP);
            for (int c = 0; c < CFO_TURNS.length; c++) {
                // A drift must earn its keep, or noise would choose it.
                double sum = sumPower(CFO_TURNS[c]) - DRIFT_COST * Math.sqrt(Math.abs(d)) * noise * weightSum;
                if (sum > best) {
                    best = sum;
                    cfo = guess + (c - CFO_STEPS) * CFO_STEP;
                    drift = d * DRIFT_STEP;
                }
            }
        }
        return best;
    }

    private void straighten(double offset, double binsPerSymbol) {
        for (int i = 0; i < COUNT; i++) {
            Complex value =
                    Complex.at(peaks, i).times(Complex.unit(-middle(i) * (offset + binsPerSymbol * middle(i) / 2)));
            straight.re()[i] = (float) value.re();
            straight.im()[i] = (float) value.im();
        }
    }

    /** Returns the power of the straightened peaks, added with a further turn from each to the next. */
    private double sumPower(Complex turn) {
        double re = 0;
        double im = 0;
        for (int i = end - 1; i >= first; i--) {
            double next = re * turn.re() - im * turn.im() + straight.re()[i];
            im = re * turn.im() + im * turn.re() + straight.im()[i];
            re = next;
        }
        return re * re + im * im;
    }

    private Alignment alignment(Candidate candidate, double strength) {
        int peak = nearestBin(REACH - 1);
        Complex[] sums = {Complex.ZERO, Complex.ZERO, Complex.ZERO};
        double[] heights = new double[COUNT];
        for (int i = 0; i < COUNT; i++) {
            Complex turn = Complex.unit(-middle(i) * (cfo + drift * middle(i) / 2));
            for (int k = 0; i >= first && i < end && k < sums.length; k++) {
                sums[k] = sums[k].plus(
                        Complex.at(bins, i * BINS + REACH + peak + k - 1).times(turn));
            }
            heights[i] = Math.sqrt(peaks.power(i));
        }
        // The windows were placed so that the peak is near bin 0, which makes the paper's first guess at M equal to N.
        double offset = peak + Math.clamp(Estimators.fractionalSto(sums[0], sums[1], sums[2], chips, chips), -1, 1);
        double amplitude = Math.max(Math.sqrt(strength * noise / weightSum), median(heights) - Math.sqrt(noise) / 4);
        double middleTime = candidate.end() - COUNT / 2.0 * chips - (offset - cfo);
        return new Alignment(candidate.sf(), middleTime, drift - slope, cfo, drift, amplitude, noise, heights);
    }

    private int nearestBin(int limit) {
        return Math.clamp(Math.round((float) bestStep / STEPS_IN_BIN), -limit, limit);
    }

    /** Returns the drift's limit in bins a symbol. */
    private double maxDrift() {
        double symbolSeconds = chips / ring.bandwidthHz();
        return Math.min(MAX_DRIFT, MAX_DRIFT_HZ_PER_SECOND * symbolSeconds * symbolSeconds);
    }

    /** Sets a window's peak to its tone at a step. */
    private void interpolate(int window, int step) {
        double re = 0;
        double im = 0;
        for (int bin = 0; bin < BINS; bin++) {
            re += INTERPOLATION[step][bin] * bins.re()[window * BINS + bin];
            im += INTERPOLATION[step][bin] * bins.im()[window * BINS + bin];
        }
        peaks.re()[window] = (float) re;
        peaks.im()[window] = (float) im;
    }

    private static int stepOf(int window, int step, double binsPerSymbol) {
        return STEPS + Math.clamp(step + Math.round(binsPerSymbol * middle(window) * STEPS_IN_BIN), -STEPS, STEPS);
    }

    /** Returns the symbols from the middle of all windows to the middle of one. */
    private static double middle(int window) {
        return window - (COUNT - 1) / 2.0;
    }

    /** Returns the middle one of a few values, or the higher of the two there, and leaves them as they are. */
    static double median(double[] values) {
        double median = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            int below = 0;
            for (double other : values) {
                below += other < value ? 1 : 0;
            }
            median = below <= values.length / 2 && value > median ? value : median;
        }
        return median;
    }
}

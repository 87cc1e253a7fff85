package org.chirpgate.internal.lora.sync;

import java.util.Arrays;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;

/**
 * The bins around bin 0 of the dechirped windows before a candidate's end: the Y of Algorithm 1. Each window is weighted
 * against its own noise, so that one under a burst or another frame counts for less.
 */
final class Upchirps {
    /** Windows read: as many as LoRaWAN's preamble has upchirps, and as the search sums. */
    static final int COUNT = 8;

    /** Bins kept on each side of bin 0: a peak within one bin, and the two beside it that the paper's estimator sums. */
    private static final int REACH = 1 + Estimators.CFO_REACH;

    private static final int BINS = 2 * REACH + 1;
    private static final int STEPS = 2 * PeakLine.STEPS + 1;

    /** No window counts for more than this times the median's power, since another frame's symbol may lie on it. */
    private static final double POWER_CAP = 2.5;

    /** Weights that read a tone between the bins: by step, then by bin. */
    private static final double[][] INTERPOLATION = new double[STEPS][BINS];

    static {
        for (int step = 0; step < STEPS; step++) {
            for (int bin = -REACH; bin <= REACH; bin++) {
                double x = Math.PI * ((double) (step - PeakLine.STEPS) / PeakLine.STEPS_IN_BIN - bin);
                INTERPOLATION[step][bin + REACH] = (bin % 2 == 0 ? 1 : -1) * (x == 0 ? 1 : Math.sin(x) / x);
            }
        }
    }

    private final int chips;
    private final double symbolSeconds;
    private final int first;
    private final int end;
    private final double noise;
    private final double weightSum;
    private final double[] meanPowers;

    /** By window, then by bin. */
    private final Signal bins;

    /** By window, then by step: the magnitude of the tone there, before any cap. */
    private final float[] magnitudes;

    /** Takes the bins from windows that have been correlated. Estimates will use so many of them, from the middle. */
    Upchirps(Windows windows, double bandwidthHz, int used) {
        chips = 1 << windows.sf();
        symbolSeconds = chips / bandwidthHz;
        first = (COUNT - used) / 2;
        end = first + used;
        meanPowers = new double[COUNT];
        Arrays.setAll(meanPowers, windows::meanPower);
        noise = Medians.of(meanPowers) + Float.MIN_NORMAL;
        bins = Signal.zeros(COUNT * BINS);
        magnitudes = new float[COUNT * STEPS];
        double weights = 0;
        for (int i = 0; i < COUNT; i++) {
            float weight = (float) (noise / Math.max(noise, meanPowers[i]));
            weights += i >= first && i < end ? weight : 0;
            for (int bin = 0; bin < BINS; bin++) {
                Complex value = Complex.at(windows, i, bin - REACH);
                bins.re()[i * BINS + bin] = weight * (float) value.re();
                bins.im()[i * BINS + bin] = weight * (float) value.im();
            }
            for (int step = 0; step < STEPS; step++) {
                magnitudes[i * STEPS + step] =
                        (float) tone(i, step - PeakLine.STEPS).abs();
            }
        }
        weightSum = weights;
    }

    private Upchirps(Upchirps other, Signal bins) {
        this.bins = bins;
        chips = other.chips;
        symbolSeconds = other.symbolSeconds;
        first = other.first;
        end = other.end;
        noise = other.noise;
        weightSum = other.weightSum;
        magnitudes = other.magnitudes;
        meanPowers = other.meanPowers;
    }

    /** Returns these windows, with any that is far stronger than the others on a line brought down. */
    Upchirps capped(PeakLine line) {
        double[] heights = new double[COUNT];
        Arrays.setAll(heights, i -> magnitude(i, line.stepIn(i)));
        double typical = Medians.of(heights);
        double cap = POWER_CAP * Math.max(noise, typical * typical) + BINS * noise;
        Signal limited = Signal.zeros(bins.length());
        for (int from = 0; from < bins.length(); from += BINS) {
            double total = 0;
            for (int at = from; at < from + BINS; at++) {
                total += bins.power(at);
            }
            float scale = (float) Math.sqrt(cap / Math.max(cap, total));
            for (int at = from; at < from + BINS; at++) {
                limited.re()[at] = scale * bins.re()[at];
                limited.im()[at] = scale * bins.im()[at];
            }
        }
        return new Upchirps(this, limited);
    }

    /** Returns the z of Algorithm 1, line 5, from each window to the next. It is zero for a pair that is not in use. */
    Complex[] phaseAdvances(PeakLine line) {
        int peak = REACH + line.nearestBin(REACH - Estimators.CFO_REACH);
        Complex[] advances = new Complex[COUNT - 1];
        Arrays.fill(advances, Complex.ZERO);
        for (int i = first; i < end - 1; i++) {
            advances[i] = Estimators.phaseAdvance(bins, i * BINS + peak, bins, (i + 1) * BINS + peak);
        }
        return advances;
    }

    /** Returns the whole bin nearest to a line whose two neighbours are kept too. */
    int peakBin(PeakLine line) {
        return line.nearestBin(REACH - 1);
    }

    /** Returns a whole bin of one window. */
    Complex bin(int window, int bin) {
        return Complex.at(bins, window * BINS + REACH + bin);
    }

    /** Returns, for each window, the power on a line over the mean of its bins. */
    double[] relativePowers(PeakLine line) {
        double[] powers = new double[COUNT];
        for (int i = 0; i < COUNT; i++) {
            double mean = Math.max(noise, meanPowers[i]);
            double unweighted = magnitude(i, line.stepIn(i)) * mean / noise;
            powers[i] = unweighted * unweighted / (meanPowers[i] + Float.MIN_NORMAL);
        }
        return powers;
    }

    /** Returns the strength that the peaks on a line would have if they were all in phase. */
    double strengthInPhase(PeakLine line) {
        double sum = 0;
        for (int i = first; i < end; i++) {
            sum += tone(i, line.stepIn(i)).abs();
        }
        return sum * sum / summedNoise();
    }

    /** Returns a bin of the Y avg of Algorithm 1, line 13: the sum of the windows in use, each times its factor. */
    Complex sum(int bin, Complex[] turns) {
        Complex sum = Complex.ZERO;
        for (int i = first; i < end; i++) {
            sum = sum.plus(bin(i, bin).times(turns[i]));
        }
        return sum;
    }

    /** Returns each window's tone on a line. */
    Complex[] peaks(PeakLine line) {
        Complex[] peaks = new Complex[COUNT];
        Arrays.setAll(peaks, i -> tone(i, line.stepIn(i)));
        return peaks;
    }

    /** Returns a window's tone at a step of a {@link PeakLine}. */
    Complex tone(int window, int step) {
        double[] weights = INTERPOLATION[PeakLine.STEPS + step];
        float[] binsRe = bins.re();
        float[] binsIm = bins.im();
        double re = 0;
        double im = 0;
        for (int bin = 0; bin < BINS; bin++) {
            re += weights[bin] * binsRe[window * BINS + bin];
            im += weights[bin] * binsIm[window * BINS + bin];
        }
        return new Complex(re, im);
    }

    double magnitude(int window, int step) {
        return magnitudes[window * STEPS + PeakLine.STEPS + step];
    }

    int chips() {
        return chips;
    }

    double symbolSeconds() {
        return symbolSeconds;
    }

    /** Returns the first window in use. */
    int first() {
        return first;
    }

    /** Returns the window after the last in use. */
    int end() {
        return end;
    }

    /** Returns the mean power of a bin in a typical window. */
    double noise() {
        return noise;
    }

    /** Returns the mean power of a bin in the sum of the windows in use. */
    double summedNoise() {
        return noise * weightSum;
    }

    /** Returns the amplitude of one upchirp, given the strength of their sum. */
    double amplitude(double strength) {
        return Math.sqrt(strength * noise / weightSum);
    }

    /** Returns the symbols from the middle of all windows to the middle of one. */
    static double middle(int window) {
        return window - (COUNT - 1) / 2.0;
    }
}

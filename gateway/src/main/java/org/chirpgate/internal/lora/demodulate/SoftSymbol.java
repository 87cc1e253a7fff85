package org.chirpgate.internal.lora.demodulate;

import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.sync.Complex;
import org.chirpgate.internal.lora.sync.Likelihood;

/** The log-likelihood of every shift of one symbol, and a list of the best. It lasts as long as its window's spectrum. */
public final class SoftSymbol {
    private static final int LIST_SIZE = 16;

    /** A symbol's magnitude is rarely this many noise deviations under its amplitude. */
    private static final double USUAL_DIP = 2.2;

    /** On average this many bins of noise are weighed where there is a doubt, and this many times fewer at first. */
    private static final double NOISE_BINS_WEIGHED = 96;

    private static final double FIRST_LOOK_SHARE = 6;

    /** With a best shift of this log-likelihood ratio, no weak bin can matter. */
    private static final double CLEAR_RATIO = 6;

    private final Signal spectra;
    private final int from;
    private final int chips;
    private final Likelihood likelihood;
    private final PhaseModel model;
    private final int[] shifts = new int[LIST_SIZE];
    private final double[] ratios = new double[LIST_SIZE];
    private int size;

    /**
     * Lists the best of the shifts that are {@code spacing} apart. Only bins with enough power are weighed: at first those
     * that look like a symbol of this amplitude and, where that leaves a doubt, all that stand out of the noise at all.
     */
    SoftSymbol(Windows windows, int window, int spacing, Likelihood likelihood, PhaseModel model) {
        spectra = windows.spectra();
        from = windows.index(window, 0);
        chips = 1 << windows.sf();
        this.likelihood = likelihood;
        this.model = model;
        double noise = likelihood.noise();
        double least = Math.clamp(likelihood.amplitude() - USUAL_DIP * Math.sqrt(noise), 0, likelihood.amplitude() / 2);
        double noiseThreshold = noise * Math.log(chips / (spacing * NOISE_BINS_WEIGHED));
        list(spacing, (float) Math.max(least * least, noiseThreshold + noise * Math.log(FIRST_LOOK_SHARE)));
        if (size == 0 || ratios[0] < CLEAR_RATIO) {
            list(spacing, (float) noiseThreshold);
        }
        if (size == 0) {
            insert(0);
        }
    }

    /** Returns the length of the list: at least 1. */
    public int size() {
        return size;
    }

    /** Returns a listed shift; rank 0 is the likeliest. */
    public int shift(int rank) {
        return shifts[rank];
    }

    /** Returns the log-likelihood ratio of a listed shift against noise. */
    public double ratio(int rank) {
        return ratios[rank];
    }

    /** Returns the log-likelihood ratio of any shift against noise. */
    public double ratioOf(int shift) {
        if (model != PhaseModel.LATE_GRID) {
            return likelihood.of(spectra.re()[from + shift], spectra.im()[from + shift]);
        }
        double turn = model.peakPhase(chips, 0) - model.peakPhase(chips, shift);
        return likelihood.of(Complex.at(spectra, from + shift).times(Complex.unit(turn)));
    }

    /** Returns the summed likelihood of the other listed shifts over that of the best. */
    public double doubt() {
        double sum = 0;
        for (int rank = 1; rank < size; rank++) {
            sum += Math.exp(ratios[rank] - ratios[0]);
        }
        return sum;
    }

    private int nextAbove(int first, int spacing, float threshold) {
        float[] re = spectra.re();
        float[] im = spectra.im();
        int at = from + first;
        int end = from + chips;
        while (at < end && re[at] * re[at] + im[at] * im[at] <= threshold) {
            at += spacing;
        }
        return at - from;
    }

    private void list(int spacing, float threshold) {
        size = 0;
        for (int shift = nextAbove(0, spacing, threshold);
                shift < chips;
                shift = nextAbove(shift + spacing, spacing, threshold)) {
            insert(shift);
        }
    }

    private void insert(int shift) {
        double ratio = ratioOf(shift);
        if (size == LIST_SIZE && ratio <= ratios[size - 1]) {
            return;
        }
        size = Math.min(size + 1, LIST_SIZE);
        int at = size - 1;
        for (; at > 0 && ratios[at - 1] < ratio; at--) {
            shifts[at] = shifts[at - 1];
            ratios[at] = ratios[at - 1];
        }
        shifts[at] = shift;
        ratios[at] = ratio;
    }
}

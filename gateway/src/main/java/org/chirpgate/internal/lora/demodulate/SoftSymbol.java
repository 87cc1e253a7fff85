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

    /** A bin beside a shift speaks for it from this power over the noise on, which noise seldom has. */
    private static final double BESIDE_POWER = 8;

    /** At reduced rate a chip rounds to the nearest shift, and reads on through a step of the carrier. That costs no more. */
    private static final double ROUNDING_COST = 4;

    /** A symbol too weak to be listed has about the ratio of noise, and one in this many is that weak at worst. */
    private static final double UNSEEN_DIVISOR = 8;

    /** A steady symbol with this power over the noise is clear all but once in a million. */
    private static final double SURE_POWER = 60;

    /** The two halves of a split peak are within this factor in power. */
    private static final float SPLIT_BALANCE = 2;

    /** Times the log of their ratio. At 1, one symbol in 1,000 in fast fading went to the weaker of two bins, wrongly. */
    private static final double STRONGER_NEIGHBOUR_COST = 4;

    /** A side lobe ranks this far below its peak. The code can still choose it, where the peak is another frame's. */
    private static final double SIDE_LOBE_COST = 3;

    private final Windows windows;
    private final int window;
    private final Signal spectra;
    private final int from;
    private final int chips;
    private final int spacing;
    private final Likelihood likelihood;
    private final PhaseModel model;
    private final int[] shifts = new int[LIST_SIZE];
    private final double[] ratios = new double[LIST_SIZE];
    private int size;
    private final double unlisted;

    /**
     * Lists the best of the shifts that are {@code spacing} apart. Only bins with enough power are weighed: at first those
     * that look like a symbol of this amplitude and, where that leaves a doubt, all that stand out of the noise at all.
     */
    SoftSymbol(Windows windows, int window, int spacing, Likelihood likelihood, PhaseModel model) {
        this.windows = windows;
        this.window = window;
        spectra = windows.spectra();
        from = windows.index(window, 0);
        chips = 1 << windows.sf();
        this.likelihood = likelihood;
        this.model = model;
        this.spacing = spacing;
        double noise = likelihood.noise();
        double least = Math.clamp(likelihood.amplitude() - USUAL_DIP * Math.sqrt(noise), 0, likelihood.amplitude() / 2);
        double noiseThreshold = noise * Math.log(chips / (spacing * NOISE_BINS_WEIGHED));
        list(spacing, (float) Math.max(least * least, noiseThreshold + noise * Math.log(FIRST_LOOK_SHARE)));
        if (size == 0 || ratios[0] < CLEAR_RATIO) {
            list(spacing, (float) noiseThreshold);
            if (spacing > 1) {
                listRounded((float) (noise * BESIDE_POWER));
            }
        }
        if (spacing == 1 && size > 0 && likelihood.peakWanders()) {
            int best = shifts[0];
            insertOnce((best + 1) & (chips - 1));
            insertOnce((best - 1) & (chips - 1));
        }
        if (size == 0) {
            insert(0);
        }
        unlisted = (chips / spacing - size) * Math.exp(Likelihood.ERASED - ratios[0]);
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
        double onBin = ratioOnBin(shift);
        if (onBin > CLEAR_RATIO && likelihood.peakWanders()) {
            // The amplitude is then too uncertain to speak for a bin against a stronger one beside it.
            float beside = Math.max(power(shift + 1), power(shift - 1));
            onBin -= STRONGER_NEIGHBOUR_COST * Math.log(Math.max(1, beside / power(shift)));
        }
        double offBin = spacing == 1 && !likelihood.peakWanders() ? Likelihood.ERASED : ratioOffBin(shift);
        double ratio = Math.max(onBin, offBin);
        // In a deep fade a side lobe can have just the amplitude that was predicted, and would then lead the tracker
        // astray.
        return ratio > CLEAR_RATIO && windows.isSideLobe(window, shift)
                ? Math.min(ratio, likelihood.ofJump(windows.peakPower(window)) - SIDE_LOBE_COST)
                : ratio;
    }

    /** Returns a number that {@link #ratioOf} does not pass, at a fraction of its cost. */
    public double ratioBound(int shift) {
        boolean onBin = spacing == 1 && !likelihood.peakWanders();
        float spread = onBin ? 0 : power(shift + 1) + power(shift - 1);
        return likelihood.bound(
                power(shift) + (spread + power(shift) < BESIDE_POWER * likelihood.noise() ? 0 : spread));
    }

    /** Returns the ratio for a symbol whose peak has left its bin. */
    private double ratioOffBin(int shift) {
        float own = power(shift);
        float beside = Math.max(power(shift + 1), power(shift - 1));
        float opposite = Math.min(power(shift + 1), power(shift - 1));
        boolean wanders = likelihood.peakWanders();
        if (Math.max(beside, wanders ? own : 0) < BESIDE_POWER * likelihood.noise()) {
            return Likelihood.ERASED;
        }
        // A gain that passes through zero splits the peak, and leaves its own bin empty.
        if (wanders && opposite > own && SPLIT_BALANCE * opposite > beside) {
            return likelihood.ofSpread(own + beside + opposite);
        }
        return likelihood.ofOffCentre(own, beside, spacing == 1 ? Double.POSITIVE_INFINITY : ROUNDING_COST);
    }

    private float power(int bin) {
        return spectra.power(from + (bin & (chips - 1)));
    }

    private double ratioOnBin(int shift) {
        Complex value = Complex.at(windows, window, shift);
        if (model != PhaseModel.LATE_GRID) {
            return likelihood.of(value);
        }
        double turn = model.peakPhase(chips, 0) - model.peakPhase(chips, shift);
        return likelihood.of(value.times(Complex.unit(turn)));
    }

    /** Returns the summed likelihood of the shifts that are not listed, which count as erased, over that of the best. */
    public double unlisted() {
        return unlisted;
    }

    /** Returns the summed likelihood of all other shifts over that of the best. */
    public double doubt() {
        double sum = unlisted;
        for (int rank = 1; rank < size; rank++) {
            sum += Math.exp(ratios[rank] - ratios[0]);
        }
        return sum;
    }

    /** Returns whether a shift has no more to show than it would in an erased symbol. */
    public boolean lacks(int shift) {
        // Noise passes for a weak symbol now and then, but not for one that was to be clear.
        double expected = likelihood.amplitude() * likelihood.amplitude() / likelihood.noise();
        return ratioOf(shift) < (expected > SURE_POWER ? CLEAR_RATIO : Likelihood.ERASED + 1);
    }

    /** Returns whether the window clearly holds a symbol, this frame's or another's. */
    public boolean isClear() {
        return ratios[0] > CLEAR_RATIO;
    }

    /** Returns the probability that the best shift is the symbol's. */
    double trust() {
        return 1 / (1 + doubt() + chips * Math.exp(-ratios[0]) / UNSEEN_DIVISOR);
    }

    /** Lists the shifts beside any strong odd bin. */
    private void listRounded(float threshold) {
        for (int bin = nextAbove(1, 2, threshold); bin < chips; bin = nextAbove(bin + 2, 2, threshold)) {
            insertOnce((bin + 1) & -spacing & (chips - 1));
        }
    }

    private void insertOnce(int shift) {
        for (int rank = 0; rank < size; rank++) {
            if (shifts[rank] == shift) {
                return;
            }
        }
        insert(shift);
    }

    /** Returns the first of the bins some steps from {@code first} that passes a threshold, or one past the last. */
    private int nextAbove(int first, int step, float threshold) {
        int bin = windows.nextAbove(window, first, threshold);
        while (bin < chips && ((bin - first) & (step - 1)) != 0) {
            bin = windows.nextAbove(window, bin + ((first - bin) & (step - 1)), threshold);
        }
        return bin;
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

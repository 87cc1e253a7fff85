package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import org.chirpgate.internal.kernels.Lowest;
import org.chirpgate.internal.kernels.Signal;

/**
 * Takes other users' bursts out of one window. A chirp is flat in time and in frequency, so whatever stands out in either
 * is not the symbol. Each cell that does is weighted against its power, which for noise is the best that can be done.
 */
final class Excision {
    /** A window may hold a burst if it has this times the power of the noise. A weaker one costs under 3 dB. */
    static final float LOUD = 2;

    /** The first look takes up to this many cells, each of this many values or more, which is what vectors sum fastest. */
    private static final int COARSE_CELLS = 32;

    /** Weights are worked out only where the coarse cells promise this gain in SNR. Noise alone promises 1.05. */
    private static final float PROMISING = 1.25f;

    /** More cells would cost more to sort than the window does to transform. */
    private static final int MAX_CELLS = 64;

    /** A spark lasts about this many samples once it has been through the channel's filter. */
    private static final int MIN_CELL_SAMPLES = 16;

    /** Fewer bins would vary too much by themselves. */
    private static final int MIN_CELL_BINS = 4;

    /** A cell stands out with this times the lower quartile's power. Of the smallest cells of noise, 1 in 100 does. */
    private static final float OUTSTANDING = 4;

    /** The mean of a cell of noise is about this times its lower quartile. */
    private static final float MEAN_OVER_QUARTILE = 1.3f;

    /** Each end of a window fades over one part in this many. That costs 0.4 dB, and keeps a narrow burst narrow. */
    private static final int TAPER_DIVISOR = 8;

    /** The weights of a window's two ends. */
    private record Taper(Aligned rising, Aligned falling) {}

    private static final Tables<Taper> TAPERS = new Tables<>(Excision::taper);

    private final Arithmetic math;
    private final float[] cells = new float[2 * MAX_CELLS];
    private final Lowest lowest = new Lowest(MAX_CELLS / 4);
    private final float[] powers = Aligned.reals(MAX_CELLS * COARSE_CELLS);

    Excision(Arithmetic math) {
        this.math = math;
    }

    /** Returns whether samples or bins differ enough from cell to cell that weighting them may be worth its cost. */
    boolean isUneven(Signal values, int from, int count) {
        int size = Math.max(COARSE_CELLS, count / COARSE_CELLS);
        int cellCount = count / size;
        float sum = 0;
        float inverses = 0;
        for (int at = from; at < from + count; at += size) {
            float energy = math.energy(values, at, size) + Float.MIN_NORMAL;
            sum += energy;
            inverses += 1 / energy;
        }
        // Two cells can hide a burst between them.
        return cellCount <= 2 || sum * inverses > PROMISING * cellCount * cellCount;
    }

    /** Weights the samples of a window, and returns their mean weight: 1 if nothing stood out. */
    float inTime(Aligned samples, int count) {
        int size = Math.max(MIN_CELL_SAMPLES, count / MAX_CELLS);
        measure(samples, count, size);
        float usual = quartile(0, count / size, count / size);
        float kept = 0;
        for (int cell = 0; cell < count / size; cell++) {
            kept += weigh(samples, ORIGIN + cell * size, size, cells[cell], usual);
        }
        return kept * size / count;
    }

    /** Fades the ends of a window, and returns its mean weight. */
    float taper(Aligned samples, int count) {
        Taper taper = TAPERS.of(Integer.numberOfTrailingZeros(count));
        int length = count / TAPER_DIVISOR;
        int last = ORIGIN + count - length;
        math.multiply(samples.signal(), ORIGIN, taper.rising(), samples.signal(), ORIGIN, length);
        math.multiply(samples.signal(), last, taper.falling(), samples.signal(), last, length);
        return 1 - 1f / TAPER_DIVISOR;
    }

    /** Weights the {@code 2N} bins of a window, and returns the mean weight of those that a chirp sweeps. */
    float inFrequency(Aligned bins, int chips) {
        int size = Math.max(MIN_CELL_BINS, chips / MAX_CELLS);
        int inBand = chips / size;
        measure(bins, 2 * chips, size);
        // The band begins in the upper half of the bins, and wraps.
        float usual = quartile(3 * inBand / 2, inBand, 2 * inBand);
        float kept = 0;
        // A chirp's skirts reach past its band, and so the matched filter lets in a strong burst from there too.
        for (int cell = 0; cell < 2 * inBand; cell++) {
            float weight = weigh(bins, ORIGIN + cell * size, size, cells[cell], usual);
            kept += 2 * cell < inBand || 2 * cell >= 3 * inBand ? weight : 0;
        }
        return kept / inBand;
    }

    /** Fills in the energies of the cells of some values. */
    private void measure(Aligned values, int count, int size) {
        if (size >= COARSE_CELLS) {
            for (int cell = 0; cell < count / size; cell++) {
                cells[cell] = math.energy(values.signal(), ORIGIN + cell * size, size);
            }
            return;
        }
        math.power(values.signal(), ORIGIN, count, powers, ORIGIN);
        for (int cell = 0, at = ORIGIN; cell < count / size; cell++) {
            float sum = 0;
            for (int end = at + size; at < end; at += MIN_CELL_BINS) {
                sum += (powers[at] + powers[at + 1]) + (powers[at + 2] + powers[at + 3]);
            }
            cells[cell] = sum;
        }
    }

    /** Returns the lower quartile of the energies of some cells, counted cyclically among a power of two. */
    private float quartile(int first, int count, int all) {
        lowest.reset(count / 4);
        for (int cell = first; cell < first + count; cell++) {
            lowest.add(cells[cell & (all - 1)]);
        }
        return (float) lowest.value();
    }

    private static float weigh(Aligned values, int from, int count, float power, float usual) {
        if (power <= OUTSTANDING * usual) {
            return 1;
        }
        float weight = MEAN_OVER_QUARTILE * usual / power;
        float[] re = values.re();
        float[] im = values.im();
        for (int i = from; i < from + count; i++) {
            re[i] *= weight;
            im[i] *= weight;
        }
        return weight;
    }

    private static Taper taper(int order) {
        int length = (1 << order) / TAPER_DIVISOR;
        Taper taper = new Taper(Aligned.zeros(length), Aligned.zeros(length));
        for (int i = 0; i < length; i++) {
            float weight = (float) (0.5 - 0.5 * Math.cos(Math.PI * (i + 0.5) / length));
            taper.rising().re()[ORIGIN + i] = weight;
            taper.falling().re()[ORIGIN + length - 1 - i] = weight;
        }
        return taper;
    }
}

package org.chirpgate.internal.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the patches that stand out of a spectrogram's noise, strongest first. */
final class EnergyDetector {
    private static final int MAX_PATCHES = 200;

    /** Standard deviations that noise exceeds in about one cell of a hundred million. */
    private static final double DEVIATIONS = 5.6;

    /** Allows for noise that is not quite white or steady. */
    private static final double SAFETY = 1.2;

    /** A patch ends where its power falls to this share of its peak. */
    private static final double EDGE_SHARE = 0.1;

    /** A patch this much weaker than another at the same time is taken for that one's splatter. */
    private static final double SPLATTER_DB = 25;

    /** Cells that a patch may bridge. */
    private static final int REACH = 3;

    private final Spectrogram spectrogram;
    private final int bins;

    /** Power over the floor where that is significant, else 0. */
    private final float[][] excess;

    private EnergyDetector(Spectrogram spectrogram) {
        this.spectrogram = spectrogram;
        bins = spectrogram.bins();
        excess = new float[spectrogram.rows()][bins];
        float[] floor = floor();
        for (int row = 0; row < excess.length; row++) {
            // The mean of k spectra of noise has a gamma distribution, whose cube root is nearly normal.
            double variance = 1.0 / (9 * Math.max(1, spectrogram.spectra(row)));
            double limit = SAFETY * Math.pow(1 + DEVIATIONS * Math.sqrt(variance) / (1 - variance), 3);
            for (int bin = 0; bin < bins; bin++) {
                float ratio = spectrogram.power(row, bin) / floor[bin];
                excess[row][bin] = ratio > limit ? ratio : 0;
            }
        }
    }

    static List<EnergyPatch> in(Spectrogram spectrogram, double rateHz) {
        return spectrogram.rows() == 0 ? List.of() : new EnergyDetector(spectrogram).find(rateHz);
    }

    /**
     * The median over time in each bin, so that the passband's shape does not count, but never far above the band's
     * median, so that a signal which is always there does. A recording without noise gets a floor below its peak.
     */
    private float[] floor() {
        float[] floor = new float[bins];
        float[] column = new float[excess.length];
        float peak = Float.MIN_NORMAL;
        for (int bin = 0; bin < bins; bin++) {
            int count = 0;
            for (int row = 0; row < column.length; row++) {
                if (spectrogram.power(row, bin) > 0) {
                    column[count++] = spectrogram.power(row, bin);
                }
            }
            Arrays.sort(column, 0, count);
            floor[bin] = column[count / 2];
            peak = Math.max(peak, column[Math.max(0, count - 1)]);
        }
        float[] sorted = floor.clone();
        Arrays.sort(sorted);
        for (int bin = 0; bin < bins; bin++) {
            floor[bin] = Math.max(Math.min(floor[bin], 4 * sorted[bins / 2]), 1e-7f * peak);
        }
        return floor;
    }

    private List<EnergyPatch> find(double rateHz) {
        List<EnergyPatch> bursts = new ArrayList<>();
        for (int patch = 0; patch < MAX_PATCHES; patch++) {
            Box box = strongest();
            float peak = excess[box.top][box.left];
            if (peak == 0) {
                break;
            }
            box.grow((float) (EDGE_SHARE * peak));
            box.clear();
            EnergyPatch burst = new EnergyPatch(
                    box.top * spectrogram.rowSamples(),
                    (box.bottom + 1) * spectrogram.rowSamples(),
                    ((box.left - 0.5) / bins - 0.5) * rateHz,
                    ((box.right + 0.5) / bins - 0.5) * rateHz,
                    10 * Math.log10(peak));
            if (bursts.stream().noneMatch(b -> b.overlapsInTime(burst) && b.peakDb() > burst.peakDb() + SPLATTER_DB)) {
                bursts.add(burst);
            }
        }
        return bursts;
    }

    private Box strongest() {
        int bestRow = 0;
        int bestBin = 0;
        float best = 0;
        for (int row = 0; row < excess.length; row++) {
            for (int bin = 0; bin < bins; bin++) {
                if (excess[row][bin] > best) {
                    best = excess[row][bin];
                    bestRow = row;
                    bestBin = bin;
                }
            }
        }
        return new Box(bestRow, bestBin);
    }

    /** Rows and bins, inclusive. Growing it follows a slow chirp across its band, and then from chirp to chirp. */
    private final class Box {
        int top;
        int bottom;
        int left;
        int right;

        Box(int row, int bin) {
            top = row;
            bottom = row;
            left = bin;
            right = bin;
        }

        void grow(float level) {
            for (int before = -1; before != bottom - top + right - left; ) {
                before = bottom - top + right - left;
                for (int step = REACH; step > 0; step--) {
                    top -= any(top - step, top - step, left - 1, right + 1, level) ? step : 0;
                    bottom += any(bottom + step, bottom + step, left - 1, right + 1, level) ? step : 0;
                    left -= any(top, bottom, left - step, left - step, level) ? step : 0;
                    right += any(top, bottom, right + step, right + step, level) ? step : 0;
                }
            }
        }

        void clear() {
            int skirt = REACH + (right - left) / 8;
            for (int row = Math.max(0, top - 1); row <= Math.min(excess.length - 1, bottom + 1); row++) {
                Arrays.fill(excess[row], Math.max(0, left - skirt), Math.min(bins, right + skirt + 1), 0);
            }
        }

        private boolean any(int firstRow, int lastRow, int firstBin, int lastBin, float level) {
            for (int row = Math.max(0, firstRow); row <= Math.min(excess.length - 1, lastRow); row++) {
                for (int bin = Math.max(0, firstBin); bin <= Math.min(bins - 1, lastBin); bin++) {
                    if (excess[row][bin] > level) {
                        return true;
                    }
                }
            }
            return false;
        }
    }
}

package org.chirpgate.internal.lora.sync;

import org.chirpgate.internal.kernels.Windows;

/** Finds the peak to which a candidate belongs. A strong preamble's side lobes get as many votes as its peak does. */
final class SideLobes {
    /** Further out than this no side lobe gets votes. */
    static final int REACH = 20;

    /** At the lowest SFs bins are few, so one further out than this share of them is more likely another symbol's. */
    private static final int MAX_SHARE_DIVISOR = 8;

    /** A side lobe is under the main lobe by the square of its distance, less this for noise and scalloping. */
    private static final double SLACK = 3;

    private SideLobes() {}

    /** Returns the bin of the peak whose side lobe lies on bin 0 of the upchirps' windows, or 0 if there is none. */
    static int mainLobe(Windows windows) {
        double[] own = new double[windows.count()];
        for (int i = 0; i < own.length; i++) {
            own[i] = Math.max(windows.power(i, 0), Math.max(windows.power(i, -1), windows.power(i, 1)));
        }
        int reach = Math.min(REACH, (1 << windows.sf()) / MAX_SHARE_DIVISOR);
        int best = 0;
        double highest = 0;
        for (int bin = -reach; bin <= reach; bin++) {
            double sum = powerIfMainLobe(windows, bin, own);
            if (sum > highest) {
                highest = sum;
                best = bin;
            }
        }
        return best;
    }

    /** Returns a bin's summed power if it is strong enough in half the windows, and otherwise 0. */
    private static double powerIfMainLobe(Windows windows, int bin, double[] own) {
        double ratio = Math.max(1, bin * bin / SLACK);
        int above = 0;
        double sum = 0;
        for (int i = 0; i < own.length; i++) {
            float power = windows.power(i, bin);
            above += power > ratio * own[i] ? 1 : 0;
            sum += power;
        }
        return 2 * above >= own.length ? sum : 0;
    }
}

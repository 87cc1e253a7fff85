package org.chirpgate.internal.receive;

import java.util.Arrays;
import org.chirpgate.internal.kernels.ChannelFilter;

/**
 * Finds the steady carriers in a channel, such as a radio's DC spike, and notches them out. Dechirping spreads a
 * carrier over all bins, where it would count as noise.
 */
final class Notches {
    /** Each notch costs about 2 % of the band. */
    private static final int MAX_NOTCHES = 4;

    /** A carrier's power is summed over this many bins on each side. */
    private static final int REACH = 2;

    /** Under this share of the channel's power a notch would cost more than the carrier does. */
    private static final double MIN_SHARE = 0.08;

    /** A notch stays while a frame drowns its carrier, as long as the carrier keeps this share of its power. */
    private static final double HOLD_SHARE = 0.3;

    /** A notch that is this many bins off still takes a carrier down by 45 dB. */
    private static final double TOLERANCE_BINS = 0.6;

    /** Carriers are looked for this often once the stream is under way: twice a second at 125 kHz. */
    private static final int REVIEW_BLOCKS = 128;

    private final int blockChips;
    private final float[] spectrum;
    private final float[] previous;
    private final float[] steady;
    private final double[] positions = new double[MAX_NOTCHES];
    private final double[] powers = new double[MAX_NOTCHES];
    private int count;
    private ChannelFilter filter;

    Notches(int blockChips) {
        this.blockChips = blockChips;
        spectrum = new float[2 * blockChips];
        previous = new float[2 * blockChips];
        steady = new float[2 * blockChips];
        filter = ChannelFilter.plain(blockChips);
    }

    ChannelFilter filter() {
        return filter;
    }

    /** Returns the first block after this one before which filters may change: soon at first, then at a fixed pace. */
    static long nextReview(long block) {

        return block < REVIEW_BLOCKS
                ? Math.max(2, 2 * Long.highestOneBit(block))
                : (block / REVIEW_BLOCKS + 1) * REVIEW_BLOCKS;
    }

    /** Returns the place for the bins' powers in the block before a review. */
    float[] spectrum() {
        return spectrum;
    }

    /** Changes the {@link #filter} if that spectrum calls for it. */
    void review() {
        keepSteady();
        double total = powerInBand();
        boolean changed = dropFaded();
        while (count < MAX_NOTCHES) {
            int peak = strongestUnnotched();
            double power = around(steady, peak);
            // A frame's chirps fill a wide band, and the skirt of a notched carrier falls off smoothly.
            boolean narrow = power > 3 * (around(steady, peak - 3 * REACH) + around(steady, peak + 3 * REACH));
            if (!(power > MIN_SHARE * total && narrow)) {
                break;
            }
            positions[count] = centre(spectrum, peak);
            powers[count++] = power;
            changed = true;
        }
        if (changed) {
            filter = ChannelFilter.plain(blockChips);
            for (int i = 0; i < count; i++) {
                filter = filter.withNotch(positions[i]);
            }
        }
    }

    /** Takes for each bin the lower of its powers in this review and the last. */
    private void keepSteady() {
        for (int i = 0; i < spectrum.length; i++) {
            steady[i] = Math.min(spectrum[i], previous[i]);
        }
        System.arraycopy(spectrum, 0, previous, 0, spectrum.length);
    }

    private double powerInBand() {
        double total = 0;
        for (int i = blockChips / 2; i <= 3 * blockChips / 2; i++) {
            total += spectrum[i];
        }
        return total;
    }

    private boolean dropFaded() {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int bin = (int) Math.round(positions[i]);
            if (around(spectrum, bin) > HOLD_SHARE * powers[i]
                    && Math.abs(centre(spectrum, bin) - positions[i]) < TOLERANCE_BINS) {
                positions[kept] = positions[i];
                powers[kept++] = powers[i];
            }
        }
        boolean changed = kept < count;
        count = kept;
        return changed;
    }

    private int strongestUnnotched() {
        for (int i = 0; i < count; i++) {
            int bin = (int) Math.round(positions[i]);
            Arrays.fill(steady, bin - 4 * REACH, bin + 4 * REACH + 1, 0);
        }
        int peak = blockChips;
        for (int i = blockChips / 4; i <= 7 * blockChips / 4; i++) {
            if (steady[i] > steady[peak]) {
                peak = i;
            }
        }
        return peak;
    }

    private static double around(float[] power, int bin) {
        double sum = 0;
        for (int i = bin - REACH; i <= bin + REACH; i++) {
            sum += power[i];
        }
        return sum;
    }

    private static double centre(float[] power, int bin) {
        double moment = 0;
        for (int i = -REACH; i <= REACH; i++) {
            moment += i * (double) power[bin + i];
        }
        return bin + moment / around(power, bin);
    }
}

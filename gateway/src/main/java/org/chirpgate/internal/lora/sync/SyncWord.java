package org.chirpgate.internal.lora.sync;

import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.phy.Framing;

/**
 * A sync word, and the shifts of the two symbols that carried it. Software transmitters send every nibble as a positive
 * shift, and the SX126x those from 8 up as negative ones, so both are weighed.
 */
record SyncWord(int value, int[] shifts) {
    private static final int NIBBLE_VALUES = 16;

    /** The bins on each side of bin 0 that a sync symbol may lie on. */
    static final int REACH = Framing.SYNC_STEP * (NIBBLE_VALUES - 1);

    /** Private networks, LoRaWAN and Meshtastic. They settle a doubt, as at SF5 and SF6, where nibbles share shifts. */
    private static final int[] COMMON = {0x12, 0x34, 0x2B};

    /** The log of the odds for each of those against any other word: 400 to 1. */
    private static final double COMMON_ODDS = 6;

    /** Returns the likeliest word in the first two windows, given the likelihood for each. */
    static SyncWord read(Windows windows, Likelihood[] likelihoods) {
        int chips = 1 << windows.sf();
        double[][] ratios = new double[Framing.SYNC_SYMBOLS][NIBBLE_VALUES];
        int[][] shifts = new int[Framing.SYNC_SYMBOLS][NIBBLE_VALUES];
        int word = 0;
        for (int i = 0; i < Framing.SYNC_SYMBOLS; i++) {
            int best = 0;
            for (int nibble = 0; nibble < NIBBLE_VALUES; nibble++) {
                int plain = Framing.syncShift(nibble, 1, chips);
                int signed = Framing.signedSyncShift(nibble, 1, chips);
                double plainRatio = ratio(windows, i, plain, likelihoods[i]);
                double signedRatio = signed == plain ? plainRatio : ratio(windows, i, signed, likelihoods[i]);
                ratios[i][nibble] = Math.max(plainRatio, signedRatio);
                shifts[i][nibble] = plainRatio >= signedRatio ? plain : signed;
                best = ratios[i][nibble] > ratios[i][best] ? nibble : best;
            }
            word = (word << 4) | best;
        }
        double highest = ratios[0][word >> 4] + ratios[1][word & 15] - COMMON_ODDS;
        for (int common : COMMON) {
            double ratio = ratios[0][common >> 4] + ratios[1][common & 15];
            if (ratio > highest) {
                highest = ratio;
                word = common;
            }
        }
        return new SyncWord(word, new int[] {shifts[0][word >> 4], shifts[1][word & 15]});
    }

    private static double ratio(Windows windows, int window, int shift, Likelihood likelihood) {
        return likelihood.of(Complex.at(windows, window, shift));
    }
}

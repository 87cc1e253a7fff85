package org.chirpgate.internal.lora.decode;

import java.util.List;
import org.chirpgate.internal.lora.phy.BlockCode;

/**
 * The likeliest readings of one interleaver block.
 *
 * @param readings best first
 * @param unlistedRatio an estimate of the log of the summed likelihood ratios of all other readings
 */
record BlockList(BlockCode code, List<Reading> readings, double unlistedRatio) {
    /**
     * One codeword.
     *
     * @param ratio its log-likelihood ratio against noise
     */
    record Reading(int[] shifts, double ratio) {}

    Reading best() {
        return readings.getFirst();
    }

    /** Returns the log-likelihood ratio that the block holds this code at all, rather than noise. */
    double evidence() {
        return best().ratio() - choiceCost(code);
    }

    /** Returns the summed likelihood of the unlisted readings over that of the best. */
    double unlisted() {
        return Math.exp(unlistedRatio - best().ratio());
    }

    /** Returns the log of the number of codewords. */
    static double choiceCost(BlockCode code) {
        return BlockCode.DATA_COLUMNS * code.rows() * Math.log(2);
    }
}

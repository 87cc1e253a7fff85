package org.chirpgate.internal.lora.decode;

import java.util.List;
import org.chirpgate.internal.lora.phy.BlockCode;

/**
 * The likeliest readings of one interleaver block.
 *
 * @param readings best first
 * @param unlistedRatio an estimate of the log of the summed likelihood ratios of all other readings
 */
record BlockList(BlockCode code, List<Reading> readings, double unlistedRatio, Gaps gaps) {
    /** The log of the odds that a whole block is lost in a fade, or that the tracker has lost its frame: 1 in 1,000. */
    private static final double LOST_COST = 7;

    /** The odds that a block is wrong if it leaves a clear symbol aside, with no check left to confirm that. */
    private static final double CONTRADICTION_ODDS = 10;

    /**
     * The symbols that do not show the best reading's shift, as bit masks.
     *
     * @param contradicted those of the missing that clearly show another
     */
    record Gaps(int missing, int contradicted) {
        static final Gaps NONE = new Gaps(0, 0);
    }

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
        double misfit = gaps.contradicted() != 0 && !isChecked() ? CONTRADICTION_ODDS : 0;
        return Math.exp(unlistedRatio - best().ratio()) + Math.exp(-LOST_COST - evidence()) + misfit;
    }

    /** Returns whether more symbols are there than the best reading needs, so that one confirms the others. */
    private boolean isChecked() {
        return code.symbols() - Integer.bitCount(gaps.missing()) > BlockCode.DATA_COLUMNS;
    }

    /** Returns the log of the number of codewords. */
    static double choiceCost(BlockCode code) {
        return BlockCode.DATA_COLUMNS * code.rows() * Math.log(2);
    }
}

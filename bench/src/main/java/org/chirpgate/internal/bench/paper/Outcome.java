package org.chirpgate.internal.bench.paper;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.lora.phy.BlockCode;
import org.jspecify.annotations.Nullable;

/**
 * What became of a payload.
 *
 * @param inSync whether the first symbol's residual offset, of carrier and time together, is at most half a bin
 * @param worstResidual the largest such offset of any symbol, up to the one that lost the packet
 */
record Outcome(boolean inSync, boolean lost, double worstResidual) {
    /** Receives the current frame with each algorithm. Neighbours in the list that lock alike share the work. */
    static List<Outcome> ofEach(
            List<Algorithm> algorithms, NoisyFrame air, double cfoBins, double stoChips, @Nullable BlockCode code) {
        List<Outcome> outcomes = new ArrayList<>();
        SyncEstimate previous = null;
        for (Algorithm algorithm : algorithms) {
            SyncEstimate lock = algorithm.synchronize(air, cfoBins, stoChips);
            outcomes.add(lock.equals(previous) ? outcomes.getLast() : of(air, lock, code));
            previous = lock;
        }
        return outcomes;
    }

    /**
     * Demodulates a payload with hard decisions.
     *
     * @param code a Hamming code that corrects one bit in each codeword, or null for none
     */
    static Outcome of(NoisyFrame air, SyncEstimate lock, @Nullable BlockCode code) {
        int chips = air.chips();
        // The estimate is cyclic. Which symbol comes first is part of detection, and that is ideal.
        double integerSto = lock.integerSto() + chips * Math.rint((air.stoChips() - lock.integerSto()) / chips);
        double fractions = lock.fractionalSto();
        double worst = 0;
        boolean inSync = true;
        int rowsHit = 0;
        for (int symbol = 0; symbol < NoisyFrame.PAYLOAD_SYMBOLS; symbol++) {
            double fraction = lock.tracking() ? fractions / (symbol + 1) : fractions;
            double sto = integerSto + Preamble.realignable(fraction);
            // The paper defines the residual by the estimates, before they are rounded to a sample.
            double residual = Math.abs(lock.cfoBins() - air.cfoBins() + integerSto + fraction - air.stoChips());
            inSync &= symbol > 0 || residual <= 0.5;
            worst = Math.max(worst, residual);

            int read = air.demodulate(NoisyFrame.FIRST_PAYLOAD_WINDOW + symbol, lock.cfoBins(), sto, false);
            if (lock.tracking()) {
                fractions += fraction + Preamble.fractionFromMagnitudes(air, read);
            }
            boolean lost = read != air.sent(symbol);
            if (code != null) {
                // The (7,4) code is perfect, so a second wrong bit in a row always gives a wrong codeword.
                int column = symbol % code.symbols();
                int wrongRows = code.column(column, read) ^ code.column(column, air.sent(symbol));
                rowsHit = column == 0 ? 0 : rowsHit;
                lost = (rowsHit & wrongRows) != 0;
                rowsHit |= wrongRows;
            }
            if (lost) {
                return new Outcome(inSync, true, worst);
            }
        }
        return new Outcome(inSync, false, worst);
    }
}

package org.chirpgate.internal.lora.sync;

import java.util.List;

/**
 * A synchronized frame, at the end of its downchirps.
 *
 * @param beam pointed at its preamble; to be copied, not steered
 * @param tracker to be copied, not changed
 * @param nominal likewise, but with the rates of a sender that has one crystal and no drift, whatever the preamble showed
 * @param observations of the shortest preamble, the sync word and the two whole downchirps, in order
 * @param cfoBins the carrier's offset during the preamble
 * @param evidence a log-likelihood ratio for this timing and carrier, to rank by
 * @param whole whether every symbol from the last upchirp on is there, which rules out a lock one symbol earlier or later
 */
public record Lock(
        int sf,
        Beam beam,
        Tracker tracker,
        Tracker nominal,
        List<Observation> observations,
        int syncWord,
        double cfoBins,
        double evidence,
        boolean whole) {
    /** Upchirps that every preamble has. */
    public static final int MIN_PREAMBLE = 6;

    /** Returns this lock on its {@link #nominal} tracker. */
    public Lock withNominalRates() {
        return new Lock(sf, beam, nominal, nominal, observations, syncWord, cfoBins, evidence, whole);
    }

    /** Returns whether another lock has the same integer offsets. */
    public boolean agreesWith(Lock other) {
        // Two alignments of one preamble differ by a fraction of a chip, and the next integer offsets by a whole one.
        return Math.abs(tracker.timeOf(0) - other.tracker.timeOf(0)) < 0.75;
    }
}

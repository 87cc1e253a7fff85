package org.chirpgate.internal.lora.search;

import org.chirpgate.internal.kernels.Search;

/**
 * A place where upchirps seem to repeat.
 *
 * @param end when they seem to stop, in chips. It may be a few symbols out, but windows that begin a whole number of
 *     symbols from it have the peak on bin 0
 * @param score its highest in the search
 * @param rescanned whether it was found after the decoded frames had been subtracted, which then had no vote
 * @param moved whether it has already been moved from a side lobe to its peak
 * @param extensions how often its end has been put off, because the upchirps went on
 */
public record Candidate(int sf, double end, float score, boolean rescanned, boolean moved, int extensions) {
    /** Two runs on one preamble are at most this far apart: a peak between two bins, and a slope of one bin. */
    private static final double SAME_PEAK_CHIPS = 3;

    /** What a subtraction leaves of a preamble peaks within so many bins of it, and within one part in so many of all. */
    private static final int SIDE_LOBE_CHIPS = 20;

    private static final int SIDE_LOBE_DIVISOR = 20;

    /** A symbol that straddles two windows has a main lobe this many bins to each side. */
    private static final double VOTING_BINS = 2;

    /** Of the data symbols under a candidate, this many may well share its bin, and this many hardly ever do. */
    private static final int USUAL_COINCIDENCE = 2;

    private static final int PREAMBLE_SYMBOLS = 4;

    /** Returns the candidate for a peak of the search. */
    static Candidate of(int sf, long window, int bin, float score) {
        int chips = 1 << sf;
        return new Candidate(
                sf, (double) ((window + 1) * chips - (bin < chips / 2 ? bin : bin - chips)), score, false, false, 0);
    }

    Candidate asRescanned() {
        return new Candidate(sf, end, score, true, moved, extensions);
    }

    /** Returns the same upchirps, now beyond doubt and taken to go on for longer. */
    public Candidate later(int symbols) {
        return new Candidate(sf, end + (symbols << sf), Float.POSITIVE_INFINITY, rescanned, moved, extensions + 1);
    }

    /** Returns the candidate for a peak that lies some bins from this one's. */
    public Candidate movedBy(int bins) {
        return new Candidate(sf, end - bins, score, rescanned, true, extensions);
    }

    /** Returns the time after which the symbols begin that had a vote on it. */
    public double votersFrom() {
        return end - (Search.WINDOWS + 1.5) * (1 << sf);
    }

    /** Returns the time before which those begin. */
    public double votersUntil() {
        return end + (1 << sf) / 2.0;
    }

    /** Returns whether a symbol of this SF peaks on its bin, given its start in chips and its shift plus its carrier in bins. */
    public boolean isOnItsBin(double start, double bins) {
        int chips = 1 << sf;
        double apart = (bins + end - start) / chips;
        return Math.abs(apart - Math.rint(apart)) * chips < VOTING_BINS;
    }

    /**
     * Returns whether it would have been found without the votes of some symbols, each of which lies in two windows. Many
     * symbols on one bin are no data, but a preamble that a frame with a false header is reading as its own.
     */
    public boolean standsWithout(int symbols) {
        return symbols >= PREAMBLE_SYMBOLS
                || score > Search.threshold(sf) + 2 * Search.VOTE_CAP * Math.min(symbols, USUAL_COINCIDENCE);
    }

    /** Returns whether another candidate has the same peak, and ends within some symbols of this one. */
    public boolean matches(Candidate other, int symbols) {
        return isWithin(other, symbols, SAME_PEAK_CHIPS);
    }

    /** Returns whether another candidate has a peak among this one's side lobes, and ends within some symbols of it. */
    public boolean isBeside(Candidate other, int symbols) {
        return isWithin(other, symbols, Math.min(SIDE_LOBE_CHIPS, (1 << sf) / SIDE_LOBE_DIVISOR));
    }

    private boolean isWithin(Candidate other, int symbols, double chips) {
        double apart = Math.abs(end - other.end);
        return sf == other.sf
                && apart <= (symbols << sf) + chips
                && Math.abs(Math.IEEEremainder(apart, 1 << sf)) <= chips;
    }
}

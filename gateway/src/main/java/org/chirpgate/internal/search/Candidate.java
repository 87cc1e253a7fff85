package org.chirpgate.internal.search;

/**
 * A place where upchirps seem to repeat.
 *
 * @param end when they seem to stop, in chips. It may be a few symbols out, but windows that begin a whole number of
 *     symbols from it have the peak on bin 0
 * @param moved whether it has already been moved from a side lobe to its peak
 */
public record Candidate(int sf, double end, boolean moved) {
    private static final double SAME_PEAK_CHIPS = 3;

    /** Returns the candidate for a peak of the search. */
    static Candidate of(int sf, long window, int bin) {
        int chips = 1 << sf;
        return new Candidate(sf, (double) ((window + 1) * chips - (bin < chips / 2 ? bin : bin - chips)), false);
    }

    /** Returns the same upchirps, taken to go on for longer. */
    public Candidate later(int symbols) {
        return new Candidate(sf, end + (symbols << sf), false);
    }

    /** Returns the candidate for a peak that lies some bins from this one's. */
    public Candidate movedBy(int bins) {
        return new Candidate(sf, end - bins, true);
    }

    /** Returns whether another candidate has the same peak, and ends within some symbols of this one. */
    public boolean matches(Candidate other, int symbols) {
        double apart = Math.abs(end - other.end);
        return sf == other.sf
                && apart <= (symbols << sf) + SAME_PEAK_CHIPS
                && Math.abs(Math.IEEEremainder(apart, 1 << sf)) <= SAME_PEAK_CHIPS;
    }
}

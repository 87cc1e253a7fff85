package org.chirpgate.internal.lora.sync;

import java.util.List;

/**
 * A synchronized frame, at the end of its downchirps.
 *
 * @param tracker to be copied, not changed
 * @param observations of the shortest preamble, the sync word and the two whole downchirps, in order
 * @param cfoBins the carrier's offset during the preamble
 * @param evidence a log-likelihood ratio for this timing and carrier, to rank by
 */
public record Lock(
        int sf, Tracker tracker, List<Observation> observations, int syncWord, double cfoBins, double evidence) {
    /** Upchirps that every preamble has. */
    public static final int MIN_PREAMBLE = 6;
}

package org.chirpgate.internal.lora;

import java.util.List;
import org.chirpgate.internal.lora.search.Candidate;
import org.chirpgate.internal.lora.sync.Observation;

/** Counts the votes that a candidate owes to data symbols of known frames. Most candidates in a busy channel do. */
final class FalseAlarms {
    /** A symbol whose bin has less than this times the noise's power is not there. */
    private static final double PRESENT = 3;

    /** A frame that lacks this many of its symbols under a candidate has broken off, or never was, and explains nothing. */
    private static final int BROKEN = 2;

    private FalseAlarms() {}

    /** Returns how many symbols of some frames voted for a candidate. */
    static int votesFor(Candidate candidate, List<Reception> frames) {
        int count = 0;
        for (int i = 0; i < frames.size(); i++) {
            if (frames.get(i).candidate().sf() == candidate.sf()) {
                count += votesOf(frames.get(i).symbols(), candidate);
            }
        }
        return count;
    }

    private static int votesOf(List<Observation> symbols, Candidate candidate) {
        int votes = 0;
        int missing = 0;
        for (int i = symbols.size() - 1; i >= 0; i--) {
            Observation symbol = symbols.get(i);
            double start = symbol.time() - (1 << candidate.sf()) / 2.0;
            if (start <= candidate.votersFrom()) {
                break;
            }
            if (start < candidate.votersUntil()) {
                votes += candidate.isOnItsBin(start, symbol.shift() + symbol.carrier()) ? 1 : 0;
                missing += symbol.peak().power() < PRESENT * symbol.noise() ? 1 : 0;
            }
        }
        return missing < BROKEN ? votes : 0;
    }
}

package org.chirpgate.internal.lora;

import java.util.List;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.lora.search.Candidate;
import org.jspecify.annotations.Nullable;

/**
 * Judges a reception against the channel's others, without reading any samples. It changes nothing.
 *
 * @param open the receptions that have not ended
 * @param decoded those whose frames were decoded, as far back as any open one reaches
 */
record Screening(List<Reception> open, List<Reception> decoded) {
    /** The search can put a preamble's end this many symbols apart in two candidates: its sum is that long. */
    private static final int SAME_FRAME_SYMBOLS = Search.WINDOWS;

    /** Subtraction takes a frame down by 20 to 40 dB, and no more than this share of it stays in one bin. */
    private static final double RESIDUE_SHARE = 0.003;

    /** Returns whether the candidate is a false alarm from known data symbols, or another reception has its preamble. */
    boolean isNeedless(Reception fresh) {
        Candidate candidate = fresh.candidate();
        int falseVotes = FalseAlarms.votesFor(candidate, open)
                + (candidate.rescanned() ? 0 : FalseAlarms.votesFor(candidate, decoded));
        if (!candidate.standsWithout(falseVotes)) {
            return true;
        }
        for (Reception other : open) {
            if (!other.equals(fresh) && supersedes(other, candidate)) {
                return true;
            }
        }
        for (Reception other : decoded) {
            if (supersedes(other, candidate)) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether a reception that has failed has only found what subtracting a far stronger frame has left. */
    boolean isResidue(Reception failed) {
        for (Reception other : decoded) {
            if (other.start() < failed.candidate().end()
                    && other.end() > failed.start()
                    && failed.power() < RESIDUE_SHARE * other.power()) {
                return true;
            }
        }
        return false;
    }

    /** Returns the power up to which a candidate is only what is left of a decoded frame's preamble or sync word. */
    double residuePowerAt(Candidate candidate) {
        double power = 0;
        for (Reception other : decoded) {
            if (other.candidate().isBeside(candidate, SAME_FRAME_SYMBOLS)) {
                power = Math.max(power, RESIDUE_SHARE * other.power());
            }
        }
        return power;
    }

    /** Returns a reception whose header will show whether it has the candidate's preamble, or null if there is none. */
    @Nullable
    Reception rivalOf(Reception fresh) {
        for (Reception other : open) {
            if (other.locked()
                    && other.inFlight()
                    && other.candidate().matches(fresh.candidate(), SAME_FRAME_SYMBOLS)) {
                return other;
            }
        }
        return null;
    }

    private static boolean supersedes(Reception other, Candidate candidate) {
        if (other.hasHeader()) {
            return other.candidate().matches(candidate, SAME_FRAME_SYMBOLS);
        }
        // Of two that have yet to be tried the one with the higher score stays, since it cannot pass for a false alarm.
        return other.candidate().matches(candidate, 0)
                && (other.locked() || (other.inFlight() && other.candidate().score() >= candidate.score()));
    }
}

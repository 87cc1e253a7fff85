package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.Arrays;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Search;

/** The running scores of one channel at one SF, as {@link Search} defines them. */
final class Tally {
    /** The scores, then the votes of each of the last windows. */
    private final float[] votes;

    private int sf;

    /** Starts at an SF, which is also the highest that it has room for. */
    Tally(int maxSf) {
        votes = Aligned.reals((1 + Search.WINDOWS) << maxSf);
        reset(maxSf);
    }

    /** Forgets all windows. */
    void reset(int spreadingFactor) {
        sf = spreadingFactor;
        Arrays.fill(votes, ORIGIN, ORIGIN + (1 << sf), 0);
        Arrays.fill(votes, ORIGIN + (1 << sf), ORIGIN + ((1 + Search.WINDOWS) << sf), Search.ROUNDER);
    }

    /** Counts the powers of the next window, whose bins have this mean power, and adds any peaks. */
    void add(Arithmetic math, long window, float[] powers, int from, float meanPower, Peaks peaks) {
        int slot = ORIGIN + ((1 + Math.floorMod(window, Search.WINDOWS)) << sf);
        if (math.vote(powers, from, 1 / (meanPower + Search.SILENCE), votes, slot, 1 << sf, Search.threshold(sf))) {
            peaks.collect(window, sf, votes, ORIGIN);
        }
    }
}

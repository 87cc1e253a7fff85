package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.Arrays;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Search;

/**
 * The running scores of one channel at one SF, as {@link Search} defines them. Votes and scores count steps, in 16 bits:
 * word {@code i} has bin {@code i} in its low half and bin {@code i + N / 2} in its high half. A score is kept with a
 * bias that sets its top bit just where it passes the threshold.
 */
final class Tally {
    /** The top bits of both halves. */
    static final int ABOVE = 0x8000_8000;

    /** The scores, then the votes of each of the last windows. */
    private final int[] words;

    private int sf;
    private int half;
    private int bias;

    /** Starts at an SF, which is also the highest that it has room for. */
    Tally(int maxSf, float threshold) {
        words = new int[ORIGIN + ((1 + Search.WINDOWS) << (maxSf - 1))];
        reset(maxSf, threshold);
    }

    /** Forgets all windows. */
    void reset(int spreadingFactor, float threshold) {
        sf = spreadingFactor;
        half = 1 << (sf - 1);
        bias = Short.MAX_VALUE - Search.steps(threshold);
        Arrays.fill(words, ORIGIN, ORIGIN + half, bias << Short.SIZE | bias);
        Arrays.fill(words, ORIGIN + half, ORIGIN + (1 + Search.WINDOWS) * half, 0);
    }

    /** Counts the powers of the next window, whose bins have this mean power, and adds any peaks. */
    void add(Arithmetic math, long window, float[] powers, int from, float meanPower, Peaks peaks) {
        int slot = ORIGIN + (1 + (int) (window % Search.WINDOWS)) * half;
        if (math.vote(powers, from, 1 / (meanPower + Search.SILENCE), words, slot, half)) {
            collect(window, 0, peaks);
            collect(window, 1, peaks);
        }
    }

    private void collect(long window, int part, Peaks peaks) {
        int above = 0x8000 << (part * Short.SIZE);
        for (int i = next(0, above); i < half; i = next(i + 1, above)) {
            int bin = i + part * half;
            int score = score(bin);
            if (score > score(bin - 1) && score >= score(bin + 1)) {
                peaks.add(window, bin, score / Search.STEPS_PER_VOTE);
            }
        }
    }

    /** Returns the next word that has a bit set, or {@link #half}. The JIT unrolls only a loop that calls nothing. */
    private int next(int first, int bit) {
        for (int at = ORIGIN + first, end = ORIGIN + half; at < end; at++) {
            if ((words[at] & bit) != 0) {
                return at - ORIGIN;
            }
        }
        return half;
    }

    private int score(int bin) {
        int word = words[ORIGIN + (bin & (half - 1))];
        return ((bin & half) == 0 ? word & 0xFFFF : word >>> Short.SIZE) - bias;
    }
}

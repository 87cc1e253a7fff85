package org.chirpgate.internal.lora.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.chirpgate.internal.kernels.Peaks;

/**
 * Follows the peaks of one SF from window to window. A preamble's score climbs while it lasts and then falls, so each
 * run of peaks on one bin gives one candidate, ending where the score was last near its highest.
 */
public final class PeakRuns {
    /** Losing one of the summed windows takes a strong preamble's score below this share. */
    private static final float PLATEAU = 0.93f;

    /** Windows that a run waits for a higher score: a preamble passes the threshold with three of its eight. */
    private static final int PATIENCE = 5;

    /** Once its patience is over, a preamble that has ended keeps two of its eight windows. One with more goes on. */
    private static final float GOING_ON = 0.5f;

    /** A peak between two bins, or on a slope, moves this far from window to window. */
    private static final int SAME_BINS = 2;

    private static final class Run {
        int bin;
        float highest;
        long bestWindow;
        long lastWindow;
        boolean reported;
    }

    private final int sf;
    private final Consumer<Candidate> candidates;
    private final List<Run> runs = new ArrayList<>();

    /** Runs that have ended, kept so that noise costs no memory. */
    private final List<Run> spare = new ArrayList<>();

    public PeakRuns(int sf, Consumer<Candidate> candidates) {
        this.sf = sf;
        this.candidates = candidates;
    }

    /** Takes the peaks from index {@code first} on whose windows precede {@code endWindow}. Returns the next index. */
    public int advance(Peaks peaks, int first, long endWindow) {
        int index = first;
        for (; index < peaks.size() && peaks.window(index) < endWindow; index++) {
            settle(peaks.window(index));
            add(peaks.window(index), peaks.bin(index), peaks.score(index));
        }
        settle(endWindow);
        return index;
    }

    /** Forgets the runs that are under way. */
    public void clear() {
        runs.clear();
    }

    private void add(long window, int bin, float score) {
        Run run = near(bin);
        run.lastWindow = window;
        if (run.reported && score > GOING_ON * run.highest) {
            run.highest = 0;
        }
        if (score >= PLATEAU * run.highest && (window > run.bestWindow || run.highest == 0)) {
            run.bin = bin;
            run.highest = Math.max(run.highest, score);
            run.bestWindow = window;
            run.reported = false;
        }
    }

    private Run near(int bin) {
        for (int i = 0; i < runs.size(); i++) {
            if (((runs.get(i).bin - bin + SAME_BINS) & ((1 << sf) - 1)) <= 2 * SAME_BINS) {
                return runs.get(i);
            }
        }
        Run run = spare.isEmpty() ? new Run() : spare.removeLast();
        run.highest = 0;
        runs.add(run);
        return run;
    }

    private void settle(long window) {
        for (int i = 0; i < runs.size(); i++) {
            Run run = runs.get(i);
            if (!run.reported && window > run.bestWindow + PATIENCE) {
                run.reported = true;
                candidates.accept(Candidate.of(sf, run.bestWindow, run.bin, run.highest));
            }
            if (run.reported && window > run.lastWindow + 1) {
                spare.add(runs.remove(i--));
            }
        }
    }
}

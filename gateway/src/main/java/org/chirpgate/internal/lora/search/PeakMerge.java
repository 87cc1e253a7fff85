package org.chirpgate.internal.lora.search;

import java.util.List;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Search;

/**
 * Makes one search of those of several antennas. Each reports peaks down to a lower threshold, which noise passes often,
 * but seldom on two antennas in the same window and bin. So a peak counts if it has the full threshold on one antenna, or
 * the lower one on two.
 */
public final class PeakMerge {
    private PeakMerge() {}

    /** Returns the peaks of one SF, given each antenna's. They are put in {@code room}, unless there is only one antenna. */
    public static Peaks of(List<Peaks> antennas, int sf, Peaks room) {
        if (antennas.size() == 1) {
            return antennas.getFirst();
        }
        room.clear();
        int[] from = new int[antennas.size()];
        int[] to = new int[antennas.size()];
        for (long window = next(antennas, to); window < Long.MAX_VALUE; window = next(antennas, to)) {
            for (int a = 0; a < to.length; a++) {
                from[a] = to[a];
                while (to[a] < antennas.get(a).size() && antennas.get(a).window(to[a]) == window) {
                    to[a]++;
                }
            }
            for (int a = 0; a < to.length; a++) {
                for (int i = from[a]; i < to[a]; i++) {
                    float score = score(antennas, sf, from, to, a, i);
                    if (score > Search.threshold(sf)) {
                        room.add(window, antennas.get(a).bin(i), score);
                    }
                }
            }
        }
        return room;
    }

    /** Returns the first window that any antenna has a peak in, from an index for each. */
    private static long next(List<Peaks> antennas, int[] indices) {
        long window = Long.MAX_VALUE;
        for (int a = 0; a < indices.length; a++) {
            if (indices[a] < antennas.get(a).size()) {
                window = Math.min(window, antennas.get(a).window(indices[a]));
            }
        }
        return window;
    }

    /** Returns a peak's score beside the other antennas' in its window, or 0 if one of them has it higher. */
    private static float score(List<Peaks> antennas, int sf, int[] from, int[] to, int antenna, int index) {
        int bin = antennas.get(antenna).bin(index);
        float own = antennas.get(antenna).score(index);
        boolean confirmed = false;
        for (int a = 0; a < to.length; a++) {
            for (int i = from[a]; a != antenna && i < to[a]; i++) {
                // Noise decides on which of two bins a peak between them falls.
                if (((antennas.get(a).bin(i) - bin + 1) & ((1 << sf) - 1)) <= 2) {
                    float other = antennas.get(a).score(i);
                    if (other > own || (other == own && a < antenna)) {
                        return 0;
                    }
                    confirmed = true;
                }
            }
        }
        return confirmed ? own + Search.slack(antennas.size()) : own;
    }
}

package org.chirpgate.internal.search;

import java.util.function.Consumer;
import org.chirpgate.internal.channelize.ChannelRing;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.kernels.cpu.Aligned;
import org.chirpgate.internal.kernels.cpu.Tally;

/**
 * A search at one SF through what is left where a strong frame has been subtracted.
 *
 * @param endWindow the first window that is not searched
 */
public record SecondLook(int sf, long firstWindow, long endWindow) {
    /** Windows on each side of the frame, for preambles that it covered only in part. */
    private static final int MARGIN = 4;

    /** The memory that a channel's looks share. */
    public record Room(Tally tally, float[] powers, Peaks peaks) {
        public Room(int maxSf) {
            this(new Tally(maxSf), Aligned.reals(1 << maxSf), new Peaks());
        }
    }

    /** Returns the look for a frame between two times in chips. */
    public static SecondLook over(int sf, double start, double end) {
        return new SecondLook(sf, ((long) start >> sf) - MARGIN, ((long) end >> sf) + 1 + MARGIN);
    }

    /** Returns the time from which all its samples are there. */
    public long readyAt() {
        return endWindow << sf;
    }

    /** Searches the ring, and passes on what it finds. */
    public void run(ChannelRing ring, Room room, Consumer<Candidate> candidates) {
        Tally tally = room.tally();
        float[] powers = room.powers();
        Peaks peaks = room.peaks();
        tally.reset(sf);
        peaks.clear();
        for (long first = Math.max(firstWindow, (ring.oldest() >> sf) + 1); first < endWindow; ) {
            Windows windows = ring.windows(sf);
            for (long w = first; w < Math.min(endWindow, first + Windows.CAPACITY); w++) {
                windows.add((double) (w << sf), 0, false);
            }
            ring.correlate();
            for (int w = 0; w < windows.count(); w++) {
                ring.math().power(windows.spectra(), w << sf, 1 << sf, powers, Aligned.ORIGIN);
                tally.add(ring.math(), first++, powers, Aligned.ORIGIN, ring.meanPower(w), peaks);
            }
        }
        // The frames that were subtracted had no vote here, so they must not be held against these candidates.
        new Runs(sf, candidate -> candidates.accept(candidate.beyondDoubt())).advance(peaks, 0, Long.MAX_VALUE);
    }
}

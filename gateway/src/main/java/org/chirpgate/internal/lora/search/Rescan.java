package org.chirpgate.internal.lora.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Windows;

/**
 * A search at one SF through what is left where a strong frame has been subtracted, or a burst is taken out.
 *
 * @param endWindow the first window that is not searched
 */
public record Rescan(int sf, long firstWindow, long endWindow) {
    /** Windows on each side of the frame, for preambles that it covered only in part. */
    private static final int MARGIN = 4;

    /** One window might fall on a pause in a burst, or on its edge. */
    private static final int PROBES = 3;

    /** Returns the rescan for a frame between two times in chips. */
    public static Rescan over(int sf, double start, double end) {
        return new Rescan(sf, ((long) start >> sf) - MARGIN, ((long) end >> sf) + 1 + MARGIN);
    }

    /** Returns whether a burst that can be taken out lies in the middle of the stretch, as seen at this SF. */
    public static boolean wouldExcise(ChannelHistory history, int sf, double start, double end) {
        Windows windows = history.windows(sf, 0);
        for (int i = 1; i <= PROBES; i++) {
            windows.add(start + (end - start - (1 << sf)) * i / (PROBES + 1), 0, false);
        }
        history.correlate();
        boolean any = false;
        for (int i = 0; i < PROBES; i++) {
            any |= windows.keptShare(i) < 1;
        }
        return any;
    }

    /** Returns the time from which all its samples are there. */
    public long readyAt() {
        return endWindow << sf;
    }

    /** Searches the histories, and passes on what it finds. */
    public void run(List<ChannelHistory> antennas, Consumer<Candidate> candidates) {
        List<Peaks> found = new ArrayList<>();
        for (ChannelHistory antenna : antennas) {
            found.add(antenna.search(sf, firstWindow, endWindow));
        }
        Peaks peaks = PeakMerge.of(found, sf, new Peaks());
        // The frames that were subtracted had no vote here, so they must not be held against these candidates.
        new PeakRuns(sf, candidate -> candidates.accept(candidate.beyondDoubt())).advance(peaks, 0, Long.MAX_VALUE);
    }
}

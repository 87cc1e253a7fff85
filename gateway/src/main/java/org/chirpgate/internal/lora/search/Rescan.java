package org.chirpgate.internal.lora.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Windows;

/** A search through what is left where a strong frame has been subtracted, or a burst is taken out. */
public record Rescan(List<Search.Stretch> stretches) {
    /** Windows on each side of the frame, for preambles that it covered only in part. */
    private static final int MARGIN = 4;

    /** One window might fall on a pause in a burst, or on its edge. */
    private static final int PROBES = 3;

    /** Returns the rescan at some SFs for a frame between two times in chips. */
    public static Rescan over(List<Integer> sfs, double start, double end) {
        List<Search.Stretch> stretches = new ArrayList<>();
        for (int sf : sfs) {
            stretches.add(new Search.Stretch(sf, ((long) start >> sf) - MARGIN, ((long) end >> sf) + 1 + MARGIN));
        }
        return new Rescan(stretches);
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
        long end = 0;
        for (int i = 0; i < stretches.size(); i++) {
            end = Math.max(end, stretches.get(i).endWindow() << stretches.get(i).sf());
        }
        return (end + Search.PIECE_CHIPS - 1) & -Search.PIECE_CHIPS;
    }

    /** Returns whether it searches an SF before a time. */
    public boolean covers(int sf, double before) {
        for (Search.Stretch stretch : stretches) {
            if (stretch.sf() == sf && stretch.firstWindow() << sf < before) {
                return true;
            }
        }
        return false;
    }

    /** Searches the histories, and passes on what it finds. */
    public void run(List<ChannelHistory> antennas, Consumer<Candidate> candidates) {
        List<List<Peaks>> found = new ArrayList<>();
        for (ChannelHistory antenna : antennas) {
            found.add(antenna.search(stretches));
        }
        for (int i = 0; i < stretches.size(); i++) {
            List<Peaks> ofAntennas = new ArrayList<>();
            for (List<Peaks> antenna : found) {
                ofAntennas.add(antenna.get(i));
            }
            int sf = stretches.get(i).sf();
            new PeakRuns(sf, candidate -> candidates.accept(candidate.asRescanned()))
                    .advance(PeakMerge.of(ofAntennas, sf, new Peaks()), 0, Long.MAX_VALUE);
        }
    }
}

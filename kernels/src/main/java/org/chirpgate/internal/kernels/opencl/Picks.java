package org.chirpgate.internal.kernels.opencl;

import java.nio.ByteBuffer;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.device.PeakWords;

/** The jobs and the results of the {@code pick} kernel, which turns votes into peaks. */
final class Picks {
    private Picks() {}

    /**
     * Writes a {@code Pick}. Its chips may overflow, since the sizes of the votes' rings divide 2^32.
     *
     * @param earlier how many windows before the first have votes
     * @param peaks the word of the results at which its peaks begin
     */
    static void add(Jobs jobs, int sf, long firstWindow, int windows, int earlier, Layout.Ring votes, int peaks) {
        jobs.add(Math.ceilDiv(Math.ceilDiv(windows, Search.WINDOWS) << sf, Program.LANES));
        jobs.put(sf).put(windows).put(earlier).put((int) (firstWindow << sf));
        jobs.put(votes.offset())
                .put(votes.size() - 1)
                .put(Search.thresholdSteps(sf))
                .put(peaks);
    }

    /** Reads the peaks of some windows. */
    static void read(ByteBuffer in, long firstWindow, long endWindow, Peaks peaks) {
        for (long window = firstWindow; window < endWindow; window++) {
            for (int place = 0; place < Search.MAX_PEAKS; place++) {
                PeakWords.add(peaks, window, in.getInt());
            }
        }
    }
}

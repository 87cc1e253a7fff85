package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.kernels.Peaks;

/** The search of one channel on the CPU, at all its SFs. */
final class StreamSearch {
    private final NarrowStream stream;
    private final int[] sfs;
    private final Tally[] tallies;

    /** The energy of each window of the lowest SF in the narrow ring. Longer windows add these up. */
    private final float[] energies;

    StreamSearch(NarrowStream stream) {
        this.stream = stream;
        sfs = stream.plan().spreadingFactors().stream()
                .mapToInt(Integer::intValue)
                .toArray();
        tallies = new Tally[sfs.length];
        Arrays.setAll(tallies, i -> new Tally(sfs[i], stream.plan().threshold(sfs[i])));
        energies = Aligned.reals(sfs.length == 0 ? 0 : stream.narrowLength() >> sfs[0]);
    }

    /** Searches the windows that some chips complete, with room for {@link Arithmetic#MAX_DECHIRP} powers. */
    void search(long firstChip, long endChip, Arithmetic math, float[] powers, List<Peaks> peaks) {
        for (int i = 0; i < sfs.length; i++) {
            long end = endChip >> sfs[i];
            for (long window = firstChip >> sfs[i]; window < end; ) {
                window += searchSome(i, window, end, math, powers, peaks.get(i));
            }
        }
    }

    /** Searches as many of the next windows as are fastest together, and returns how many. */
    private int searchSome(int sfIndex, long first, long end, Arithmetic math, float[] powers, Peaks peaks) {
        int sf = sfs[sfIndex];
        int chips = 1 << sf;
        int from = (int) (first * chips % stream.narrowLength());
        int room = Math.min(stream.narrowLength() - from, Math.max(chips, Arithmetic.DECHIRP_BATCH));
        int windows = (int) Math.min(end - first, room >> sf);
        math.dechirp(sf, stream.narrow(), ORIGIN + from, windows << sf, powers);
        for (int w = 0; w < windows; w++) {
            int at = from + (w << sf);
            if (sfIndex == 0) {
                energies[ORIGIN + (at >> sf)] = math.energy(stream.narrow(), ORIGIN + at, chips);
            }
            // By Parseval's theorem the window's energy is the mean power of its bins.
            tallies[sfIndex].add(math, first + w, powers, ORIGIN + (w << sf), energy(at, chips), peaks);
        }
        return windows;
    }

    private float energy(int from, int chips) {
        float sum = 0;
        for (int i = from >> sfs[0]; i < (from + chips) >> sfs[0]; i++) {
            sum += energies[ORIGIN + i];
        }
        return sum;
    }
}

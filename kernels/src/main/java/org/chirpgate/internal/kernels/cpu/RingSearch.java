package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.List;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;

/**
 * One thread's means to repeat the {@link Search} on a ring as subtractions have left it, and without other users' bursts. It
 * makes a narrow stream piece by piece, which all SFs share. The pieces do not overlap: the few chips that this spoils at
 * their ends do not matter to a vote.
 */
final class RingSearch {
    private static final int PIECE = Search.PIECE_CHIPS;

    /** The narrow filter, for bins that begin at the centre. */
    private static final float[] NARROW = Aligned.reals(2 * PIECE);

    static {
        float[] gains = ChannelFilter.plain(PIECE).narrow();
        System.arraycopy(gains, PIECE, NARROW, ORIGIN, PIECE);
        System.arraycopy(gains, 0, NARROW, ORIGIN + PIECE, PIECE);
    }

    private final Arithmetic math;
    private final Scratch scratch;
    private final Excision excision;
    private final Aligned samples = Aligned.zeros(2 * PIECE);
    private final Aligned spectrum = Aligned.zeros(2 * PIECE);
    private final Signal swapped = spectrum.signal().swapped();
    private final Signal narrow = Aligned.zeros(Arithmetic.MAX_DECHIRP).signal();
    private final Signal narrowSwapped = narrow.swapped();
    private final float[] powers = Aligned.reals(Arithmetic.MAX_DECHIRP);
    private final Tally[] tallies = new Tally[Integer.numberOfTrailingZeros(Arithmetic.MAX_DECHIRP) + 1];

    RingSearch(Arithmetic math, Scratch scratch, Excision excision) {
        this.math = math;
        this.scratch = scratch;
        this.excision = excision;
    }

    /** Adds the peaks of each stretch to its list, given the power of the ring's noise. Earlier windows have no votes. */
    void search(SampleRing ring, List<Search.Stretch> stretches, double noise, List<Peaks> peaks) {
        long first = Long.MAX_VALUE;
        long end = 0;
        for (Search.Stretch stretch : stretches) {
            int sf = stretch.sf();
            if (tallies[sf] == null) {
                tallies[sf] = new Tally(sf, 0);
            }
            tallies[sf].reset(sf, ring.plan().threshold(sf));
            if (stretch.firstWindow() < stretch.endWindow()) {
                first = Math.min(first, stretch.firstWindow() << sf);
                end = Math.max(end, stretch.endWindow() << sf);
            }
        }
        for (long chip = first & -PIECE; chip < end; chip += PIECE) {
            narrow(ring, chip, noise);
            for (int i = 0; i < stretches.size(); i++) {
                vote(stretches.get(i), chip, peaks.get(i));
            }
        }
    }

    /** Writes the piece that begins at a chip into the narrow stream. */
    private void narrow(SampleRing ring, long chip, double noise) {
        ring.synthesize(2 * chip, 2 * PIECE, math, scratch);
        ring.copyOut(ring.values(false), 2 * chip, 2 * PIECE, samples.signal(), ORIGIN);
        boolean loud = math.energy(samples.signal(), ORIGIN, 2 * PIECE) > Excision.LOUD * noise * 2 * PIECE;
        if (loud && excision.isUneven(samples.signal(), ORIGIN, 2 * PIECE)) {
            excision.inTime(samples, 2 * PIECE);
        }
        transform();
        math.decimate(spectrum.signal(), ORIGIN, NARROW, spectrum, PIECE);
        if (loud && excision.isUneven(spectrum.signal(), ORIGIN, PIECE)) {
            excision.taper(samples, 2 * PIECE);
            transform();
            excision.inFrequency(spectrum, PIECE);
            math.decimate(spectrum.signal(), ORIGIN, NARROW, spectrum, PIECE);
        }
        int to = ORIGIN + (int) (chip % Arithmetic.MAX_DECHIRP);
        math.mixedFft(PIECE, swapped, ORIGIN, 0, 0, 0.5f / PIECE, narrowSwapped, to);
    }

    private void transform() {
        math.mixedFft(2 * PIECE, samples.signal(), ORIGIN, 0, 0, 1, spectrum.signal(), ORIGIN);
    }

    /** Counts those of a stretch's windows that the piece at a chip has completed. */
    private void vote(Search.Stretch stretch, long chip, Peaks peaks) {
        int sf = stretch.sf();
        long first = Math.max(stretch.firstWindow(), chip >> sf);
        int windows = (int) (Math.min(stretch.endWindow(), (chip + PIECE) >> sf) - first);
        if (windows > 0) {
            int from = ORIGIN + (int) ((first << sf) % Arithmetic.MAX_DECHIRP);
            math.dechirp(sf, narrow, from, windows << sf, powers);
            for (int w = 0; w < windows; w++) {
                // By Parseval's theorem the window's energy is the mean power of its bins.
                float mean = math.energy(narrow, from + (w << sf), 1 << sf);
                tallies[sf].add(math, first + w, powers, ORIGIN + (w << sf), mean, peaks);
            }
        }
    }
}

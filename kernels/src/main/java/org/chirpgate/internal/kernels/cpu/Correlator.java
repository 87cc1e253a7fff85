package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.List;
import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;

/** One thread's means to read windows from a channel's ring, to search it, and to take chirps out of it. */
public final class Correlator {
    /** Two samples a chip of the longest symbol, and a little over for a slow clock. */
    private static final int MAX_SAMPLES = 2 * 4096 + 32;

    /** Past this length, a ramp is cheaper to make by turning what there is of it. */
    private static final int RAMP_SEED = 128;

    private static final Aligned ONES = Aligned.of(Signal.ones(Arithmetic.MIN_WINDOW));

    private final Arithmetic math;
    private final Scratch scratch;
    private final Windows windows;
    private final Tally tally = new Tally(Integer.numberOfTrailingZeros(Arithmetic.MAX_DECHIRP));
    private final Aligned samples = Aligned.zeros(MAX_SAMPLES);
    private final Aligned oscillator = Aligned.zeros(MAX_SAMPLES);

    /** Takes room for work on any of some rings. */
    public Correlator(Arithmetic math, List<SampleRing> rings) {
        this.math = math;
        int blockChips = 0;
        int symbolChips = 0;
        for (SampleRing ring : rings) {
            blockChips = Math.max(blockChips, ring.bank().blockChips(ring.plan()));
            symbolChips = Math.max(symbolChips, ring.plan().maxSymbolChips());
        }
        scratch = Scratch.of(2 * blockChips);
        windows = new Windows(symbolChips);
    }

    /** Returns its one list of windows. */
    public Windows windows() {
        return windows;
    }

    /** Copies samples of a ring to the start of {@code out}. */
    public void read(SampleRing ring, long firstSample, int count, Signal out) {
        ring.synthesize(firstSample, count, math, scratch);
        ring.copyOut(ring.values(false), firstSample, count, out, 0);
    }

    /** Fills in the spectra of its {@link #windows}. */
    public void correlate(SampleRing ring) {
        ChirpTables.Matched tables = ChirpTables.CORRELATION.of(windows.sf());
        int chips = 1 << windows.sf();
        for (int w = 0; w < windows.count(); w++) {
            double step = windows.carrier(w) / 2;
            Aligned mixer = windows.down(w)
                    ? ramp(windows.firstPhase(w) - 0.25, step, 2 * chips)
                    : ramp(-windows.firstPhase(w), -step, 2 * chips);
            transform(ring, windows.firstSample(w), 2 * chips, windows.down(w), mixer);
            float meanPower = match(tables, windows.lag(w), chips);
            windows.setPowers(w, meanPower, math.peakPower(samples.signal(), ORIGIN, chips));
            if (windows.bins() == chips) {
                math.multiply(samples.signal(), ORIGIN, tables.align(), windows.spectra(), w * chips, chips);
            } else {
                int reach = windows.reach();
                PlainArithmetic.multiply(
                        samples.signal(), ORIGIN, tables.align(), windows.spectra(), w * chips, 0, reach + 1);
                PlainArithmetic.multiply(
                        samples.signal(), ORIGIN, tables.align(), windows.spectra(), w * chips, chips - reach, chips);
            }
        }
    }

    /**
     * Adds the peaks of a {@link Search} through the ring as subtractions have left it. Window {@code w} is the one of
     * {@link Windows} that starts at chip {@code w N} with no carrier. Windows before the first have no votes.
     */
    public void search(SampleRing ring, int sf, long firstWindow, long endWindow, Peaks peaks) {
        ChirpTables.Matched tables = ChirpTables.CORRELATION.of(sf);
        int chips = 1 << sf;
        tally.reset(sf);
        for (long window = firstWindow; window < endWindow; window++) {
            transform(ring, 2 * window * chips, 2 * chips, false, ONES);
            float meanPower = match(tables, 0, chips);
            math.power(samples.signal(), ORIGIN, chips, samples.re(), ORIGIN);
            tally.add(math, window, samples.re(), ORIGIN, meanPower, peaks);
        }
    }

    /** Leaves the spectrum of some of the ring's samples, times a mixer, in {@link #samples}. */
    private void transform(SampleRing ring, long firstSample, int count, boolean conjugate, Aligned mixer) {
        ring.synthesize(firstSample, count, math, scratch);
        Signal values = ring.values(conjugate);
        // Before time 0 this reads the ring's far end, which is still zero for as long as such a time is in the
        // history.
        int from = ring.indexOf(firstSample);
        if (from + count <= ring.endIndex()) {
            math.fft(count, values, from, mixer, samples.signal(), ORIGIN);
        } else {
            ring.copyOut(values, firstSample, count, samples.signal(), ORIGIN);
            math.fft(count, samples.signal(), ORIGIN, mixer, samples.signal(), ORIGIN);
        }
    }

    /** Turns that spectrum into the bins of a window, but for their phases, and returns their mean power. */
    private float match(ChirpTables.Matched tables, double lag, int chips) {
        math.fold(samples.signal(), ORIGIN, tables.matched(), lag, samples, chips);
        float meanPower = math.energy(samples.signal(), ORIGIN, chips);
        math.fft(chips, samples.signal(), ORIGIN, ramp(0, -lag / chips, chips), samples.signal(), ORIGIN);
        return meanPower;
    }

    /** Returns a power of two of unit values of rising phase. Windows that are still being searched for need none. */
    private Aligned ramp(double phase, double step, int count) {
        if (phase == 0 && step == 0) {
            return ONES;
        }
        math.oscillate(phase, step, 0, oscillator, Math.min(count, RAMP_SEED));
        for (int done = RAMP_SEED; done < count; done *= 2) {
            math.turn(oscillator.signal(), ORIGIN, step * done, false, oscillator.signal(), ORIGIN + done, done);
        }
        return oscillator;
    }

    /** Takes chirps out of a ring. The search of the front end does not see that. */
    public void subtract(SampleRing ring, Replica replica) {
        int chips = 1 << replica.sf();
        for (Replica.Piece piece : replica.pieces()) {
            ring.synthesize(piece.firstSample(), piece.samples(), math, scratch);
            int beforeFold = (int) Math.ceil(2 * ((chips - piece.shift()) / replica.clock() - piece.lag()));
            for (int done = 0; done < piece.samples(); ) {
                int end = done < beforeFold ? Math.min(beforeFold, piece.samples()) : piece.samples();
                done += subtractSweep(ring, replica, piece, done, end, done >= beforeFold);
            }
        }
    }

    /** Subtracts samples on one side of the chirp's fold, up to the ring's end, and returns how many. */
    private int subtractSweep(
            SampleRing ring, Replica replica, Replica.Piece piece, int first, int end, boolean folded) {
        int chips = 1 << replica.sf();
        int to = ring.indexOf(piece.firstSample() + first);
        int count = Math.min(end - first, ring.endIndex() - to);
        double sign = piece.down() ? -1 : 1;
        double t = piece.lag() + first / 2.0;
        double clock = replica.clock();
        double frequency = (clock * t + piece.shift()) / chips - (folded ? 1.5 : 0.5);
        math.oscillate(
                piece.phase() + piece.carrier() * t + sign * Chirp.phase(chips, piece.shift(), clock * t),
                (piece.carrier() + sign * clock * frequency) / 2,
                sign * clock * clock / (8.0 * chips),
                oscillator,
                count);
        math.subtract(oscillator.signal(), ORIGIN, piece.amplitude(), ring.values(false), to, count);
        return count;
    }
}

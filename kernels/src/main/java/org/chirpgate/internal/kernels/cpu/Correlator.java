package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.List;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;

/** One thread's means to read windows from a channel's ring, to search it, and to take chirps out of it. */
public final class Correlator {
    private static final int MAX_SAMPLES = 2 * Arithmetic.MAX_DECHIRP;

    /** A bin with this share of a window's power is a clear symbol: no burst is in its way. */
    private static final float CLEAR_SHARE = 1f / 8;

    /** That takes at least the first times the mean, which noise hardly reaches, and at most the second, which is ample. */
    private static final float CLEAR_POWER = 12;

    private static final float SURE_POWER = 50;

    /** Excision must take the noise down to this share, to make up for the side lobes that it gives a symbol. */
    private static final float WORTHWHILE = 0.7f;

    /** With under this share of a window left, a peak is too wide to read. */
    private static final float MIN_KEPT = 0.1f;

    /**
     * The samples of one of the {@link #windows}, and what to remove from them: a carrier by a mixer's phase and step, and a
     * lag in chips.
     */
    private record Window(
            int index,
            SampleRing ring,
            long firstSample,
            int sf,
            boolean conjugate,
            double phase,
            double step,
            double lag) {}

    private final Arithmetic math;
    private final Scratch scratch;
    private final Windows windows;
    private final RingSearch search;
    private final Excision excision;
    private final Canceller canceller;

    /** Room for a try at the bins of the window at hand. */
    private final Aligned trial = Aligned.zeros(MAX_SAMPLES);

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
        windows = new Windows(symbolChips, math);
        excision = new Excision(math);
        search = new RingSearch(math, scratch, excision);
        canceller = new Canceller(math, scratch);
    }

    /** Returns its one list of windows. */
    public Windows windows() {
        return windows;
    }

    /** Returns a further list of windows, which it does not fill, with room for symbols of up to a length. */
    public Windows newWindows(int maxChips) {
        return new Windows(maxChips, math);
    }

    /** Copies samples of a ring to the start of {@code out}. */
    public void read(SampleRing ring, long firstSample, int count, Signal out) {
        ring.synthesize(firstSample, count, math, scratch);
        ring.copyOut(ring.values(false), firstSample, count, out, 0);
    }

    /** Fills in the spectra of its {@link #windows}, given the power of the ring's noise in the bandwidth. */
    public void correlate(SampleRing ring, double noise) {
        for (int w = 0; w < windows.count(); w++) {
            boolean down = windows.down(w);
            double phase = down ? windows.firstPhase(w) - 0.25 : -windows.firstPhase(w);
            double step = (down ? 0.5 : -0.5) * windows.carrier(w);
            dechirp(
                    new Window(w, ring, windows.firstSample(w), windows.sf(), down, phase, step, windows.lag(w)),
                    noise);
        }
    }

    /** Adds the peaks of each stretch of a ring, as subtractions have left it, to its list. */
    public void search(SampleRing ring, List<Search.Stretch> stretches, double noise, List<Peaks> peaks) {
        search.search(ring, stretches, noise, peaks);
    }

    /** Takes chirps out of a ring. The search of the front end does not see that. */
    public void subtract(SampleRing ring, Replica replica) {
        canceller.subtract(ring, replica);
    }

    /** Fills in a window's bins and their levels, without any burst that was in their way. */
    private void dechirp(Window window, double noise) {
        SampleRing ring = window.ring();
        int chips = 1 << window.sf();
        ring.synthesize(window.firstSample(), 2 * chips, math, scratch);
        // Before time 0 this reads the ring's far end, which is still zero for as long as such a time is in the
        // history.
        int from = ring.indexOf(window.firstSample());
        if (from + 2 * chips <= ring.endIndex()) {
            transform(window, ring.values(window.conjugate()), from);
        } else {
            copyOut(window);
            transform(window);
        }
        match(window, 1, Float.POSITIVE_INFINITY);
        float meanPower = windows.meanPower(window.index());
        boolean clear = windows.peakPower(window.index())
                > meanPower * Math.clamp(CLEAR_SHARE * chips, CLEAR_POWER, SURE_POWER);
        if (!clear && meanPower * chips > Excision.LOUD * noise) {
            excise(window, noise);
        }
    }

    /** A burst that begins or ends in the window can be taken out by its samples or by its bins, so both are tried. */
    private void excise(Window window, double noise) {
        int chips = 1 << window.sf();
        float limit = WORTHWHILE * windows.meanPower(window.index());
        boolean unevenInFrequency = excision.isUneven(trial.signal(), ORIGIN, chips);
        copyOut(window);
        float inTime = excision.isUneven(trial.signal(), ORIGIN, 2 * chips) ? excision.inTime(trial, 2 * chips) : 1;
        if (inTime < 1) {
            transform(window);
            match(window, inTime * excision.inFrequency(trial, chips), limit);
            copyOut(window);
        }
        float meanPower = windows.meanPower(window.index());
        if (!unevenInFrequency || meanPower * chips < Excision.LOUD * noise) {
            return;
        }
        float tapered = excision.taper(trial, 2 * chips);
        transform(window);
        float inFrequency = excision.inFrequency(trial, chips);
        if (inFrequency < 1) {
            match(window, tapered * inFrequency, Math.min(limit, meanPower));
        }
    }

    private void copyOut(Window window) {
        Signal view = window.ring().values(window.conjugate());
        window.ring().copyOut(view, window.firstSample(), 2 << window.sf(), trial.signal(), ORIGIN);
    }

    private void transform(Window window) {
        transform(window, trial.signal(), ORIGIN);
    }

    private void transform(Window window, Signal samples, int from) {
        math.mixedFft(2 << window.sf(), samples, from, window.phase(), window.step(), 1, trial.signal(), ORIGIN);
    }

    /**
     * Makes the spectrum in {@link #trial} the window's bins, unless their mean power would pass a limit.
     *
     * @param kept the share of a symbol's amplitude that its weights have left, which is made up for
     */
    private void match(Window window, float kept, float limit) {
        int chips = 1 << window.sf();
        Aligned matched = ChirpTables.CORRELATION.of(window.sf()).matched();
        float power = math.fold(trial.signal(), ORIGIN, matched, window.lag(), trial, chips) / (kept * kept);
        if (power > limit || kept < MIN_KEPT) {
            return;
        }
        int to = windows.index(window.index(), 0);
        math.mixedFft(chips, trial.signal(), ORIGIN, 0, -window.lag() / chips, 1 / kept, windows.spectra(), to);
        windows.setLevels(window.index(), power, math.peakPower(windows.spectra(), to, chips), kept);
    }
}

package org.chirpgate.internal.kernels;

import java.util.Objects;
import org.chirpgate.internal.kernels.cpu.Aligned;
import org.chirpgate.internal.kernels.cpu.Arithmetic;
import org.chirpgate.internal.kernels.cpu.ChirpTables;

/**
 * Symbol-long windows of a ring to be dechirped and transformed, and room for their spectra. It is used again and again.
 *
 * <p>A window of {@code N} chips takes the {@code 2N} ring samples from {@link #firstSample} on, and removes a carrier
 * whose phase is zero in the window's middle. Bin {@code k} is the mean of those samples times the conjugate of the
 * chirp with shift {@code k} that begins at {@link #start}. That is the usual dechirp and FFT, behind the matched filter
 * for this very carrier and timing. A clean symbol gives its amplitude and its carrier's phase in the middle.
 *
 * <p>Downchirps are read by conjugating the samples once the carrier is removed. So a carrier too high moves the peak
 * down, and the phase is the opposite of the carrier's. {@link Correlation} gives the steps.
 *
 * <p>A window that is well above the noise and shows no clear symbol has other users' bursts taken out first.
 */
public final class Windows {
    /** The most windows in one call. */
    public static final int CAPACITY = 12;

    /** A bin with more than this share of the peak's power may be a part of that peak. */
    private static final float SIDE_LOBE_SHARE = 0.5f;

    /** Where a gain passes through zero within a window, its side lobes fall off only as the square of their distance. */
    private static final float SIDE_LOBE_SLACK = 1.5f;

    /** Next to the peak a bin may be an echo, and the very one that is being followed, unless it is this much weaker. */
    private static final int ECHO_LOSS = 20;

    /** The peak's power as it was measured and as it is read differ by far less than this share. */
    private static final float NEAR_PEAK = 0.99f;

    private final double[] starts = new double[CAPACITY];
    private final double[] carriers = new double[CAPACITY];
    private final boolean[] downs = new boolean[CAPACITY];
    private final float[] meanPowers = new float[CAPACITY];
    private final float[] peakPowers = new float[CAPACITY];
    private final float[] keptShares = new float[CAPACITY];
    private final int[] peakBins = new int[CAPACITY];
    private final Signal spectra;
    private final Arithmetic math;
    private Signal align = Signal.zeros(0);
    private int sf;
    private int count;
    private int reach;
    private int bins;

    /** Makes room for symbols of up to this length. The arithmetic only scans, so another thread may be using it. */
    public Windows(int maxChips, Arithmetic math) {
        this.math = math;
        spectra = Aligned.zeros(CAPACITY * maxChips).signal();
    }

    /** Starts an empty list, for whole spectra. */
    public void reset(int spreadingFactor) {
        reset(spreadingFactor, 1 << spreadingFactor);
    }

    /** Starts an empty list, of whose spectra only the bins within a distance of bin 0 are wanted. */
    public void reset(int spreadingFactor, int distance) {
        sf = spreadingFactor;
        align = ChirpTables.align(sf);
        bins = Math.min(2 * distance + 1, 1 << sf);
        reach = bins == 1 << sf ? 0 : distance;
        count = 0;
    }

    /** Takes the same list as another has. */
    public void resetLike(Windows other) {
        sf = other.sf;
        align = other.align;
        bins = other.bins;
        reach = other.reach;
        count = 0;
        for (int w = 0; w < other.count; w++) {
            add(other.starts[w], other.carriers[w], other.downs[w]);
        }
    }

    /** Adds a window that begins at {@code startChips}, with a carrier in cycles a chip. */
    public void add(double startChips, double carrier, boolean down) {
        starts[count] = startChips;
        carriers[count] = carrier;
        downs[count++] = down;
    }

    public int sf() {
        return sf;
    }

    public int count() {
        return count;
    }

    /** Returns how many bins of each window are wanted. They begin at minus {@link #reach}. */
    public int bins() {
        return bins;
    }

    public int reach() {
        return reach;
    }

    /** Returns the mean power of all the bins of a window, wanted or not. */
    public float meanPower(int window) {
        return meanPowers[window];
    }

    /** Returns the power of a window's strongest bin, wanted or not. */
    public float peakPower(int window) {
        return peakPowers[window];
    }

    /** Returns the strongest bin of a window whose whole spectrum is wanted. */
    public int peakBin(int window) {
        if (peakBins[window] < 0) {
            float least = NEAR_PEAK * peakPowers[window];
            int best = 0;
            for (int bin = nextAbove(window, 1, least); bin < 1 << sf; bin = nextAbove(window, bin + 1, least)) {
                best = power(window, bin) > power(window, best) ? bin : best;
            }
            peakBins[window] = best;
        }
        return peakBins[window];
    }

    /** Returns the first bin from one on that has more than a power, or {@code N}, in a whole spectrum. */
    public int nextAbove(int window, int firstBin, float power) {
        int from = index(window, 0);
        return math.nextAbove(spectra, from + Math.min(firstBin, 1 << sf), from + (1 << sf), power) - from;
    }

    /** Returns the power of a wanted bin, taken cyclically. */
    public float power(int window, int bin) {
        return spectra.power(index(window, bin));
    }

    /** Returns whether a bin is weak enough to be a side lobe of the strongest. */
    public boolean isSideLobe(int window, int bin) {
        int chips = 1 << sf;
        float power = power(window, bin);
        if (power >= SIDE_LOBE_SHARE * peakPowers[window]) {
            return false;
        }
        int ahead = (bin - peakBin(window)) & (chips - 1);
        int gap = Math.min(ahead, chips - ahead) - 1;
        return power * (gap == 0 ? ECHO_LOSS : gap * gap) < SIDE_LOBE_SLACK * peakPowers[window];
    }

    /** Returns the mean power of all the bins of a window but its strongest. */
    public double noise(int window) {
        int chips = 1 << sf;
        return Math.max(0, (double) meanPowers[window] * chips - peakPowers[window]) / (chips - 1);
    }

    /** Returns the share of a window that was left when a burst had been taken out: 1 if none was. */
    public float keptShare(int window) {
        return keptShares[window];
    }

    public void setLevels(int window, float mean, float peak, float kept) {
        peakBins[window] = -1;
        keptShares[window] = kept;
        meanPowers[window] = mean;
        peakPowers[window] = peak;
    }

    public double start(int window) {
        return starts[window];
    }

    public double carrier(int window) {
        return carriers[window];
    }

    public boolean down(int window) {
        return downs[window];
    }

    /** Returns the ring sample nearest to a window's start. It may be negative. */
    public long firstSample(int window) {
        return Math.round(2 * starts[window]);
    }

    /** Returns by how many chips the first sample follows the start: at most a quarter, either way. */
    public double lag(int window) {
        return firstSample(window) / 2.0 - starts[window];
    }

    /** Returns the carrier's phase at the first sample, in cycles. */
    public double firstPhase(int window) {
        return carriers[window] * (lag(window) - (1 << sf) / 2.0);
    }

    /** Returns what each bin of the {@link #spectra} must be multiplied by, where its phase matters. */
    public Signal align() {
        return align;
    }

    /** Returns all spectra, one after another. They lack the turns of {@link #align}, which are the same in every window. */
    public Signal spectra() {
        return spectra;
    }

    /** Returns where a wanted bin, taken cyclically, lies in {@link #spectra}. */
    public int index(int window, int bin) {
        Objects.checkIndex((bin + reach) & ((1 << sf) - 1), bins);
        return Aligned.ORIGIN + (window << sf) + (bin & ((1 << sf) - 1));
    }
}

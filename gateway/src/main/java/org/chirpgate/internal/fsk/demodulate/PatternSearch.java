package org.chirpgate.internal.fsk.demodulate;

import org.chirpgate.internal.kernels.Signal;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Pattern} at any carrier offset and level. Each sample times the conjugate of an earlier one turns one
 * way for a one and the other way for a zero, and the offset only turns all those products alike. So the magnitude of
 * their correlation with the pattern finds it, and the phase gives the offset.
 */
final class PatternSearch {
    /** In samples. A bit then turns a product by a fifth of a cycle, and offsets up to 62.5 kHz are told apart. */
    private static final int DELAY = 2;

    /** The products that lie within one bit, counting half a sample at each end. */
    private static final int PRODUCTS = BitFilter.SAMPLES + 1 - DELAY;

    /** Trying every second sample halves the work, and is at most a fifth of a bit off. */
    static final int STEP = 2;

    /** The samples that a search reads beyond the last start that it tries. */
    static final int REACH = (Pattern.BITS + 2) * BitFilter.SAMPLES;

    /**
     * The share of the products' variance that the pattern must explain. A frame at an Eb/N0 of 8 dB, where few can be
     * read any more, gives about 0.5. Noise passes about ten times an hour.
     */
    private static final double THRESHOLD = 0.35;

    /** For each bit of the sync word, 1 or -1. */
    private static final double[] SYNC_LEVELS = new double[Pattern.BITS];

    /** The preamble's is zero. */
    private static final double MEAN_LEVEL;

    static {
        double sum = 0;
        for (int bit = Pattern.PREAMBLE_BITS; bit < Pattern.BITS; bit++) {
            SYNC_LEVELS[bit] = 2 * Pattern.ENDS_LOW.bit(bit) - 1;
            sum += SYNC_LEVELS[bit];
        }
        MEAN_LEVEL = sum / Pattern.BITS;
    }

    private record Match(double share, FskLock lock) {}

    /** For a bit that begins at each sample, the sum of its products. */
    private final double[] re;

    private final double[] im;

    /** Makes room for up to a number of starts in one search. */
    PatternSearch(int starts) {
        re = new double[starts + REACH];
        im = new double[starts + REACH];
    }

    /** Returns a rough lock, without a phase, on the first pattern that starts from one sample and before another. */
    @Nullable
    FskLock find(Signal samples, int from, int end) {
        multiply(samples, from, end - from + REACH);
        for (int at = 0; at < end - from; at += STEP) {
            Match best = match(at);
            if (best != null) {
                for (int later = at + 1; later < at + BitFilter.SAMPLES; later++) {
                    Match next = match(later);
                    best = next != null && next.share() > best.share() ? next : best;
                }
                return best.lock().from(-from);
            }
        }
        return null;
    }

    private void multiply(Signal samples, int from, int count) {
        float[] x = samples.re();
        float[] y = samples.im();
        for (int i = 0, at = from; i < count - DELAY; i++, at++) {
            re[i] = (double) x[at + DELAY] * x[at] + (double) y[at + DELAY] * y[at];
            im[i] = (double) y[at + DELAY] * x[at] - (double) x[at + DELAY] * y[at];
        }
        for (int i = 0; i < count - BitFilter.SAMPLES; i++) {
            for (int next = 1; next < PRODUCTS; next++) {
                re[i] += re[i + next];
                im[i] += im[i + next];
            }
        }
    }

    private @Nullable Match match(int start) {
        double sumRe = 0;
        double sumIm = 0;
        double energy = 0;
        double preambleRe = 0;
        double preambleIm = 0;
        double syncRe = 0;
        double syncIm = 0;
        for (int bit = 0, at = start; bit < Pattern.BITS; bit++, at += BitFilter.SAMPLES) {
            sumRe += re[at];
            sumIm += im[at];
            energy += re[at] * re[at] + im[at] * im[at];
            if (bit < Pattern.PREAMBLE_BITS) {
                // With the sign changing at each step, the preamble's last bit counts as a one.
                preambleRe = re[at] - preambleRe;
                preambleIm = im[at] - preambleIm;
            } else {
                syncRe += SYNC_LEVELS[bit] * re[at];
                syncIm += SYNC_LEVELS[bit] * im[at];
            }
        }
        syncRe -= MEAN_LEVEL * sumRe;
        syncIm -= MEAN_LEVEL * sumIm;
        int last = syncRe * preambleRe + syncIm * preambleIm > 0 ? 1 : -1;
        double x = syncRe + last * preambleRe;
        double y = syncIm + last * preambleIm;
        double variance = energy - (sumRe * sumRe + sumIm * sumIm) / Pattern.BITS;
        double share = (x * x + y * y) / (Pattern.BITS * variance);
        if (!(share > THRESHOLD)) {
            return null;
        }
        // Ones less zeros lie a quarter of a cycle ahead of the carrier's own turn.
        double radiansPerBit = Math.atan2(-x, y) / DELAY * BitFilter.SAMPLES;
        return new Match(share, new FskLock(last > 0 ? Pattern.ENDS_HIGH : Pattern.ENDS_LOW, start, 0, radiansPerBit));
    }
}

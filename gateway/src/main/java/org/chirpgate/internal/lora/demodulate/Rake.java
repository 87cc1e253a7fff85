package org.chirpgate.internal.lora.demodulate;

import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.sync.Complex;

/**
 * Adds up a frame's echoes. One that is a chip early or late puts the symbol on the bin beside its own, and fades apart from
 * it, so the three bins are combined like antennas. It starts on the middle one, and learns the others from the symbols.
 */
final class Rake {
    /** The gains remember enough symbols to have this SNR. Three times as many lag behind a sender on a bicycle. */
    private static final double GAIN_SNR = 30;

    /** And at least this many, so that one wrong symbol does not move the frame by a chip. */
    private static final double MIN_MEMORY = 3;

    private final int chips;

    /** The window that was combined last, as it was before, with one more bin at each end. */
    private final Signal raw;

    /** The gains of the bin below, the symbol's own and the one above. Their powers add up to 1. */
    private final Complex[] gains = {Complex.ZERO, Complex.unit(0), Complex.ZERO};

    Rake(int chips) {
        this.chips = chips;
        raw = Signal.zeros(chips + 2);
    }

    /** Replaces each bin of a window by the sum of its three. Until they are aligned, a delay only moves the bins. */
    void combine(Windows windows, int window) {
        float[] outRe = windows.spectra().re();
        float[] outIm = windows.spectra().im();
        int from = windows.index(window, 0);
        wrap(outRe, from, raw.re());
        wrap(outIm, from, raw.im());
        float[] re = raw.re(), im = raw.im();
        float belowRe = (float) gains[0].re(), belowIm = (float) gains[0].im();
        float ownRe = (float) gains[1].re(), ownIm = (float) gains[1].im();
        float aboveRe = (float) gains[2].re(), aboveIm = (float) gains[2].im();
        float peak = 0;
        for (int s = 0; s < chips; s++) {
            float x = belowRe * re[s] + belowIm * im[s] + aboveRe * re[s + 2] + aboveIm * im[s + 2];
            float y = belowRe * im[s] - belowIm * re[s] + aboveRe * im[s + 2] - aboveIm * re[s + 2];
            x += ownRe * re[s + 1] + ownIm * im[s + 1];
            y += ownRe * im[s + 1] - ownIm * re[s + 1];
            outRe[from + s] = x;
            outIm[from + s] = y;
            peak = x * x + y * y > peak ? x * x + y * y : peak;
        }
        windows.setLevels(
                window, Math.max(windows.meanPower(window), peak / (chips - 1)), peak, windows.keptShare(window));
    }

    private void wrap(float[] bins, int from, float[] out) {
        out[0] = bins[from + chips - 1];
        System.arraycopy(bins, from, out, 1, chips);
        out[chips + 1] = bins[from];
    }

    /** Learns from the symbol on a bin of the window that was combined last, given the probability that it is the frame's. */
    void steer(Windows windows, int window, int shift, double trust) {
        Complex peak = Complex.at(windows.spectra(), windows.index(window, shift));
        if (!(trust * peak.power() > 0)) {
            return;
        }
        double rate = trust / Math.max(MIN_MEMORY, GAIN_SNR * windows.noise(window) / peak.power());
        double length = 0;
        for (int i = 0; i < gains.length; i++) {
            Complex seen = Complex.at(raw, shift + i).times(peak.conjugate()).times(1 / peak.power());
            gains[i] = gains[i].plus(seen.minus(gains[i]).times(rate));
            length += gains[i].power();
        }
        for (int i = 0; i < gains.length; i++) {
            gains[i] = gains[i].times(1 / Math.sqrt(length));
        }
    }
}

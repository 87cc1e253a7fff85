package org.chirpgate.internal.lora.sync;

import org.chirpgate.internal.kernels.Windows;

/**
 * What one window shows of a symbol whose shift is known.
 *
 * @param position of the symbol's start, in the sender's chips from the first downchirp
 * @param time of the window's middle, in chips
 * @param carrier that the window removed, in bins
 * @param peak the symbol's bin, with the carrier's phase even for a downchirp
 * @param near from the bins beside the peak: the carrier's error, plus the timing's error turned by shift / N cycles
 * @param far the same from the next two bins, with twice that turn
 * @param beside the magnitude of the stronger of the bins beside the peak, negated if that is the lower one
 * @param noise mean power of the other bins
 * @param keptShare of the window, once any burst was taken out
 */
public record Observation(
        double position,
        double time,
        double carrier,
        int shift,
        boolean down,
        Complex peak,
        Complex near,
        Complex far,
        double beside,
        double noise,
        double keptShare) {

    /** The bins on each side of the peak that are read. */
    static final int REACH = 2;

    /** Reads a window that has been correlated. */
    public static Observation of(Windows windows, int window, double position, int shift) {
        int chips = 1 << windows.sf();
        Complex peak = Complex.at(windows, window, shift);
        float above = windows.power(window, shift + 1);
        float below = windows.power(window, shift - 1);
        return new Observation(
                position,
                windows.start(window) + chips / 2.0,
                windows.carrier(window) * chips,
                shift,
                windows.down(window),
                windows.down(window) ? peak.conjugate() : peak,
                imbalance(windows, window, shift, 1, peak),
                imbalance(windows, window, shift, REACH, peak),
                above > below ? Math.sqrt(above) : -Math.sqrt(below),
                Math.max(0, (double) windows.meanPower(window) * chips - peak.power()) / (chips - 1),
                windows.keptShare(window));
    }

    /** Equation (20) for small offsets, in which it is linear and so tells the carrier's error from the timing's. */
    private static Complex imbalance(Windows windows, int window, int shift, int distance, Complex peak) {
        if (peak.power() == 0) {
            return Complex.ZERO;
        }
        Complex above = Complex.at(windows, window, shift + distance);
        Complex below = Complex.at(windows, window, shift - distance);
        Complex linear = below.conjugate()
                .times(peak)
                .minus(above.times(peak.conjugate()))
                .times(distance / (2 * peak.power()));
        // An offset d gives d / (1 - d^2) beside the peak, which grows without bound as the peak leaves its bin.
        return linear.times(2 / (1 + Math.sqrt(1 + 4 * linear.power())));
    }
}

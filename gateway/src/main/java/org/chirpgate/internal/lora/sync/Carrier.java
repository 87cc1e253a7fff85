package org.chirpgate.internal.lora.sync;

import java.util.Arrays;

/**
 * The carrier during the {@link Upchirps}, but for whole bins.
 *
 * @param cfo the fractional offset in the middle of the windows, in bins
 * @param drift bins a symbol
 * @param strength the power of the peaks added in phase, over that of their noise
 */
record Carrier(double cfo, double drift, double strength) {
    /** The limit that the docs state. Real chips have been seen to drift by 310 Hz/s. */
    private static final double MAX_DRIFT_HZ_PER_SECOND = 400;

    /** In bins a symbol: those 400 Hz/s at SF12 and 125 kHz. Beyond it the peak leaves the bins that are kept. */
    private static final double MAX_DRIFT = 0.43;

    /** Half of this bends the phase by 0.05 cycles at the ends of the windows, which loses under 0.1 dB. */
    private static final double DRIFT_STEP = 0.016;

    /** The strength that the first step of drift must gain, or noise would choose it. Further steps cost less and less. */
    private static final double DRIFT_COST = 4;

    /** The paper's estimate is refined in steps of this many bins, half of which loses 0.1 dB. */
    private static final double CFO_STEP = 0.02;

    /** Steps each way: two deviations of the paper's estimate for the weakest frames that can be read. */
    private static final int CFO_STEPS = 3;

    private static final Complex[] CFO_TURNS = new Complex[2 * CFO_STEPS + 1];

    static {
        Arrays.setAll(CFO_TURNS, c -> Complex.unit((CFO_STEPS - c) * CFO_STEP));
    }

    /** Returns the carrier with which the peaks on a line add up best. For each drift it is near the paper's estimate. */
    static Carrier fit(Upchirps upchirps, PeakLine line) {
        Complex[] advances = upchirps.phaseAdvances(line);
        Complex[] peaks = upchirps.peaks(line);
        Complex[] straight = new Complex[peaks.length];
        int drifts = (int) Math.round(maxDrift(upchirps) / DRIFT_STEP);
        Carrier best = new Carrier(0, 0, Double.NEGATIVE_INFINITY);
        for (int d = -drifts; d <= drifts; d++) {
            double estimate = fractionalCfo(advances, d * DRIFT_STEP);
            for (int i = 0; i < peaks.length; i++) {
                straight[i] = peaks[i].times(correction(i, estimate, d * DRIFT_STEP));
            }
            double cost = DRIFT_COST * Math.sqrt(Math.abs(d));
            for (int c = 0; c < CFO_TURNS.length; c++) {
                double strength = sumPower(straight, upchirps, CFO_TURNS[c]) / upchirps.summedNoise() - cost;
                if (strength > best.strength) {
                    best = new Carrier(estimate + (c - CFO_STEPS) * CFO_STEP, d * DRIFT_STEP, strength);
                }
            }
        }
        return best;
    }

    /** Lines 6 to 8. A drift turns each advance further than the last, and would make their sum cancel. */
    static double fractionalCfo(Complex[] advances, double drift) {
        Complex sum = Complex.ZERO;
        for (int i = 0; i < advances.length; i++) {
            sum = sum.plus(advances[i].times(Complex.unit(-drift * (Upchirps.middle(i) + 0.5))));
        }
        return Estimators.fractionalCfo(sum);
    }

    /** Returns the drift's limit in bins a symbol. */
    static double maxDrift(Upchirps upchirps) {
        double seconds = upchirps.symbolSeconds();
        return Math.min(MAX_DRIFT, MAX_DRIFT_HZ_PER_SECOND * seconds * seconds);
    }

    /** Returns, for each window, the factor that takes this carrier's phase away. */
    Complex[] corrections() {
        Complex[] turns = new Complex[Upchirps.COUNT];
        Arrays.setAll(turns, window -> correction(window, cfo, drift));
        return turns;
    }

    private static Complex correction(int window, double cfo, double drift) {
        double symbols = Upchirps.middle(window);
        return Complex.unit(-symbols * (cfo + drift * symbols / 2));
    }

    /** Returns the power of the peaks in use, added with a further turn from each to the next. */
    private static double sumPower(Complex[] peaks, Upchirps upchirps, Complex turn) {
        double re = 0;
        double im = 0;
        for (int i = upchirps.end() - 1; i >= upchirps.first(); i--) {
            double next = re * turn.re() - im * turn.im() + peaks[i].re();
            im = re * turn.im() + im * turn.re() + peaks[i].im();
            re = next;
        }
        return re * re + im * im;
    }
}

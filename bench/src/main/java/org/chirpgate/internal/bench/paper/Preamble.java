package org.chirpgate.internal.bench.paper;

import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.lora.sync.Complex;
import org.chirpgate.internal.lora.sync.Estimators;

/** The steps that the paper's algorithms share, and the estimator that the gateway does not use. */
final class Preamble {
    /** The paper's receiver takes this many samples a chip, and realigns by picking among them. */
    private static final int OVERSAMPLING = 10;

    private Preamble() {}

    /** Returns the nearest time shift that the receiver can make. */
    static double realignable(double chips) {
        return Math.rint(chips * OVERSAMPLING) / OVERSAMPLING;
    }

    /** Returns the fractional CFO from the first upchirps, each read around the peak of the later one of a pair. */
    static double fractionalCfo(NoisyFrame air, int upchirps) {
        Complex sum = Complex.ZERO;
        Signal previous = null;
        for (int window = 0; window < upchirps; window++) {
            int peak = air.demodulate(window, 0, 0, false);
            Signal current = air.spectrum();
            if (previous != null) {
                sum = sum.plus(Estimators.phaseAdvance(previous, peak, current, peak));
            }
            previous = current;
        }
        return Estimators.fractionalCfo(sum);
    }

    /** Returns the paper's own estimate of the fractional STO, given an estimate of the integer STO. */
    static double fractionalSto(Signal spectrum, int peak, int integerSto) {
        int chips = spectrum.length();
        return Estimators.fractionalSto(
                bin(spectrum, peak - 1), bin(spectrum, peak), bin(spectrum, peak + 1), chips - integerSto, chips);
    }

    /**
     * Returns the fractional offset from the magnitudes of a peak and its neighbours, as Bernier et al. estimate it. The
     * paper's T(x) is {@code 2 x |x| / (1 - x^2)} to within 1/N^2, which has this inverse.
     */
    static double fractionFromMagnitudes(double below, double peak, double above) {
        double ratio = (above - below) / peak;
        return Math.copySign(Math.sqrt(Math.abs(ratio) / (2 + Math.abs(ratio))), ratio);
    }

    /** Returns that estimate for the window that was demodulated last. */
    static double fractionFromMagnitudes(NoisyFrame air, int peak) {
        return fractionFromMagnitudes(
                Math.sqrt(air.bin(peak - 1).power()),
                Math.sqrt(air.bin(peak).power()),
                Math.sqrt(air.bin(peak + 1).power()));
    }

    private static Complex bin(Signal spectrum, int index) {
        return Complex.at(spectrum, index & (spectrum.length() - 1));
    }
}

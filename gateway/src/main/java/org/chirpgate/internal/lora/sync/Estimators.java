package org.chirpgate.internal.lora.sync;

import org.chirpgate.internal.kernels.Signal;

/**
 * The paper's estimators. Offsets are in bins, which for time are chips. As in the paper, a positive STO means that the
 * window starts after the symbol does, and both offsets move an upchirp's peak up.
 */
public final class Estimators {
    /** The fractional CFO uses this many bins on each side of the peak. */
    public static final int CFO_REACH = 2;

    private Estimators() {}

    /** Returns the sum over the bins around the peak of two successive upchirps: the z of Algorithm 1, line 5. */
    public static Complex phaseAdvance(Signal previous, int previousPeak, Signal current, int currentPeak) {
        double re = 0;
        double im = 0;
        for (int p = -CFO_REACH; p <= CFO_REACH; p++) {
            Complex before = Complex.at(previous, Math.floorMod(previousPeak + p, previous.length()));
            Complex product = Complex.at(current, Math.floorMod(currentPeak + p, current.length()))
                    .times(before.conjugate());
            re += product.re();
            im += product.im();
        }
        return new Complex(re, im);
    }

    /** Equation (14): the fractional CFO, from the sum of one or more {@link #phaseAdvance}s. */
    public static double fractionalCfo(Complex advance) {
        return advance.cycles();
    }

    /** Equation (17): the integer CFO, from -N/4 to N/4. It is a half where noise made the sum of the peaks odd. */
    public static double integerCfo(int upPeak, int downPeak, int chips) {
        int sum = Math.floorMod(upPeak + downPeak, chips);
        return (sum < chips / 2 ? sum : sum - chips) / 2.0;
    }

    /** Equation (18): the integer STO, from 0 to N - 1. */
    public static int integerSto(int upPeak, int integerCfo, int chips) {
        return Math.floorMod(upPeak - integerCfo, chips);
    }

    /**
     * Equation (20): the fractional STO, from an upchirp's peak and its neighbours once the fractional CFO is gone.
     *
     * <p>The paper prints the two turns with the opposite signs. Its own model turns bin k by -kM/N cycles, and undoing
     * that takes the signs used here.
     *
     * @param boundary M, the sample of the window at which the next upchirp begins
     */
    public static double fractionalSto(Complex below, Complex peak, Complex above, int boundary, int chips) {
        Complex turn = Complex.unit((double) boundary / chips);
        Complex high = above.times(turn);
        Complex low = below.times(turn.conjugate());
        Complex divisor = peak.times(2).minus(high).minus(low);
        return divisor.power() == 0
                ? 0
                : -high.minus(low).times(divisor.conjugate()).re() / divisor.power();
    }
}

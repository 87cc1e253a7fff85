package org.chirpgate.internal.fsk.demodulate;

import org.chirpgate.internal.kernels.Signal;

/** A unit phasor that turns in equal steps. */
final class Oscillator {
    private final double stepRe;
    private final double stepIm;
    private double re;
    private double im;

    Oscillator(double radians, double radiansPerStep) {
        re = Math.cos(radians);
        im = Math.sin(radians);
        stepRe = Math.cos(radiansPerStep);
        stepIm = Math.sin(radiansPerStep);
    }

    void step() {
        double turned = re * stepRe - im * stepIm;
        im = re * stepIm + im * stepRe;
        re = turned;
    }

    double re() {
        return re;
    }

    double im() {
        return im;
    }

    /** Returns the real part of a value that is turned back by its phase. */
    double mixRe(Signal values, int index) {
        return values.re()[index] * re + values.im()[index] * im;
    }

    /** Returns the imaginary part. */
    double mixIm(Signal values, int index) {
        return values.im()[index] * re - values.re()[index] * im;
    }
}

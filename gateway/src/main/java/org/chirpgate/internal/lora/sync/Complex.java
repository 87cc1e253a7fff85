package org.chirpgate.internal.lora.sync;

import org.chirpgate.internal.kernels.Cycles;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Windows;

/** One complex number. Angles are in cycles. */
public record Complex(double re, double im) {
    public static final Complex ZERO = new Complex(0, 0);

    /** Returns the unit number of an angle. */
    public static Complex unit(double cycles) {
        return new Complex(Cycles.cos(cycles), Cycles.sin(cycles));
    }

    /** Returns one value of a signal. */
    public static Complex at(Signal signal, int index) {
        return new Complex(signal.re()[index], signal.im()[index]);
    }

    /** Returns a wanted bin of a window, taken cyclically. */
    public static Complex at(Windows windows, int window, int bin) {
        Signal align = windows.align();
        return at(windows.spectra(), windows.index(window, bin)).times(at(align, bin & (align.length() - 1)));
    }

    public Complex plus(Complex other) {
        return new Complex(re + other.re, im + other.im);
    }

    public Complex minus(Complex other) {
        return new Complex(re - other.re, im - other.im);
    }

    public Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    public Complex times(double factor) {
        return new Complex(re * factor, im * factor);
    }

    public Complex conjugate() {
        return new Complex(re, -im);
    }

    public double power() {
        return re * re + im * im;
    }

    public double abs() {
        return Math.sqrt(power());
    }

    /** Returns the angle, from -0.5 to 0.5. */
    public double cycles() {
        return Math.atan2(im, re) / (2 * Math.PI);
    }
}

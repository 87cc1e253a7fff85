package org.chirpgate.internal.kernels.cpu;

/**
 * The kernel that interpolates between the bins of a padded FFT. Its shape is that of Beatty, Nishimura and Pauly, "Rapid
 * gridding reconstruction with a minimal oversampling ratio" (2005).
 */
final class KaiserBessel {
    /** The error falls as {@code exp(-decay)}. This keeps it 100 dB below the signal. */
    private static final double DECAY = 14;

    private final int taps;
    private final double beta;
    private final double area;

    /** Makes the narrowest kernel for samples that fill this share of the FFT. */
    KaiserBessel(double share) {
        taps = (int) Math.ceil(DECAY / (Math.PI * Math.sqrt(1 - share)));
        double reach = taps * (1 - share / 2);
        beta = Math.PI * Math.sqrt(reach * reach - 0.8);
        area = transform(0);
    }

    /** Returns its width in bins. */
    int taps() {
        return taps;
    }

    /** Returns the weight of a bin at this distance. The weights' integral is 1. */
    double weight(double bins) {
        double edge = 2 * bins / taps;
        if (Math.abs(edge) > 1) {
            return 0;
        }
        // The power series of the Bessel function I0.
        double quarterSquare = beta * beta * (1 - edge * edge) / 4;
        double sum = 0;
        double term = 1;
        for (int i = 1; term > 1e-12 * sum; i++) {
            sum += term;
            term *= quarterSquare / (i * i);
        }
        return sum / area;
    }

    /** Returns what interpolating multiplies a sample by, for its distance from the FFT's middle as a share of the size. */
    double droop(double share) {
        return transform(share) / area;
    }

    private double transform(double share) {
        double root = Math.sqrt(beta * beta - Math.pow(Math.PI * taps * share, 2));
        return taps * Math.sinh(root) / root;
    }
}

package org.chirpgate.internal.simulate;

import java.util.SplittableRandom;

/**
 * Clarke's model of flat fading: equal rays from random directions, each shifted by the Doppler spread times the cosine
 * of its angle. The sum is scaled to a mean power of 1 over one frame.
 */
final class RayleighFading {
    /** With this many, the share of time spent 10 or 20 dB down is within 2 % of Rayleigh's. */
    private static final int RAYS = 32;

    /** A ray turns 0.1 rad from one knot to the next, so a straight line between them errs by only -58 dB. */
    private static final int KNOTS_PER_CYCLE = 64;

    private final double[] shiftsHz = new double[RAYS];
    private final double[] startCycles = new double[RAYS];
    private final double knotsPerSecond;
    private final double scale;

    /** The gain at {@link #knot} and at the next one, as I, Q, I, Q. */
    private final double[] ends = new double[4];

    private long knot = Long.MIN_VALUE;
    private double re;
    private double im;

    RayleighFading(double dopplerHz, double frameSeconds, SplittableRandom random) {
        for (int ray = 0; ray < RAYS; ray++) {
            // One ray in each sector of the half circle, so that every frame has the whole spread.
            shiftsHz[ray] = dopplerHz * Math.cos(Math.PI * (ray + random.nextDouble()) / RAYS);
            startCycles[ray] = random.nextDouble();
        }
        knotsPerSecond = KNOTS_PER_CYCLE * dopplerHz;
        scale = 1 / Math.sqrt(meanPower(frameSeconds));
    }

    /** Sets {@link #re} and {@link #im} to the gain at a time since the frame's start. */
    void moveTo(double seconds) {
        double place = seconds * knotsPerSecond;
        long before = (long) place;
        if (before != knot) {
            knot = before;
            sumRays(0);
            sumRays(1);
        }
        re = ends[0] + (place - before) * (ends[2] - ends[0]);
        im = ends[1] + (place - before) * (ends[3] - ends[1]);
    }

    double re() {
        return re;
    }

    double im() {
        return im;
    }

    private void sumRays(int end) {
        double sumRe = 0;
        double sumIm = 0;
        for (int ray = 0; ray < RAYS; ray++) {
            double angle = 2 * Math.PI * (startCycles[ray] + shiftsHz[ray] / knotsPerSecond * (knot + end));
            sumRe += Math.cos(angle);
            sumIm += Math.sin(angle);
        }
        ends[2 * end] = scale * sumRe;
        ends[2 * end + 1] = scale * sumIm;
    }

    /** Each pair of rays adds the mean of its beat, which is a sinc times the beat at the frame's middle. */
    private double meanPower(double seconds) {
        double power = 0;
        for (int a = 0; a < RAYS; a++) {
            for (int b = 0; b < RAYS; b++) {
                double half = Math.PI * (shiftsHz[a] - shiftsHz[b]) * seconds;
                power += Math.cos(2 * Math.PI * (startCycles[a] - startCycles[b]) + half)
                        * (half == 0 ? 1 : Math.sin(half) / half);
            }
        }
        return power;
    }
}

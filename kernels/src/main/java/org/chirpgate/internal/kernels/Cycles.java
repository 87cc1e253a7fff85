package org.chirpgate.internal.kernels;

/** Sine and cosine of an angle in cycles, good to 1e-11, which is plenty for floats. */
public final class Cycles {
    private static final int STEPS = 256;
    private static final double RADIANS_PER_STEP = 2 * Math.PI / STEPS;

    /** One cycle and a quarter. */
    private static final double[] SINES = new double[STEPS + STEPS / 4];

    static {
        for (int i = 0; i < SINES.length; i++) {
            SINES[i] = Math.sin(i * RADIANS_PER_STEP);
        }
    }

    private Cycles() {}

    public static double cos(double cycles) {
        return sin(cycles - Math.rint(cycles) + 0.25);
    }

    /** Goes on from the nearest step with a few terms of the series. */
    public static double sin(double cycles) {
        double steps = STEPS * (cycles - Math.rint(cycles));
        double nearest = Math.rint(steps);
        double x = (steps - nearest) * RADIANS_PER_STEP;
        double square = x * x;
        int index = (int) nearest & (STEPS - 1);
        return SINES[index] * (1 - square * (0.5 - square * (1.0 / 24)))
                + SINES[index + STEPS / 4] * x * (1 - square * (1.0 / 6));
    }
}

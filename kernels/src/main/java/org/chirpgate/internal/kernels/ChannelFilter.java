package org.chirpgate.internal.kernels;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A channel's real gains for the {@code 2C} bins around its centre, lowest frequency first: index {@code C} is the
 * centre and {@code C} bins are one bandwidth.
 *
 * @param wide for the ring: flat far enough for a carrier a fifth of the bandwidth off. It is zero in the outer sixteenth
 *     at each end, so that a block has as many bins as samples
 * @param narrow for the search: a root raised cosine, so that noise is white at one sample a chip
 */
public record ChannelFilter(float[] wide, float[] narrow) {
    /** Edges in bandwidths from the centre. */
    private static final double WIDE_PASS = 0.7;

    private static final double WIDE_STOP = 1 - 2.0 / BankPlan.GUARD_DIVISOR;
    private static final double NARROW_PASS = 0.38;

    /** A notch is the transform of a window this long, as a share of a block, so that it fits in the guards. */
    private static final double NOTCH_WINDOW = 0.09;

    private static final Map<Integer, ChannelFilter> PLAIN = new ConcurrentHashMap<>();

    /** Returns the one filter without notches for a channel of {@code blockChips}. */
    public static ChannelFilter plain(int blockChips) {
        return PLAIN.computeIfAbsent(blockChips, ChannelFilter::design);
    }

    private static ChannelFilter design(int blockChips) {
        float[] wide = new float[2 * blockChips];
        float[] narrow = new float[2 * blockChips];
        for (int i = 0; i < wide.length; i++) {
            double distance = Math.abs(i - blockChips) / (double) blockChips;
            wide[i] = (float) (1 - smoothStep((distance - WIDE_PASS) / (WIDE_STOP - WIDE_PASS)));
            narrow[i] =
                    (float) Math.sin(Math.PI / 2 * (1 - smoothStep((distance - NARROW_PASS) / (1 - 2 * NARROW_PASS))));
        }
        return new ChannelFilter(wide, narrow);
    }

    /** Returns a copy that removes a steady carrier at a position among the bins, which need not be whole. */
    public ChannelFilter withNotch(double index) {
        ChannelFilter out = new ChannelFilter(wide.clone(), narrow.clone());
        for (int i = 0; i < wide.length; i++) {
            double x = Math.PI * NOTCH_WINDOW * (i - index);
            float gain = x == 0 ? 0 : (float) (1 - Math.sin(x) / x);
            out.wide[i] *= gain;
            out.narrow[i] *= gain;
        }
        return out;
    }

    /** Rises from 0 to 1 with two continuous derivatives, which keeps the impulse response short. */
    private static double smoothStep(double x) {
        double u = Math.clamp(x, 0, 1);
        return u - Math.sin(2 * Math.PI * u) / (2 * Math.PI);
    }
}

package org.chirpgate.internal.radio.tx;

import org.chirpgate.internal.radio.SampleHistory;

/** The power that the receiving radio has in a band, a few microseconds apart. A full-scale carrier gives 1. */
final class BandPower {
    /** Times an edge to a hundredth of what a device allows, and keeps the cost at a few taps a sample. */
    private static final double STEP_SECONDS = 4e-6;

    /** A Hann window this many times the band's reciprocal is 40 dB down at 0.8 widths from the middle. */
    private static final double FILTER_WIDTHS = 6;

    private final SampleHistory history;
    private final RadioTime time;
    private final int stride;
    private final int reach;
    private final float[] taps;
    private float[] iq = new float[0];

    BandPower(SampleHistory history, RadioTime time, double middleHz, double widthHz) {
        this.history = history;
        this.time = time;
        double rateHz = time.tuning().rateHz();
        stride = (int) Math.max(1, Math.round(STEP_SECONDS * rateHz));
        reach = (int) Math.ceil(FILTER_WIDTHS / 2 * rateHz / widthHz);
        taps = taps(
                reach, Math.min(1, widthHz / rateHz), (middleHz - time.tuning().centerHz()) / rateHz);
    }

    /** Returns a low-pass filter turned to the band's middle. Only power matters, so nothing is mixed down. */
    private static float[] taps(int reach, double width, double middle) {
        float[] taps = new float[2 * (2 * reach + 1)];
        double sum = 0;
        for (int i = -reach; i <= reach; i++) {
            double x = Math.PI * i;
            double weight = (1 + Math.cos(x / (reach + 1))) * (i == 0 ? width : Math.sin(width * x) / x);
            sum += weight;
            taps[2 * (i + reach)] = (float) (weight * Math.cos(2 * middle * x));
            taps[2 * (i + reach) + 1] = (float) (-weight * Math.sin(2 * middle * x));
        }
        for (int i = 0; i < taps.length; i++) {
            taps[i] /= (float) sum;
        }
        return taps;
    }

    /** Returns the time between two steps. Step k is at k times this, in radio time. */
    double stepSeconds() {
        return stride / time.tuning().rateHz();
    }

    /** Returns the first step that needs more samples than have arrived. */
    long endStep(long arrived) {
        return Math.floorDiv(arrived - reach - 1, stride) + 1;
    }

    /** Writes the powers of some steps, and returns whether their samples were there. */
    boolean measure(long firstStep, int steps, float[] powers) {
        int samples = (steps - 1) * stride + 2 * reach + 1;
        if (iq.length < 2 * samples) {
            iq = new float[2 * samples];
        }
        if (!history.read(time.epoch(), firstStep * stride - reach, iq, samples)) {
            return false;
        }
        for (int step = 0; step < steps; step++) {
            int from = 2 * step * stride;
            float re = 0;
            float im = 0;
            for (int i = 0; i < taps.length; i += 2) {
                re += taps[i] * iq[from + i] - taps[i + 1] * iq[from + i + 1];
                im += taps[i] * iq[from + i + 1] + taps[i + 1] * iq[from + i];
            }
            float power = re * re + im * im;
            powers[step] = Float.isFinite(power) ? power : 0;
        }
        return true;
    }
}

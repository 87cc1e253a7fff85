package org.chirpgate.internal.radio.tx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.chirpgate.internal.transmit.TxSignal;

/** Upchirps of 1 ms between two straight ramps. */
public record Chirps(double frequencyHz, double seconds) implements TxSignal {
    private static final double RAMP_SECONDS = 40e-6;

    @Override
    public double bandwidthHz() {
        return 125e3;
    }

    @Override
    public void render(double rateHz, double centerHz, double fromSeconds, float[] iq, int samples) {
        for (int k = 0; k < samples; k++) {
            double t = fromSeconds + k / rateHz;
            double level = 0.8 * Math.clamp(Math.min(t, seconds - t) / RAMP_SECONDS, 0, 1);
            double share = t * 1e3 - Math.floor(t * 1e3);
            double radians = 2 * Math.PI * (62.5 * share * (share - 1) + (frequencyHz - centerHz) * t);
            iq[2 * k] = (float) (level * Math.cos(radians));
            iq[2 * k + 1] = (float) (level * Math.sin(radians));
        }
    }

    /** Returns the whole signal, with its start at a sample among so many. */
    public float[] samples(double rateHz, double centerHz, double startSample, int count) {
        float[] iq = new float[2 * count];
        render(rateHz, centerHz, -startSample / rateHz, iq, count);
        return iq;
    }

    /** Names the first value that differs. AssertJ's own report on two long arrays takes minutes to work out. */
    public static void assertSame(float[] got, float[] wanted) {
        assertThat(got.length).isEqualTo(wanted.length);
        for (int i = 0; i < got.length; i++) {
            assertThat(got[i]).as("value %d", i).isCloseTo(wanted[i], within(1e-4f));
        }
    }
}

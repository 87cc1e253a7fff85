package org.chirpgate.internal.simulate;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Collects a frame's time, level and flaws, which mean the same for every modulation.
 *
 * @param <B> the builder of one modulation
 */
public abstract class FrameBuilder<B extends FrameBuilder<B>> {
    double startSeconds;
    double snrDb = 10;
    double ppm;
    double cfoHz;
    double driftHzPerSecond;
    boolean crc = true;
    private double dopplerHz;
    private double linewidthHz;
    private @Nullable DoubleUnaryOperator gain;
    private @Nullable DoubleUnaryOperator phase;

    FrameBuilder() {}

    abstract B self();

    public abstract SimulatedFrame build();

    public B startSeconds(double value) {
        startSeconds = value;
        return self();
    }

    public B snrDb(double value) {
        snrDb = value;
        return self();
    }

    public B ppm(double value) {
        ppm = value;
        return self();
    }

    public B cfoHz(double value) {
        cfoHz = value;
        return self();
    }

    public B driftHzPerSecond(double value) {
        driftHzPerSecond = value;
        return self();
    }

    public B crc(boolean value) {
        crc = value;
        return self();
    }

    /**
     * Adds flat Rayleigh fading with a mean power of 1 over the frame. The seed of the {@link Air} picks the fades.
     *
     * @param spreadHz the largest Doppler shift, which is the sender's speed over the wavelength
     */
    public B fading(double spreadHz) {
        dopplerHz = spreadHz;
        return self();
    }

    /** Adds the phase noise of an oscillator whose line is this wide at half its power. */
    public B linewidthHz(double value) {
        linewidthHz = value;
        return self();
    }

    /** Multiplies the amplitude by a function of the seconds since the frame's start. */
    public B gain(DoubleUnaryOperator factor) {
        gain = factor;
        return self();
    }

    /** Adds to the phase a function of the seconds since the frame's start. */
    public B phase(DoubleUnaryOperator cycles) {
        phase = cycles;
        return self();
    }

    Variation variation() {
        return new Variation(dopplerHz, linewidthHz, gain, phase);
    }
}

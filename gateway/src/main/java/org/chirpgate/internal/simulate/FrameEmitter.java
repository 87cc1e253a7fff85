package org.chirpgate.internal.simulate;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A frame's waveform, times its {@link Variation}. */
final class FrameEmitter implements Emitter {
    private final SimulatedFrame frame;

    /** The phase in cycles, for the seconds since the start. */
    private final DoubleUnaryOperator waveform;

    private final double rateHz;
    private final double amplitude;
    private final SplittableRandom random;
    private final @Nullable RayleighFading fading;

    /** The deviation of the phase noise's step from one sample to the next. */
    private final double stepCycles;

    private double carrierCycles;

    /**
     * Prepares a frame.
     *
     * @param startCycles the carrier's random phase, which also seeds the fading and the phase noise: so they take no
     *     random numbers from the rest of the air
     */
    FrameEmitter(SimulatedFrame frame, double rateHz, double centerHz, double amplitude, double startCycles) {
        this.frame = frame;
        this.rateHz = rateHz;
        this.amplitude = amplitude;
        waveform = frame instanceof FskTransmission fsk
                ? seconds -> fsk.phase(centerHz, seconds)
                : new Waveform((Transmission) frame, centerHz)::phase;
        carrierCycles = startCycles;
        random = new SplittableRandom(Double.doubleToLongBits(startCycles));
        Variation variation = frame.variation();
        fading = variation.dopplerHz() == 0
                ? null
                : new RayleighFading(variation.dopplerHz(), frame.endSeconds() - frame.startSeconds(), random);
        // A Lorentzian line of this full width is a random walk whose variance grows by 2 pi width rad^2 a second.
        stepCycles = Math.sqrt(variation.linewidthHz() / (2 * Math.PI * rateHz));
    }

    @Override
    public double startSeconds() {
        return frame.startSeconds();
    }

    @Override
    public double endSeconds() {
        return frame.endSeconds();
    }

    @Override
    public void add(long first, long end, float[] iq, int at) {
        DoubleUnaryOperator gain = frame.variation().gain();
        DoubleUnaryOperator phase = frame.variation().phase();
        for (long n = first; n < end; n++) {
            double seconds = n / rateHz - frame.startSeconds();
            if (stepCycles > 0) {
                carrierCycles += stepCycles * random.nextGaussian();
            }
            double cycles = carrierCycles
                    + waveform.applyAsDouble(seconds)
                    + (phase == null ? 0 : phase.applyAsDouble(seconds));
            double re = gain == null ? amplitude : amplitude * gain.applyAsDouble(seconds);
            double im = 0;
            if (fading != null) {
                fading.moveTo(seconds);
                im = re * fading.im();
                re *= fading.re();
            }
            Phasor.add((float) re, (float) im, cycles, iq, at + 2 * (int) (n - first));
        }
    }
}

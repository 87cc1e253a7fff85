package org.chirpgate.internal.lora.sync;

/**
 * The log-likelihood ratio that a bin holds a frame's symbol rather than noise, given the amplitude and what is known of
 * the phase. It passes smoothly from coherent to non-coherent detection as the phase grows uncertain.
 */
public final class Likelihood {
    /** Real signals are not trusted to follow the model more closely than this share of their power. */
    private static final double MODEL_ERROR = 0.004;

    /** Past this power over the noise, a bin that is not the symbol is more likely another frame's than noise. */
    private static final double INTERFERENCE_POWER = 25;

    /** The cost of supposing that the predicted phase is simply wrong. */
    private static final double PHASE_SLIP_COST = 5;

    private final double amplitude;
    private final double noise;
    private final double gain;
    private final double energy;
    private final Complex prior;
    private final double priorWeight;
    private final double interferencePower;

    /**
     * Prepares for the bins of one window.
     *
     * @param phase the expected phase in cycles
     * @param phaseVariance its variance in cycles squared; infinite for non-coherent detection
     * @param steady whether the amplitude is known well enough to count an excess against a bin
     */
    public Likelihood(double amplitude, double binNoise, double phase, double phaseVariance, boolean steady) {
        this.amplitude = amplitude;
        noise = effectiveNoise(amplitude, binNoise);
        gain = 2 * amplitude / noise;
        energy = amplitude * amplitude / noise;
        double concentration = 1 / (4 * Math.PI * Math.PI * phaseVariance);
        prior = concentration == 0 ? Complex.ZERO : Complex.unit(phase).times(concentration);
        priorWeight = logBessel(concentration);
        interferencePower = steady ? INTERFERENCE_POWER : Double.POSITIVE_INFINITY;
    }

    /** Returns the noise power of a bin with the model's own error added. */
    static double effectiveNoise(double amplitude, double binNoise) {
        return binNoise + MODEL_ERROR * amplitude * amplitude;
    }

    public double amplitude() {
        return amplitude;
    }

    /** Returns the noise power of a bin, the model's own error included. */
    public double noise() {
        return noise;
    }

    /** Returns the ratio for a bin's value. */
    public double of(double re, double im) {
        double power = re * re + im * im;
        double match = logBessel(gain * Math.sqrt(power));
        if (priorWeight != 0) {
            double x = gain * re + prior.re();
            double y = gain * im + prior.im();
            match = Math.max(logBessel(Math.sqrt(x * x + y * y)) - priorWeight, match - PHASE_SLIP_COST);
        }
        return match - energy - Math.max(0, power / noise - interferencePower);
    }

    /** Returns the ratio for a bin's value. */
    public double of(Complex value) {
        return of(value.re(), value.im());
    }

    /** Returns the logarithm of the Bessel function I0, within a quarter. */
    private static double logBessel(double x) {
        return x - 0.5 * Math.log(1 + 2 * Math.PI * x);
    }
}

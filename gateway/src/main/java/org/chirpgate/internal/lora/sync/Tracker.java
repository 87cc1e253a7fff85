package org.chirpgate.internal.lora.sync;

import org.chirpgate.internal.kernels.Windows;

/**
 * A Kalman filter that follows a frame's carrier (phase, offset, drift) and its symbol clock (timing, slip), and a
 * running mean of its amplitude. It can move backwards as well as forwards.
 *
 * <p>A position counts the sender's chips from the first downchirp; a time counts the channel's chips. Phase is in
 * cycles, frequency in bins and rates are per symbol.
 */
public final class Tracker {
    private static final int PHASE = 0;
    private static final int CFO = 1;
    private static final int DRIFT = 2;
    private static final int TIMING = 3;
    private static final int SLIP = 4;
    private static final int STATES = 5;

    private static final double INITIAL_PHASE = 0.08;
    private static final double INITIAL_CFO = 0.03;
    private static final double INITIAL_DRIFT_HZ_PER_SECOND = 300;
    private static final double MAX_INITIAL_DRIFT = 0.02;
    private static final double INITIAL_TIMING = 0.25;
    private static final double INITIAL_CLOCK_ERROR = 20e-6;

    /** Random walks, each over one second: of the phase in cycles, the drift in Hz/s, and the clock's rate. */
    private static final double PHASE_WALK = 0.03;

    private static final double DRIFT_WALK = 15;
    private static final double CLOCK_WALK = 0.3e-6;

    /** At the narrowest bandwidths a symbol is so long that the walk in Hz would swamp the filter. */
    private static final double MAX_DRIFT_STEP = 0.005;

    /** An error of more than this many variances is put down to another frame, and counts for less. */
    private static final double OUTLIER = 7;

    private static final int AMPLITUDE_SYMBOLS = 24;

    private final int chips;
    private final double symbolSeconds;

    /** At {@link #time} for the carrier and at {@link #position} for the clock, whose timing is a time. */
    private final double[] state;

    private final double[] covariance;
    private final double[] leverage = new double[STATES];
    private double position;
    private double time;
    private double amplitude;
    private int amplitudeSymbols = 4;
    private boolean lastPhaseWasOutlier;

    /** Starts at a position and its time, with phase 0 and amplitude 0 until {@link #anchor} sets them. */
    Tracker(int sf, double bandwidthHz, double position, double time, double slip, double cfo, double drift) {
        chips = 1 << sf;
        symbolSeconds = chips / bandwidthHz;
        this.position = position;
        this.time = time;
        state = new double[] {0, cfo, drift, time, slip};
        covariance = new double[STATES * STATES];
        addVariance(PHASE, INITIAL_PHASE);
        addVariance(CFO, INITIAL_CFO);
        addVariance(DRIFT, Math.min(MAX_INITIAL_DRIFT, INITIAL_DRIFT_HZ_PER_SECOND * symbolSeconds * symbolSeconds));
        addVariance(TIMING, INITIAL_TIMING);
        addVariance(SLIP, INITIAL_CLOCK_ERROR * chips);
    }

    private Tracker(Tracker other) {
        chips = other.chips;
        symbolSeconds = other.symbolSeconds;
        state = other.state.clone();
        covariance = other.covariance.clone();
        position = other.position;
        time = other.time;
        amplitude = other.amplitude;
        amplitudeSymbols = other.amplitudeSymbols;
    }

    public Tracker copy() {
        return new Tracker(this);
    }

    void anchor(double phase, double firstAmplitude) {
        state[PHASE] = phase;
        amplitude = firstAmplitude;
    }

    public int chips() {
        return chips;
    }

    public double amplitude() {
        return amplitude;
    }

    /** Returns the sender's chips in one chip of the channel. */
    public double clock() {
        return 1 / (1 + state[SLIP] / chips);
    }

    public double timeOf(double framePosition) {
        return state[TIMING] + (framePosition - position) * (1 + state[SLIP] / chips);
    }

    /** Returns the carrier's offset in bins. */
    public double cfoAt(double when) {
        return state[CFO] + state[DRIFT] * (when - time) / chips;
    }

    public double phaseAt(double when) {
        double symbols = (when - time) / chips;
        return state[PHASE] + symbols * (state[CFO] + state[DRIFT] * symbols / 2);
    }

    /** Adds the window for the symbol that starts at a position. */
    public void aim(Windows windows, double symbolPosition, boolean down) {
        double middle = timeOf(symbolPosition + chips / 2.0);
        windows.add(middle - chips / 2.0, cfoAt(middle) / chips, down);
    }

    /** Moves to the window of the symbol that starts at a position, given the time of that window's middle. */
    public void moveTo(double symbolPosition, double when) {
        double middle = symbolPosition + chips / 2.0;
        double symbols = (middle - position) / chips;
        double phase = phaseAt(when);
        state[PHASE] = phase - Math.rint(phase);
        state[CFO] = cfoAt(when);
        state[TIMING] = timeOf(middle);
        position = middle;
        time = when;
        for (int i = 0; i < STATES; i++) {
            propagate(i * STATES, 1, symbols);
        }
        for (int i = 0; i < STATES; i++) {
            propagate(i, STATES, symbols);
        }
        double walk = Math.sqrt(Math.abs(symbols) * symbolSeconds);
        addVariance(PHASE, PHASE_WALK * walk);
        addVariance(DRIFT, Math.min(MAX_DRIFT_STEP, DRIFT_WALK * walk * symbolSeconds * symbolSeconds));
        addVariance(SLIP, CLOCK_WALK * walk * chips);
    }

    /** Returns the likelihood for the bins of the window moved to, with the symbol's phase ahead of the carrier's. */
    public Likelihood coherent(double binNoise, double symbolPhase) {
        return new Likelihood(amplitude, binNoise, state[PHASE] + symbolPhase, covariance[0], true);
    }

    /** Returns the likelihood that ignores the phase. See {@link Likelihood} for {@code steady}. */
    public Likelihood noncoherent(double binNoise, boolean steady) {
        return new Likelihood(amplitude, binNoise, 0, Double.POSITIVE_INFINITY, steady);
    }

    /**
     * Corrects the carrier from the phase of a peak in the window moved to, and returns the log-likelihood of that phase
     * against a random one.
     *
     * @param symbolPhase by which the symbol is ahead of the carrier
     * @param trust the probability that the peak is the symbol
     */
    public double followPhase(Complex peak, double binNoise, double symbolPhase, double trust) {
        double strength = trust * amplitude * Math.min(peak.abs(), amplitude);
        if (!(strength > 0)) {
            return 0;
        }
        double variance = Likelihood.effectiveNoise(amplitude, binNoise) / (8 * Math.PI * Math.PI * strength);
        double error = peak.cycles() - symbolPhase - state[PHASE];
        error -= Math.rint(error);
        double spread = covariance[0] + variance;
        boolean outlier = error * error > OUTLIER * spread;
        if (outlier && lastPhaseWasOutlier) {
            // Twice in a row is more likely the carrier than another frame, so the filter loosens to catch up.
            addVariance(PHASE, error);
            addVariance(CFO, error / 4);
            addVariance(DRIFT, error / 64);
        }
        lastPhaseWasOutlier = outlier;
        correct(PHASE, 1, TIMING, 0, error, variance);
        return -0.5 * (Math.min(error * error / spread, 2 * OUTLIER) + Math.log(2 * Math.PI * spread));
    }

    /** Corrects the clock, the carrier's offset and the amplitude from the shape of a peak in the window moved to. */
    public void followShape(Observation seen) {
        double magnitude = seen.peak().abs();
        if (!(magnitude > 0)) {
            return;
        }
        double noise = Likelihood.effectiveNoise(amplitude, seen.noise());
        double variance = noise / (4 * Math.min(magnitude * magnitude, amplitude * amplitude));
        Complex turn = Complex.unit((double) seen.shift() / chips);
        followImbalance(seen, seen.near(), turn, variance);
        followImbalance(seen, seen.far(), turn.times(turn), 4 * variance);

        // Noise adds to a magnitude on average.
        double error = magnitude - seen.noise() / (4 * amplitude) - amplitude;
        double limit = Math.min(2 * Math.sqrt(noise), amplitude);
        amplitudeSymbols = Math.min(amplitudeSymbols + 1, AMPLITUDE_SYMBOLS);
        amplitude += Math.clamp(error, -limit, limit) / amplitudeSymbols;
    }

    private void followImbalance(Observation seen, Complex imbalance, Complex turn, double variance) {
        double sign = seen.down() ? -1 : 1;
        double expected = sign * (state[CFO] - seen.carrier()) + turn.re() * (seen.time() - state[TIMING]);
        correct(CFO, sign, TIMING, -turn.re(), imbalance.re() - expected, variance);
        expected = turn.im() * (seen.time() - state[TIMING]);
        correct(CFO, 0, TIMING, -turn.im(), imbalance.im() - expected, variance);
    }

    /** Takes in the error of a measurement of the weighted sum of two states. */
    private void correct(
            int first, double firstWeight, int second, double secondWeight, double error, double variance) {
        for (int i = 0; i < STATES; i++) {
            leverage[i] = covariance[first * STATES + i] * firstWeight + covariance[second * STATES + i] * secondWeight;
        }
        double spread = leverage[first] * firstWeight + leverage[second] * secondWeight + variance;
        double inverse = 1 / Math.max(spread, error * error / OUTLIER);
        for (int i = 0; i < STATES; i++) {
            double gain = leverage[i] * inverse;
            state[i] += gain * error;
            for (int j = 0; j < STATES; j++) {
                covariance[i * STATES + j] -= gain * leverage[j];
            }
        }
    }

    /** Applies the step from one window to another to a row or a column of the covariance. */
    private void propagate(int from, int stride, double symbols) {
        double drift = covariance[from + DRIFT * stride];
        covariance[from + PHASE * stride] += symbols * (covariance[from + CFO * stride] + symbols * drift / 2);
        covariance[from + CFO * stride] += symbols * drift;
        covariance[from + TIMING * stride] += symbols * covariance[from + SLIP * stride];
    }

    private void addVariance(int index, double deviation) {
        covariance[index * STATES + index] += deviation * deviation;
    }
}

package org.chirpgate.internal.lora.sync;

import org.chirpgate.internal.kernels.Cycles;
import org.chirpgate.internal.kernels.Windows;

/**
 * A Kalman filter that follows a frame's carrier (phase, offset, drift) and its symbol clock (timing, slip), with its
 * {@link Fading} beside it, which loosens the carrier as far as the air demands. It can move backwards as well as forwards.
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

    /** The deviations at the start. Those of phase, offset and timing are the preamble's for the weakest frames. */
    private static final double INITIAL_PHASE = 0.08;

    private static final double INITIAL_CFO = 0.03;
    private static final double INITIAL_TIMING = 0.25;

    /** Real chips drift by up to this much as they warm up. */
    private static final double INITIAL_DRIFT_HZ_PER_SECOND = 300;

    /** Where fading hides the drift it is taken to be as small as most chips', or it would be learnt from the fades. */
    private static final double USUAL_DRIFT_HZ_PER_SECOND = 60;

    /** With long symbols the preamble shows the drift to within this many bins a symbol. */
    private static final double MAX_INITIAL_DRIFT = 0.02;

    /** A usual crystal. On one recording the carrier's offset says nothing of the clock's, which is this far off. */
    private static final double INITIAL_CLOCK_ERROR = 20e-6;

    /**
     * Random walks of a sender that stands still, each over one second: of the drift in Hz/s, and of the
     * clock's rate. They cover what the recordings of real chips show.
     */
    private static final double DRIFT_WALK = 15;

    private static final double CLOCK_WALK = 0.3e-6;

    /** At the narrowest bandwidths a symbol is so long that the walk in Hz would swamp the filter. */
    private static final double MAX_DRIFT_STEP = 0.005;

    /** A phase that is this uncertain, in cycles, is as good as random. */
    private static final double RANDOM_PHASE = 0.3;

    /** A phase that walks may be a carrier that has stepped, so offset and drift walk by these shares of it. */
    private static final double CFO_SHARE = 1.0 / 10;

    private static final double DRIFT_SHARE = 1.0 / 300;

    /** Echoes that fade move the peak in time, by up to this many chips for each cycle that the phase walks. */
    private static final double TIMING_SHARE = 4;

    /** At nominal rates the timing walks no further than this in a step, which still follows a drift of 60 Hz/s at SF12. */
    private static final double NOMINAL_TIMING_WALK = 0.05;

    /** A gain that changes within a symbol moves the peak. This share of its walk over its power is the variance, in bins squared. */
    private static final double SPILL = 0.04;

    /** A peak with under this share of the amplitude has left its bin, if the bin beside it has the rest. */
    private static final double LEFT_SHARE = 0.6;

    /** How well the magnitudes of two bins tell where a peak lies between them, and how far a carrier may step, in bins. */
    private static final double STEP_ERROR = 0.1;

    private static final double STEP_SIZE = 0.5;

    /** Where samples are missing, the filters' tails and rounding leave less than this share of a frame's power. */
    private static final double SILENCE = 1e-6;

    private final int chips;
    private final double symbolSeconds;

    /** At {@link #time} for the carrier and at {@link #position} for the clock, whose timing is a time. */
    private final double[] state;

    private final double[] covariance;
    private final double[] leverage = new double[STATES];
    private final Fading fading;
    private boolean nominalRates;
    private double position;
    private double time;

    /** The side to which the last peak had left its bin, or 0. */
    private int lastSide;

    /** Starts at a position and its time, with phase 0 and amplitude 0 until {@link #anchor} sets them. */
    Tracker(
            int sf,
            double bandwidthHz,
            double position,
            double time,
            double slip,
            double cfo,
            double drift,
            boolean driftFitted) {
        chips = 1 << sf;
        symbolSeconds = chips / bandwidthHz;
        fading = new Fading();
        this.position = position;
        this.time = time;
        state = new double[] {0, cfo, drift, time, slip};
        covariance = new double[STATES * STATES];
        addVariance(PHASE, INITIAL_PHASE);
        addVariance(CFO, INITIAL_CFO);
        double driftHz = driftFitted ? INITIAL_DRIFT_HZ_PER_SECOND : USUAL_DRIFT_HZ_PER_SECOND;
        addVariance(DRIFT, Math.min(MAX_INITIAL_DRIFT, driftHz * symbolSeconds * symbolSeconds));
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
        fading = other.fading.copy();
        nominalRates = other.nominalRates;
    }

    public Tracker copy() {
        return new Tracker(this);
    }

    /**
     * Returns a copy of a new tracker that holds to a slip and to no drift, as a chip does. Where a Doppler spread of half a
     * bin throws the peaks about, rates that are learnt from a preamble put the data up to three bins off.
     */
    Tracker withNominalRates(double slip) {
        Tracker nominal = copy();
        nominal.nominalRates = true;
        nominal.state[DRIFT] = 0;
        nominal.state[SLIP] = slip;
        nominal.covariance[DRIFT * STATES + DRIFT] = 0;
        nominal.covariance[SLIP * STATES + SLIP] = 0;
        return nominal;
    }

    void anchor(double phase, double amplitude, double binNoise, double change) {
        state[PHASE] = phase;
        fading.start(amplitude, binNoise, change);
        if (fading.walk() > 0) {
            addVariance(CFO, Math.sqrt(SPILL * fading.walk() / Upchirps.COUNT) / amplitude);
            loosen(fading.walk());
        }
    }

    public int chips() {
        return chips;
    }

    public double amplitude() {
        return fading.amplitude();
    }

    /** Returns whether the gain has changed by more than noise explains. */
    public boolean hasFaded() {
        return fading.hasWalked();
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
        addVariance(DRIFT, Math.min(MAX_DRIFT_STEP, DRIFT_WALK * walk * symbolSeconds * symbolSeconds));
        addVariance(SLIP, CLOCK_WALK * walk * chips);
        fading.advance(symbols);
        loosen(Math.abs(symbols) * fading.walk());
    }

    /** Allows for a change of the complex gain, given its mean square. */
    private void loosen(double change) {
        if (change > 0) {
            double turn = Math.min(RANDOM_PHASE, Math.sqrt(change / 2) / (2 * Math.PI * amplitude()));
            addVariance(PHASE, turn);
            double timing = TIMING_SHARE * turn * Math.sqrt(fading.amplitudeShare());
            if (nominalRates) {
                addVariance(TIMING, Math.min(NOMINAL_TIMING_WALK, timing));
                return;
            }
            addVariance(TIMING, timing);
            addVariance(CFO, CFO_SHARE * turn);
            addVariance(DRIFT, DRIFT_SHARE * turn);
        }
    }

    /**
     * Returns the likelihood for the bins of the window moved to. {@link Likelihood} explains the last two arguments.
     *
     * @param symbolPhase by which the symbol is ahead of the carrier, or NaN to ignore the phase
     */
    public Likelihood likelihood(double symbolPhase, double binNoise, double peakPower, boolean crowded) {
        double phaseVariance = Double.isNaN(symbolPhase) ? Double.POSITIVE_INFINITY : covariance[0];
        return new Likelihood(
                new Likelihood.Prediction(
                        amplitude(), fading.variance(), state[PHASE] + symbolPhase, phaseVariance, placeVariance()),
                aboveSilence(binNoise),
                peakPower,
                crowded);
    }

    /** Returns a bin's noise, raised so that nothing in a window of silence can stand out of it like a symbol. */
    public double aboveSilence(double binNoise) {
        return Math.max(binNoise, SILENCE * fading.meanPower());
    }

    /** Returns the variance of a peak's place about its bin. */
    private double placeVariance() {
        // In a deep fade the walk itself is the power that a peak has.
        return covariance[CFO * STATES + CFO]
                + covariance[TIMING * STATES + TIMING]
                + SPILL * fading.walk() / (amplitude() * amplitude() + fading.walk() / 2 + Float.MIN_NORMAL);
    }

    /** Moves to a symbol whose shift is known, and learns all that it shows. See {@link #likelihood} for the phase. */
    public void follow(Observation seen, double symbolPhase) {
        moveTo(seen.position(), seen.time());
        followStep(seen);
        if (lastSide == 0) {
            followGain(seen.peak(), seen.noise(), symbolPhase, 1);
            followShape(seen);
        }
    }

    /**
     * Corrects the amplitude and the carrier from a peak in the window moved to, and returns the log-likelihood of its phase
     * against a random one.
     *
     * @param symbolPhase by which the symbol is ahead of the carrier, or NaN if that is not known
     * @param trust the probability that the peak is the symbol
     */
    public double followGain(Complex peak, double binNoise, double symbolPhase, double trust) {
        double amplitude = amplitude();
        double magnitude = peak.abs();
        if (!(trust * amplitude * magnitude > 0)) {
            return 0;
        }
        boolean phased = !Double.isNaN(symbolPhase);
        double noise = Likelihood.effectiveNoise(amplitude * Math.min(magnitude, amplitude), aboveSilence(binNoise));
        double turn = phased ? peak.cycles() - symbolPhase - state[PHASE] : 0;
        turn -= Math.rint(turn);
        double radial = magnitude - amplitude;
        double error = radial * radial;
        double expected = fading.variance() + noise / 2;
        if (phased) {
            error += 2 * amplitude * magnitude * (1 - Cycles.cos(turn));
            expected += amplitude * amplitude * Math.min(2, 4 * Math.PI * Math.PI * covariance[0]) + noise / 2;
        } else {
            error *= 2;
            expected *= 2;
        }
        double variance = noise / (8 * Math.PI * Math.PI * trust * amplitude * Math.min(magnitude, amplitude));
        double spread = covariance[0] + variance;
        loosen(fading.learn(magnitude, error, expected, noise, trust));
        fading.follow(magnitude, noise, trust);

        if (!phased) {
            return 0;
        }
        correct(PHASE, 1, TIMING, 0, turn, variance);
        spread = Math.min(spread, 1 / (2 * Math.PI));
        return -0.5 * (Math.min(turn * turn / spread, 2 * Fading.OUTLIER) + Math.log(2 * Math.PI * spread));
    }

    /** The second peak in a row that has left its bin for the same neighbour is a step of the carrier. */
    private void followStep(Observation seen) {
        double magnitude = seen.peak().abs();
        double beside = Math.abs(seen.beside());
        boolean left = magnitude < LEFT_SHARE * amplitude()
                && beside > 2 * magnitude
                && Likelihood.ofUnknownGain(beside * beside / (seen.noise() + Float.MIN_NORMAL)) > -Likelihood.ERASED;
        int sign = seen.down() ? -1 : 1;
        int side = left ? (int) Math.signum(seen.beside()) * sign : 0;
        if (left && side == lastSide) {
            double error = side * beside / (beside + magnitude)
                    - (state[CFO] - seen.carrier())
                    - sign * (seen.time() - state[TIMING]);
            addVariance(CFO, Math.min(STEP_SIZE, Math.abs(error)));
            addVariance(PHASE, RANDOM_PHASE);
            correct(CFO, 1, TIMING, -sign, error, STEP_ERROR * STEP_ERROR);
        }
        lastSide = side;
    }

    /** Corrects the clock and the carrier's offset from the shape of a peak in the window moved to. */
    private void followShape(Observation seen) {
        double power = Math.min(seen.peak().power(), amplitude() * amplitude());
        if (!(power > 0)) {
            return;
        }
        double noise = Likelihood.effectiveNoise(amplitude() * amplitude(), seen.noise());
        // What excision takes from one side of a window or of the band skews the peak by about as much.
        double skew = 1 - seen.keptShare();
        double variance = (noise / 4 + SPILL * fading.walk()) / power + skew * skew;
        Complex turn = Complex.unit((double) seen.shift() / chips);
        followImbalance(seen, seen.near(), turn, variance);
        followImbalance(seen, seen.far(), turn.times(turn), 4 * variance);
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
        double inverse = 1 / Math.max(spread, error * error / Fading.OUTLIER);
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

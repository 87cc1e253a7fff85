package org.chirpgate.internal.transmit;

import java.util.function.DoubleUnaryOperator;

/**
 * A frame of any modulation, made fit for the air. Its carrier is ramped up before it and down after it; that is
 * sampled four times a chip, filtered to its channel, and interpolated to the radio's rate. A chip here is one over the
 * bandwidth. No step delays anything, so the frame begins {@link #rampMicros} after the signal does.
 */
final class ShapedSignal implements TxSignal {
    /** Leaves room for the filter's overshoot where a chirp jumps from one edge to the other, which is up to 1.31. */
    static final double FULL_AMPLITUDE = 0.7;

    /** What folds into the channel at this rate is about 60 dB down. */
    private static final int SAMPLES_PER_CHIP = 4;

    /** 40 µs at 125 kHz, which is the ramp that LoRaWAN stacks set on an SX126x. */
    private static final int RAMP_CHIPS = 5;

    /** With the cutoff, this passes the channel and stops all beyond 0.8 bandwidths: 100 kHz at 125 kHz. */
    private static final int FILTER_REACH_CHIPS = 9;

    private static final double CUTOFF_BANDWIDTHS = 0.64;

    /** The interpolator's images begin 3.2 bandwidths out, so that few taps put them 70 dB down. */
    private static final int INTERPOLATOR_REACH = 5;

    /** Rounding a sample's time to so many steps adds noise 75 dB down. */
    private static final int INTERPOLATOR_STEPS = 2048;

    private static final int FILTER_REACH = FILTER_REACH_CHIPS * SAMPLES_PER_CHIP;
    private static final float[] FILTER = lowPass(FILTER_REACH, CUTOFF_BANDWIDTHS / SAMPLES_PER_CHIP, 0);
    private static final float[][] INTERPOLATOR = new float[INTERPOLATOR_STEPS][];

    /** Bounds the work arrays, however much is asked for at once. */
    private static final int PIECE_SAMPLES = 8192;

    static {
        for (int step = 0; step < INTERPOLATOR_STEPS; step++) {
            INTERPOLATOR[step] = lowPass(INTERPOLATOR_REACH, 0.5, (double) step / INTERPOLATOR_STEPS);
        }
    }

    private final double frequencyHz;
    private final double bandwidthHz;
    private final double frameSeconds;
    private final DoubleUnaryOperator phase;
    private final double amplitude;
    private final double leadSeconds;

    /**
     * Prepares a frame.
     *
     * @param phase in cycles, by the seconds since the frame's start
     * @param levelDb 0 or less
     */
    ShapedSignal(
            double frequencyHz, double bandwidthHz, double frameSeconds, DoubleUnaryOperator phase, double levelDb) {
        this.frequencyHz = frequencyHz;
        this.bandwidthHz = bandwidthHz;
        this.frameSeconds = frameSeconds;
        this.phase = phase;
        amplitude = FULL_AMPLITUDE * Math.pow(10, levelDb / 20);
        leadSeconds = rampMicros(bandwidthHz) * 1e-6;
    }

    static ShapedSignal of(Downlink downlink, double levelDb) {
        Modulation modulation = downlink.modulation();
        return new ShapedSignal(
                (double) downlink.frequencyHz(),
                modulation.bandwidthHz(),
                downlink.seconds(),
                modulation.phase(downlink.payload()),
                levelDb);
    }

    /** Returns how much longer than its frame a signal is at each end: the ramp, and the filter's tail. */
    static long rampMicros(double bandwidthHz) {
        return (long) Math.ceil((RAMP_CHIPS + FILTER_REACH_CHIPS) * 1e6 / bandwidthHz);
    }

    @Override
    public double frequencyHz() {
        return frequencyHz;
    }

    @Override
    public double bandwidthHz() {
        return bandwidthHz;
    }

    @Override
    public double seconds() {
        return frameSeconds + 2 * leadSeconds;
    }

    @Override
    public void render(double rateHz, double centerHz, double fromSeconds, float[] iq, int samples) {
        for (int done = 0; done < samples; done += PIECE_SAMPLES) {
            int count = Math.min(PIECE_SAMPLES, samples - done);
            renderPiece(rateHz, frequencyHz - centerHz, fromSeconds + done / rateHz, iq, 2 * done, count);
        }
    }

    private void renderPiece(double rateHz, double offsetHz, double fromSeconds, float[] iq, int at, int samples) {
        double gridHz = SAMPLES_PER_CHIP * bandwidthHz;
        long first = (long) Math.floor(fromSeconds * gridHz) - INTERPOLATOR_REACH;
        // One more for the fraction that the floor took off, and one for a time that rounds up.
        float[] grid = filtered(first, (int) Math.ceil(samples * gridHz / rateHz) + 2 * INTERPOLATOR_REACH + 2);
        double turnRe = Math.cos(2 * Math.PI * offsetHz / rateHz);
        double turnIm = Math.sin(2 * Math.PI * offsetHz / rateHz);
        double carrierRe = amplitude * Math.cos(2 * Math.PI * offsetHz * fromSeconds);
        double carrierIm = amplitude * Math.sin(2 * Math.PI * offsetHz * fromSeconds);
        for (int k = 0; k < samples; k++) {
            double seconds = fromSeconds + k / rateHz;
            float re = 0;
            float im = 0;
            if (seconds >= 0 && seconds < seconds()) {
                long steps = Math.round((seconds * gridHz - first) * INTERPOLATOR_STEPS);
                float[] taps = INTERPOLATOR[(int) (steps % INTERPOLATOR_STEPS)];
                int from = 2 * ((int) (steps / INTERPOLATOR_STEPS) - INTERPOLATOR_REACH);
                for (int i = 0; i < taps.length; i++) {
                    re += taps[i] * grid[from + 2 * i];
                    im += taps[i] * grid[from + 2 * i + 1];
                }
            }
            iq[at + 2 * k] = (float) (re * carrierRe - im * carrierIm);
            iq[at + 2 * k + 1] = (float) (re * carrierIm + im * carrierRe);
            double nextRe = carrierRe * turnRe - carrierIm * turnIm;
            carrierIm = carrierRe * turnIm + carrierIm * turnRe;
            carrierRe = nextRe;
        }
    }

    private float[] filtered(long first, int count) {
        float[] raw = ramped(first - FILTER_REACH, count + 2 * FILTER_REACH);
        float[] out = new float[2 * count];
        for (int tap = 0; tap < FILTER.length; tap++) {
            float weight = FILTER[tap];
            for (int i = 0; i < out.length; i++) {
                out[i] += weight * raw[i + 2 * tap];
            }
        }
        return out;
    }

    /** During the ramps the phase stands still, so they are a plain carrier. */
    private float[] ramped(long first, int count) {
        float[] out = new float[2 * count];
        for (int i = 0; i < count; i++) {
            double seconds = (first + i) / (SAMPLES_PER_CHIP * bandwidthHz) - leadSeconds;
            double outside = Math.max(-seconds, seconds - frameSeconds) * bandwidthHz / RAMP_CHIPS;
            if (outside < 1) {
                double envelope = outside <= 0 ? 1 : (1 + Math.cos(Math.PI * outside)) / 2;
                double cycles = phase.applyAsDouble(Math.clamp(seconds, 0, frameSeconds));
                double radians = 2 * Math.PI * (cycles - Math.rint(cycles));
                out[2 * i] = (float) (envelope * Math.cos(radians));
                out[2 * i + 1] = (float) (envelope * Math.sin(radians));
            }
        }
        return out;
    }

    /** Returns a sinc under a Blackman window, with unit gain, centred {@code delay} samples after tap {@code reach}. */
    private static float[] lowPass(int reach, double cutoff, double delay) {
        float[] taps = new float[2 * reach + 1];
        double sum = 0;
        for (int i = 0; i < taps.length; i++) {
            double x = Math.PI * (i - reach - delay);
            double window = Math.abs(x) > Math.PI * reach
                    ? 0
                    : 0.42 + 0.5 * Math.cos(x / reach) + 0.08 * Math.cos(2 * x / reach);
            taps[i] = (float) (window * (x == 0 ? 2 * cutoff : Math.sin(2 * cutoff * x) / x));
            sum += taps[i];
        }
        for (int i = 0; i < taps.length; i++) {
            taps[i] /= (float) sum;
        }
        return taps;
    }
}

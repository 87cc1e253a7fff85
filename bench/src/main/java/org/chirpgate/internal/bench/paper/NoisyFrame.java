package org.chirpgate.internal.bench.paper;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.chirpgate.internal.bench.loops.Argmax;
import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.cpu.Aligned;
import org.chirpgate.internal.kernels.cpu.Arithmetic;
import org.chirpgate.internal.lora.sync.Complex;

/**
 * One frame through the paper's channel, {@code y(t) = exp(2 pi i cfo t) x(t + sto)} plus white noise, at a receiver
 * that takes one sample a chip. Only the windows that a receiver asks for are synthesized. Each window's noise is drawn
 * once for a frame, so all receivers and all SNRs are compared on the same noise.
 */
final class NoisyFrame {
    static final int PAYLOAD_SYMBOLS = 28;

    /** The preamble's windows are numbered from 0, and the payload's go on from here. */
    static final int FIRST_PAYLOAD_WINDOW = 12;

    /** Eight upchirps, two sync symbols and two and a quarter downchirps. */
    static final double PREAMBLE_SYMBOLS = 12.25;

    private static final int[] UPCHIRP_SHIFTS = {0, 0, 0, 0, 0, 0, 0, 0, 24, 32};

    private final Arithmetic math = Arithmetic.vector();
    private final int chips;
    private final Aligned upchirp;
    private final Aligned downchirp;
    private final Aligned piece;
    private final float[] powers = Aligned.reals(Arithmetic.MAX_DECHIRP);
    private final Signal spectrum;
    private final Signal[] noise = new Signal[FIRST_PAYLOAD_WINDOW + PAYLOAD_SYMBOLS];
    private final boolean[] drawn = new boolean[noise.length];
    private final SplittableRandom random;
    private int[] payload = {};
    private double cfoBins;
    private double stoChips;
    private float deviation;

    NoisyFrame(int sf, SplittableRandom random) {
        this.random = random;
        chips = 1 << sf;
        upchirp = Aligned.of(Signal.polar(chips, 1, n -> Chirp.phase(chips, 0, n)));
        downchirp = Aligned.of(Search.dechirp(sf));
        piece = Aligned.zeros(chips);
        spectrum = Signal.zeros(chips);
        Arrays.setAll(noise, window -> Signal.zeros(chips));
    }

    /** Starts a new frame, with new noise. */
    void send(int[] symbols) {
        payload = symbols;
        Arrays.fill(drawn, false);
    }

    void setOffsets(double carrierBins, double timeChips) {
        cfoBins = carrierBins;
        stoChips = timeChips;
    }

    void setSnr(double snrDb) {
        deviation = (float) Math.sqrt(Math.pow(10, -snrDb / 10) / 2);
    }

    int chips() {
        return chips;
    }

    double cfoBins() {
        return cfoBins;
    }

    double stoChips() {
        return stoChips;
    }

    int sent(int symbol) {
        return payload[symbol];
    }

    /**
     * Dechirps and transforms a window, for a receiver that has corrected these offsets, and returns the highest bin.
     * The spectrum lasts until the next call.
     */
    int demodulate(int window, double correctedBins, double correctedChips, boolean down) {
        double symbols = window < FIRST_PAYLOAD_WINDOW ? window : PREAMBLE_SYMBOLS + window - FIRST_PAYLOAD_WINDOW;
        synthesize(symbols * chips - correctedChips, (cfoBins - correctedBins) / chips);
        math.subtract(noise(window), 0, deviation, spectrum, 0, chips);
        math.fft(chips, spectrum, 0, down ? upchirp : downchirp, spectrum, 0);
        math.power(spectrum, 0, chips, powers, Aligned.ORIGIN);
        return Argmax.of(powers, Aligned.ORIGIN, chips);
    }

    /** Returns a bin, taken cyclically, of the last spectrum. */
    Complex bin(int index) {
        return Complex.at(spectrum, index & (chips - 1));
    }

    /** Adds the last spectrum to a sum. */
    void accumulate(Signal sum) {
        math.subtract(spectrum, 0, -1, sum, 0, chips);
    }

    /** Returns a copy of the last spectrum. */
    Signal spectrum() {
        return new Signal(spectrum.re().clone(), spectrum.im().clone());
    }

    /** The phase is one parabola from each symbol boundary or fold to the next. */
    private void synthesize(double startChips, double carrier) {
        for (int n = 0; n < chips; ) {
            double t = startChips + n + stoChips;
            boolean data = t >= PREAMBLE_SYMBOLS * chips;
            double since = data ? t - PREAMBLE_SYMBOLS * chips : t;
            int symbol = Math.floorDiv((int) Math.floor(since), chips);
            double within = since - (double) symbol * chips;
            int[] shifts = data ? payload : UPCHIRP_SHIFTS;
            int shift = symbol >= 0 && symbol < shifts.length ? shifts[symbol] : 0;
            int direction = !data && symbol >= shifts.length ? -1 : 1;
            double left = (within < chips - shift ? chips - shift : chips) - within;
            if (!data) {
                left = Math.min(left, PREAMBLE_SYMBOLS * chips - t);
            }
            int count = Math.clamp((long) Math.ceil(left), 1, chips - n);
            double phase = direction * Chirp.phase(chips, shift, within) + carrier * (startChips + n);
            double step = direction * ((within + shift) / chips - 0.5) + carrier;
            math.oscillate(phase, step, direction / (2.0 * chips), piece, count);
            System.arraycopy(piece.re(), Aligned.ORIGIN, spectrum.re(), n, count);
            System.arraycopy(piece.im(), Aligned.ORIGIN, spectrum.im(), n, count);
            n += count;
        }
    }

    private Signal noise(int window) {
        Signal values = noise[window];
        if (!drawn[window]) {
            drawn[window] = true;
            for (int n = 0; n < chips; n++) {
                values.re()[n] = (float) random.nextGaussian();
                values.im()[n] = (float) random.nextGaussian();
            }
        }
        return values;
    }
}

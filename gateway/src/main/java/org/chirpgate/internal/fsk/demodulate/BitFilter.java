package org.chirpgate.internal.fsk.demodulate;

import org.chirpgate.internal.fsk.modulate.FskWaveform;
import org.chirpgate.internal.kernels.Signal;

/**
 * The matched filters of one bit. The Gaussian filter lets its two neighbours shape it, so there is one for each
 * <em>triple</em>: three bits, the earliest highest. At a modulation index of 1 every bit, whichever it is, turns the
 * phase by half a cycle, so earlier bits do not matter.
 */
final class BitFilter {
    /** 250 kS/s over 50 kbit/s. */
    static final int SAMPLES = 5;

    static final int TRIPLES = 8;

    /** Between the 0.5 and the 1 that devices use, and nearer to the 1, whose bits are the harder to tell apart. */
    private static final double BT = 0.8;

    /** Timing is rounded to this share of a sample, which is at most 0.02 rad. */
    private static final int FRACTIONS = 16;

    /** For each fraction of a sample, the samples of each triple's middle bit. */
    private static final Signal[] SHAPES = new Signal[FRACTIONS];

    static {
        for (int fraction = 0; fraction < FRACTIONS; fraction++) {
            double lag = (fraction + 0.5) / FRACTIONS;
            SHAPES[fraction] = Signal.polar(TRIPLES * SAMPLES, 1, i -> {
                FskWaveform triple = new FskWaveform(new byte[] {(byte) ((i / SAMPLES) << 4)}, 1, BT);
                return triple.phase(2 + (i % SAMPLES + lag) / SAMPLES);
            });
        }
    }

    private final Signal bit = Signal.zeros(SAMPLES);
    private Signal shapes = SHAPES[0];
    private double energy;

    /**
     * Takes the samples of a bit, less a carrier.
     *
     * @param start when the bit begins, in samples
     * @param radians the carrier's phase then
     * @param radiansPerBit its frequency
     */
    void load(Signal samples, double start, double radians, double radiansPerBit) {
        int first = (int) Math.ceil(start);
        shapes = SHAPES[Math.min(FRACTIONS - 1, (int) ((first - start) * FRACTIONS))];
        double step = radiansPerBit / SAMPLES;
        Oscillator carrier = new Oscillator(radians + step * (first - start), step);
        energy = 0;
        for (int i = 0; i < SAMPLES; i++, carrier.step()) {
            double re = carrier.mixRe(samples, first + i);
            double im = carrier.mixIm(samples, first + i);
            bit.re()[i] = (float) re;
            bit.im()[i] = (float) im;
            energy += re * re + im * im;
        }
    }

    /** Returns the mean power of those samples. */
    double power() {
        return energy / SAMPLES;
    }

    /** Returns the real part of their amplitude, if they are the middle of a triple. */
    double re(int triple) {
        double sum = 0;
        for (int i = 0, at = triple * SAMPLES; i < SAMPLES; i++, at++) {
            sum += bit.re()[i] * shapes.re()[at] + bit.im()[i] * shapes.im()[at];
        }
        return sum / SAMPLES;
    }

    /** Returns the imaginary part. */
    double im(int triple) {
        double sum = 0;
        for (int i = 0, at = triple * SAMPLES; i < SAMPLES; i++, at++) {
            sum += bit.im()[i] * shapes.re()[at] - bit.re()[i] * shapes.im()[at];
        }
        return sum / SAMPLES;
    }
}

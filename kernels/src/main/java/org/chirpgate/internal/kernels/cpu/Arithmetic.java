package org.chirpgate.internal.kernels.cpu;

import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Signal;

/**
 * The loops that the CPU back ends are made of. An instance holds scratch memory, so each thread needs its own. Lengths
 * may be anything unless a method says otherwise, and phases are in cycles.
 */
public interface Arithmetic {
    /** The most values in one call of {@link #dechirp}: the longest symbol. */
    int MAX_DECHIRP = 4096;

    /** Shorter windows are fastest when this many values are dechirped together, which fit the first-level cache. */
    int DECHIRP_BATCH = 1024;

    /** Returns plain loops and JTransforms. */
    static Arithmetic reference() {
        return new ReferenceArithmetic();
    }

    /**
     * Returns Vector API code of the widest vectors here.
     *
     * @throws org.chirpgate.internal.kernels.BackendException if this JVM does not offer the API
     */
    static Arithmetic vector() {
        VectorModule.require();
        Arithmetic math = VectorArithmetic.create();
        JitPrimer.prime(math);
        return math;
    }

    /** Returns {@link #vector} where this JVM offers it, and otherwise {@link #reference}. */
    static Arithmetic fastest() {
        return VectorModule.available() ? vector() : reference();
    }

    /** Has the vector kernels compiled, where this JVM offers them. */
    static void prime() {
        if (VectorModule.available()) {
            vector();
        }
    }

    /** Returns how many values it works on at once. */
    int lanes();

    /** Reads {@code count} raw samples, beginning at a byte offset, into {@code out}. */
    void convert(Encoding encoding, byte[] bytes, int offset, float gain, Signal out, int to, int count);

    /**
     * Writes the DFT of {@code size} values, each first multiplied by its value in {@code window}. The size is a power
     * of two from 32. Input and output may be the same. Swapping the real and imaginary arrays of both gives the
     * unscaled inverse, with the window conjugated.
     */
    void fft(int size, Signal in, int from, Aligned window, Signal out, int to);

    /** Does the same, and faster, for the window of magnitude {@code gain} and phase {@code phase + step i}. */
    void mixedFft(int size, Signal in, int from, double phase, double step, float gain, Signal out, int to);

    /**
     * Multiplies each of the windows in {@code count} values by the conjugate of the base upchirp, and writes the powers of
     * its DFT from {@link Aligned#ORIGIN} on.
     */
    void dechirp(int sf, Signal in, int from, int count, float[] powers);

    /** Writes the outputs of a matrix that was made for these {@link #lanes}. */
    void interpolate(Signal in, int from, BandMatrix matrix, Signal out, int to);

    /** Writes the powers of a multiple of 16 values. */
    void power(Signal in, int from, int count, float[] powers, int to);

    /**
     * Fills {@code out} with unit values of phase {@code phase + step i + curve i^2}. It may write on to the
     * next multiple of 16.
     */
    void oscillate(double phase, double step, double curve, Aligned out, int count);

    /** Writes products of {@code in} and {@code factors}. Input and output may be the same. */
    void multiply(Signal in, int from, Aligned factors, Signal out, int to, int count);

    /**
     * Multiplies {@code 2 half} values by {@code gains}, turns the second half by {@code phase}, and writes the sum of
     * the halves to {@code out}. {@code half} is a multiple of 16.
     *
     * @return the sum of the powers that were written
     */
    float fold(Signal in, int from, Aligned gains, double phase, Aligned out, int half);

    /**
     * Multiplies {@code 2 half} values by real gains that begin at {@link Aligned#ORIGIN}, and writes the sum of the
     * halves to {@code out}. Input and output may be the same.
     */
    void decimate(Signal in, int from, float[] gains, Aligned out, int half);

    /** Copies a multiple of 16 values, turned by {@code phase}, and every second one negated if {@code alternate}. */
    void turn(Signal in, int from, double phase, boolean alternate, Signal out, int to, int count);

    /** Takes {@code in}, times an amplitude, off {@code out}. */
    void subtract(Signal in, int from, float amplitude, Signal out, int to, int count);

    /** Takes {@code in}, times a complex gain that starts at {@code gain[0..1]} and grows by {@code gain[2..3]}, off {@code out}. */
    void subtractRamp(Signal in, int from, float[] gain, Signal out, int to, int count);

    /**
     * Writes five sums over some samples: the two parts of their products with the conjugate of a chirp, the same weighted by
     * their distance from the middle, and their powers.
     */
    void moments(Signal samples, int at, Signal chirp, int from, int count, float[] moments);

    /** Returns the sum of the powers of a multiple of 32 values. */
    float energy(Signal in, int from, int count);

    /** Returns the highest power among a multiple of 16 values. */
    float peakPower(Signal in, int from, int count);

    /** Returns the first index in a range whose value has more than a power, or the range's end. It keeps no state. */
    int nextAbove(Signal in, int from, int end, float power);

    /**
     * Replaces the votes at {@code slot} of a {@link Tally} with those of a spectrum of {@code 2 half} bins, keeps its
     * scores in step, and returns whether one is above the threshold.
     *
     * @param scale one over the spectrum's mean power
     */
    boolean vote(float[] powers, int from, float scale, int[] tally, int slot, int half);
}

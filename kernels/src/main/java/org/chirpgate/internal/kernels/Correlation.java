package org.chirpgate.internal.kernels;

/**
 * The tables that give a window's spectrum in two FFTs. Every symbol is a cyclic shift of the base chirp, so all {@code
 * N} matched filters are one cyclic correlation.
 *
 * <p>Remove the carrier from the {@code 2N} samples, conjugate them for a downchirp, and take their FFT. Multiply bin
 * {@code m}, from {@code -N} to {@code N - 1}, by {@code matched[m mod 2N]} and turn it by {@code -m lag / N} cycles.
 * Add the bins that are {@code N} apart, and take the forward FFT of those {@code N}. Output {@code k} is bin {@code k}
 * but for a turn by {@code align[k]}, which is left to the few bins whose phase is read.
 */
public record Correlation(Signal matched, Signal align) {
    /** Builds the tables of an SF. */
    public static Correlation of(int sf) {
        int chips = 1 << sf;
        Signal matched = Signal.polar(2 * chips, 0.25 / chips / chips, m -> Chirp.phase(chips, 0, m / 2.0))
                .spectrum();

        return new Correlation(matched.conjugate(), Signal.polar(chips, 1, k -> Chirp.phase(chips, 0, k)));
    }
}

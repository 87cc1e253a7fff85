package org.chirpgate.internal.bench.speed;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import org.chirpgate.internal.bench.loops.Argmax;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.cpu.Aligned;
import org.chirpgate.internal.kernels.cpu.Arithmetic;

/** Dechirp, FFT and argmax of {@link Symbols} with the arithmetic of a CPU back end. */
final class OwnTransform {
    private final Arithmetic math;
    private final Symbols symbols;
    private final Signal samples;
    private final float[] powers = Aligned.reals(Arithmetic.MAX_DECHIRP);
    private final int[] read;

    OwnTransform(Arithmetic math, Symbols symbols) {
        this.math = math;
        this.symbols = symbols;
        samples = Aligned.of(symbols.samples()).signal();
        read = new int[symbols.shifts().length];
    }

    int[] demodulate() {
        int chips = symbols.chips();
        int sf = Integer.numberOfTrailingZeros(chips);
        int count = Math.max(chips, Arithmetic.DECHIRP_BATCH);
        for (int from = 0; from < Symbols.SAMPLES; from += count) {
            math.dechirp(sf, samples, ORIGIN + from, count, powers);
            for (int at = 0; at < count; at += chips) {
                read[(from + at) >> sf] = Argmax.of(powers, ORIGIN + at, chips);
            }
        }
        symbols.check(read);
        return read;
    }
}

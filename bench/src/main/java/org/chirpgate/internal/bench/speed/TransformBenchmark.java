package org.chirpgate.internal.bench.speed;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import org.chirpgate.internal.bench.loops.Argmax;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.cpu.Aligned;
import org.chirpgate.internal.kernels.cpu.Arithmetic;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Dechirp, FFT and argmax of {@link Symbols} with the arithmetic of a CPU back end. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls prepare.
public class TransformBenchmark {
    @Param("vector")
    String backend;

    @Param("7")
    int sf;

    @Param("1")
    long seed;

    private Arithmetic math;
    private Symbols symbols;

    private Signal samples;
    private float[] powers;
    private int[] read;

    void prepare() {
        Arithmetic vector = Arithmetic.vector();
        math = backend.equals("vector") ? vector : Arithmetic.reference();
        symbols = Symbols.random(sf, seed);

        samples = Aligned.of(symbols.samples()).signal();
        powers = Aligned.reals(Arithmetic.MAX_DECHIRP);
        read = new int[symbols.shifts().length];
    }

    @Setup
    public void prepareAndWarmUp() {
        prepare();
        Jmh.warmUp(this::demodulate, Symbols.SAMPLES);
    }

    @Benchmark
    public int[] demodulate() {
        int chips = symbols.chips();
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

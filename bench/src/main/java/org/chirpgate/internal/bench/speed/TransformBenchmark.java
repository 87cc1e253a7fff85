package org.chirpgate.internal.bench.speed;

import org.chirpgate.internal.bench.loops.Argmax;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;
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
    private Signal dechirp;
    private Signal spectrum;
    private int[] read;

    void prepare() {
        Arithmetic vector = Arithmetic.vector();
        math = backend.equals("vector") ? vector : Arithmetic.reference();
        symbols = Symbols.random(sf, seed);
        dechirp = Search.dechirp(sf);
        spectrum = Signal.zeros(symbols.chips());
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
        for (int symbol = 0; symbol < read.length; symbol++) {
            math.fft(chips, symbols.samples(), symbol * chips, dechirp, spectrum, 0);
            read[symbol] = Argmax.of(spectrum, chips);
        }
        symbols.check(read);
        return read;
    }
}

package org.chirpgate.internal.bench.speed;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.chirpgate.internal.bench.loops.Interleaved;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.cpu.Arithmetic;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The work of {@link TransformBenchmark} with FFTW's transform, and with the samples already laid out as it likes. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls prepare.
public class FftwBenchmark {
    private static final int ALIGNMENT = 64;

    @Param("7")
    int sf;

    /** Transforms in one call of FFTW. */
    @Param("1")
    int batch;

    @Param("1")
    long seed;

    private Symbols symbols;
    private long samples;
    private long cosines;
    private long sines;
    private long dechirped;
    private long spectra;
    private Fftw fftw;
    private int[] read;

    void prepare() {
        Arithmetic.vector();
        symbols = Symbols.random(sf, seed);
        Signal dechirp = Search.dechirp(sf);
        samples = interleave(symbols.samples().re(), 1, symbols.samples().im());
        cosines = interleave(dechirp.re(), 1, dechirp.re());
        sines = interleave(dechirp.im(), -1, dechirp.im());
        MemorySegment in = allocate(batch * symbols.chips());
        MemorySegment out = allocate(batch * symbols.chips());
        fftw = new Fftw(symbols.chips(), batch, in, out);
        dechirped = in.address();
        spectra = out.address();
        read = new int[symbols.shifts().length];
    }

    @Setup
    public void prepareAndWarmUp() {
        prepare();
        Jmh.warmUp(this::demodulate, Symbols.SAMPLES);
    }

    @Benchmark
    public int[] demodulate() {
        int bytes = symbols.chips() * Interleaved.BYTES;
        for (int first = 0; first < read.length; first += batch) {
            for (int i = 0; i < batch; i++) {
                Interleaved.multiply(
                        samples + (long) (first + i) * bytes, cosines, sines, dechirped + (long) i * bytes, bytes);
            }
            fftw.execute();
            for (int i = 0; i < batch; i++) {
                read[first + i] = Interleaved.argmax(spectra + (long) i * bytes, bytes);
            }
        }
        symbols.check(read);
        return read;
    }

    /** Only the transforms, on data that stays in the cache: a bound that no better dechirp or argmax could pass. */
    @Benchmark
    public void transformOnly() {
        for (int first = 0; first < read.length; first += batch) {
            fftw.execute();
        }
    }

    private static long interleave(float[] even, int evenSign, float[] odd) {
        MemorySegment out = allocate(even.length);
        for (int i = 0; i < even.length; i++) {
            out.setAtIndex(JAVA_FLOAT, 2L * i, evenSign * even[i]);
            out.setAtIndex(JAVA_FLOAT, 2L * i + 1, odd[i]);
        }
        return out.address();
    }

    private static MemorySegment allocate(int values) {
        return Arena.global().allocate((long) values * Interleaved.BYTES, ALIGNMENT);
    }
}

package org.chirpgate.internal.bench.speed;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.chirpgate.internal.bench.loops.Interleaved;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;

/** The work of {@link OwnTransform} with FFTW's transform, and with the samples already laid out as it likes. */
final class FftwTransform {
    private static final int ALIGNMENT = 64;

    private final Symbols symbols;
    private final int batch;
    private final long samples;
    private final long cosines;
    private final long sines;
    private final long dechirped;
    private final long spectra;
    private final Fftw fftw;
    private final int[] read;

    /** Plans {@code batch} transforms in each call of FFTW. */
    FftwTransform(Symbols symbols, int batch) {
        this.symbols = symbols;
        this.batch = batch;
        Signal dechirp = Search.dechirp(Integer.numberOfTrailingZeros(symbols.chips()));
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

    int[] demodulate() {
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
    void transformOnly() {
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

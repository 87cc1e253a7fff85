package org.chirpgate.internal.bench.speed;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import org.chirpgate.internal.kernels.cpu.Arithmetic;

/**
 * One way to dechirp, transform and read {@link Symbols}.
 *
 * @param code a CPU back end's name, or one of FFTW's
 * @param batch windows in one call
 */
record Contender(String code, int batch) {
    static final String VECTOR = "vector";
    static final String FFTW = "FFTW";
    static final String FFTW_ALONE = "FFTW, transform only";

    /** FFTW gets batches of these many samples, and of one window, and is judged by its best. */
    private static final List<Integer> FFTW_BATCH_SAMPLES = List.of(2048, 16_384);

    /** Returns those of some CPU back ends and, if it is installed and {@code vector} is among them, FFTW's. */
    static List<Contender> all(List<String> backends, int sf) {
        List<Contender> all = new ArrayList<>();
        backends.forEach(name -> all.add(new Contender(name, Math.max(1, Arithmetic.DECHIRP_BATCH >> sf))));
        if (backends.contains(VECTOR) && Fftw.version().isPresent()) {
            TreeSet<Integer> batches = new TreeSet<>(List.of(1));
            FFTW_BATCH_SAMPLES.forEach(samples -> batches.add(Math.max(1, samples >> sf)));
            batches.forEach(batch -> all.add(new Contender(FFTW, batch)));
            batches.forEach(batch -> all.add(new Contender(FFTW_ALONE, batch)));
        }
        return all;
    }

    /** Returns one pass over the symbols, which throws if it reads one wrongly. */
    Runnable prepare(Symbols symbols) {
        // All of them need the Vector API for their argmax.
        Arithmetic vector = Arithmetic.vector();
        return switch (code) {
            case FFTW -> new FftwTransform(symbols, batch)::demodulate;
            case FFTW_ALONE -> new FftwTransform(symbols, batch)::transformOnly;
            default -> new OwnTransform(code.equals(VECTOR) ? vector : Arithmetic.reference(), symbols)::demodulate;
        };
    }
}

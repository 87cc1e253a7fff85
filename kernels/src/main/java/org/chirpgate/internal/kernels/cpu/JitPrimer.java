package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Signal;

/**
 * Calls every vector kernel a few times on a few values. Until the JIT has compiled it, vector code is a thousand times
 * slower than after, so it should not meet real blocks before then. The launcher's flags make these calls enough.
 */
final class JitPrimer {
    private static final int CALLS = 12;
    private static final int COUNT = 64;
    private static final Aligned ONES = Aligned.of(Signal.ones(512));

    private static boolean primed;

    private JitPrimer() {}

    /** Primes all but the conversions, once. */
    static synchronized void prime(Arithmetic math) {
        if (primed) {
            return;
        }
        Signal in = ONES.signal();
        Aligned out = Aligned.zeros(ONES.length());
        float[] tally = Aligned.reals(2 * COUNT);
        for (int call = 0; call < CALLS; call++) {
            math.fft(512, in, 0, ONES, out.signal(), 0);
            math.dechirp(8 + call % 2, in, 0, 512, out.re());
            math.power(in, 0, COUNT, out.re(), 0);
            math.decimate(in, 0, in.re(), out, 2 * COUNT);
            math.fft(256, in, 0, ONES, out.signal(), 0);
            math.turn(in, 0, 0, call % 2 == 0, out.signal(), 0, COUNT);
            math.fold(in, 0, ONES, 0, out, COUNT);
            math.vote(in.re(), 0, 1 / math.energy(in, 0, 2 * COUNT), tally, ORIGIN + COUNT, COUNT);
            math.oscillate(0, 0, 0, out, COUNT);
            math.multiply(in, 0, ONES, out.signal(), 0, COUNT);
        }
        primed = true;
    }

    /** Primes the one conversion that a radio needs. */
    static void prime(Arithmetic math, Encoding encoding) {
        byte[] bytes = new byte[2 * COUNT * encoding.bytesPerSample()];
        Aligned out = Aligned.zeros(2 * COUNT);
        for (int call = 0; call < CALLS; call++) {
            math.convert(encoding, bytes, 0, 1, out, 2 * COUNT);
        }
    }
}

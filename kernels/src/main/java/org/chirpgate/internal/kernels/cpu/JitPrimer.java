package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Signal;

/**
 * Calls every vector kernel a few times on a few values. Until the JIT has compiled it, vector code is a thousand times
 * slower than after, so it should not meet real blocks before then. The launcher's flags make these calls enough.
 */
final class JitPrimer {
    private static final int CALLS = 12;
    private static final int COUNT = 64;
    private static final Aligned ONES = Aligned.of(Signal.ones(512));

    /** Kernels that one thread primes together. Threads that come at once take different groups. */
    private static final class Group {
        private final ReentrantLock lock = new ReentrantLock();
        private final Calls calls;
        private boolean primed;

        Group(Calls calls) {
            this.calls = calls;
        }
    }

    /** Calls each kernel of a group. Any branch goes by {@code even}, so that none is left out of the compiled code. */
    private interface Calls {
        void make(Arithmetic math, Signal in, Aligned out, boolean even);
    }

    private static final List<Group> GROUPS =
            List.of(new Group(JitPrimer::search), new Group(JitPrimer::fft), new Group(JitPrimer::loops));

    private JitPrimer() {}

    /** Returns when all that every radio needs has been primed. */
    static void prime(Arithmetic math) {
        for (Group group : GROUPS) {
            if (group.lock.tryLock()) {
                primeAndUnlock(group, math);
            }
        }
        for (Group group : GROUPS) {
            group.lock.lock();
            primeAndUnlock(group, math);
        }
    }

    private static void primeAndUnlock(Group group, Arithmetic math) {
        try {
            for (int call = 0; !group.primed && call < CALLS; call++) {
                group.calls.make(math, ONES.signal(), Aligned.zeros(ONES.length()), call % 2 == 0);
            }
            group.primed = true;
        } finally {
            group.lock.unlock();
        }
    }

    private static void search(Arithmetic math, Signal in, Aligned out, boolean even) {
        math.dechirp(8, in, ORIGIN, 512, out.re());
        math.dechirp(9, in, ORIGIN, 512, out.re());
    }

    private static void fft(Arithmetic math, Signal in, Aligned out, boolean even) {
        math.mixedFft(512, in, ORIGIN, 0, even ? 0 : 0.5, 1, out.signal(), 0);
        math.mixedFft(256, in, ORIGIN, 0, 0, 1, out.signal(), 0);
    }

    private static void loops(Arithmetic math, Signal in, Aligned out, boolean even) {
        float scale = 1 / math.energy(in, ORIGIN, 2 * COUNT);
        int[] tally = new int[ORIGIN + 2 * COUNT];
        tally[ORIGIN] = even ? 0 : Tally.ABOVE;
        math.vote(in.re(), ORIGIN, scale, tally, ORIGIN + COUNT, COUNT);
        math.peakPower(in, ORIGIN, COUNT);
        math.nextAbove(in, ORIGIN, ORIGIN + COUNT + 1, even ? 0 : 1);
        math.power(in, ORIGIN, COUNT, out.re(), 0);
        math.decimate(in, ORIGIN, in.re(), out, 2 * COUNT);
        math.turn(in, ORIGIN, 0, even, out.signal(), 0, COUNT);
        math.fold(in, ORIGIN, ONES, 0, out, COUNT);
        math.subtract(in, ORIGIN, 1, out.signal(), 0, COUNT + 1);
        math.moments(in, ORIGIN, in, ORIGIN, COUNT + 1, new float[5]);
        math.subtractRamp(in, ORIGIN, new float[4], out.signal(), 0, COUNT + 1);
        math.oscillate(0, 0, 0, out, COUNT);
        math.multiply(in, ORIGIN, ONES, out.signal(), 0, COUNT);
    }

    /** Primes what only some radios need: one conversion, and the interpolation. */
    static void prime(Arithmetic math, BankPlan bank) {
        byte[] bytes = new byte[2 * COUNT * bank.encoding().bytesPerSample()];
        Signal out = Signal.zeros(2 * COUNT);
        BandMatrix matrix = new BandMatrix(16, new int[4], new int[4], new int[4], ONES.re());
        for (int call = 0; call < CALLS; call++) {
            math.convert(bank.encoding(), bytes, 0, 1, out, 0, 2 * COUNT);
            if (!bank.powerOfTwo()) {
                math.interpolate(ONES.signal(), ORIGIN, matrix, out, 0);
            }
        }
    }
}

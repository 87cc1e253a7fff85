package org.chirpgate.internal.kernels.cpu;

import java.util.function.IntUnaryOperator;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.chirpgate.internal.kernels.Signal;

/**
 * The vector width, chosen once. The kernels are written for any width from 4 to 16 lanes.
 *
 * <p>They pass no vectors to methods, and so repeat themselves: a call that the JIT fails to inline boxes its vectors,
 * which costs a hundred times the arithmetic. For the same reason a vector that is carried round a loop is only ever an argument, never
 * the receiver of a call, whose class the JIT would have to guess from a profile.
 */
final class Lanes {
    static final VectorSpecies<Float> FLOATS =
            FloatVector.SPECIES_PREFERRED.length() > 16 ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    static final int LANES = FLOATS.length();

    /** The legs of a transform's first and last butterflies. More than 8 would not fit the registers. */
    static final int RADIX = Math.min(LANES, 8);

    // The entries of a turn's matrix. RI is what the real part of the result takes from the imaginary part of a value.
    static final int RR = 0;
    static final int RI = LANES;
    static final int IR = 2 * LANES;
    static final int II = 3 * LANES;

    /** Gives a twiddle's phase in cycles. */
    interface Phases {
        double of(int vector, int lane);
    }

    private Lanes() {}

    static boolean wideEnough() {
        return LANES >= 4;
    }

    /**
     * Returns an index below 2^26 unchanged, in a way that tells the JIT its range. No array here is that long. A kernel bounds
     * its arguments before its loop. Their sums then cannot overflow, so the JIT adds them to each array's address once, where
     * otherwise a third of a loop's instructions would work out indices.
     */
    static int bounded(int index) {
        return index & 0x03FF_FFFF;
    }

    /** Returns the lanes that take runs from two vectors in turn, beginning at lane {@code first} of each. */
    static float[] zip(int run, int first) {
        return table(lane -> first + lane / (2 * run) * run + lane % run + lane / run % 2 * LANES);
    }

    /** Returns a whole number for each lane, as {@link FloatVector#selectFrom} takes them. */
    static float[] table(IntUnaryOperator value) {
        float[] out = new float[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            out[lane] = value.applyAsInt(lane);
        }
        return out;
    }

    /** Returns twiddles as the passes take them: a vector of cosines, then one of sines. */
    static float[] twiddles(int vectors, Phases phases) {
        Signal turns = Signal.polar(vectors * LANES, 1, i -> phases.of(i / LANES, i % LANES));
        float[] table = Aligned.reals(2 * turns.length());
        for (int i = 0; i < turns.length(); i++) {
            int at = Aligned.ORIGIN + 2 * (i & -LANES) + i % LANES;
            table[at] = turns.re()[i];
            table[at + LANES] = turns.im()[i];
        }
        return table;
    }

    /**
     * Returns turns as their matrices. Each entry is read once, so the JIT makes its load part of a multiplication. That takes
     * four instructions for seven, and pays while a table is small.
     */
    static float[] matrices(int vectors, Phases phases) {
        Signal turns = Signal.polar(vectors * LANES, 1, i -> phases.of(i / LANES, i % LANES));
        float[] table = new float[matrix(vectors)];
        for (int i = 0; i < turns.length(); i++) {
            int at = matrix(i / LANES) + i % LANES;
            table[at + RR] = turns.re()[i];
            table[at + RI] = -turns.im()[i];
            table[at + IR] = turns.im()[i];
            table[at + II] = turns.re()[i];
        }
        return table;
    }

    /** Returns where one of the {@link #matrices} begins. */
    static int matrix(int vector) {
        return Aligned.ORIGIN + 4 * LANES * vector;
    }

    /** Adds up a stored vector. Not reduceLanes: its order of additions changes once it is compiled, and so would the packets. */
    static float sum(float[] values, int from) {
        float sum = 0;
        for (int lane = from; lane < from + LANES; lane += 4) {
            sum += (values[lane] + values[lane + 1]) + (values[lane + 2] + values[lane + 3]);
        }
        return sum;
    }
}

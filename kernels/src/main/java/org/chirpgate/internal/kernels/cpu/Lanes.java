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

    /** Gives a twiddle's phase in cycles. */
    interface Phases {
        double of(int vector, int lane);
    }

    private Lanes() {}

    static boolean wideEnough() {
        return LANES >= 4;
    }

    /**
     * Returns an index unchanged, in a way that tells the JIT its range. Constants added to it then become part of the
     * address, where otherwise each access would need two instructions more.
     */
    static int bounded(int index) {
        return index & 0x0FFF_FFFF;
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

    /** Adds up a stored vector. Not reduceLanes: its order of additions changes once it is compiled, and so would the packets. */
    static float sum(float[] values, int from) {
        float sum = 0;
        for (int lane = from; lane < from + LANES; lane += 4) {
            sum += (values[lane] + values[lane + 1]) + (values[lane + 2] + values[lane + 3]);
        }
        return sum;
    }
}

package org.chirpgate.internal.bench.loops;

import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Finds the strongest bin of a spectrum. Powers are compared by their bits, which order alike and cost less. */
public final class Argmax {
    static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
    static final int LANES = FLOATS.length();

    private static final IntVector LANE_BINS = IntVector.zero(INTS).addIndex(1);

    private Argmax() {}

    /** Returns the strongest of {@code bins} values, a multiple of 16. */
    public static int of(float[] powers, int from, int bins) {
        IntVector highest = IntVector.zero(INTS);
        IntVector where = highest;
        for (int bin = 0; bin < bins; bin += LANES) {
            IntVector power = fromArray(FLOATS, powers, from + bin).reinterpretAsInts();
            where = where.blend(IntVector.broadcast(INTS, bin), power.compare(VectorOperators.GT, highest));
            highest = highest.max(power);
        }
        VectorMask<Integer> losers = highest.lt(highest.reduceLanes(VectorOperators.MAX));
        return where.add(LANE_BINS).blend(0, losers).reduceLanes(VectorOperators.MAX);
    }
}

package org.chirpgate.internal.bench.loops;

import static org.chirpgate.internal.bench.loops.Argmax.FLOATS;
import static org.chirpgate.internal.bench.loops.Argmax.INTS;
import static org.chirpgate.internal.bench.loops.Argmax.LANES;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;

/** Dechirp and argmax in the layout that FFTW is fastest on: native memory, each real part before its imaginary one. */
public final class Interleaved {
    /** The size of one complex value. */
    public static final int BYTES = 2 * Float.BYTES;

    private static final int VECTOR_BYTES = LANES * Float.BYTES;
    private static final ByteOrder ORDER = ByteOrder.nativeOrder();
    private static final VectorShuffle<Float> SWAP = VectorShuffle.fromOp(FLOATS, lane -> lane ^ 1);
    private static final VectorMask<Float> ODD = VectorMask.fromLong(FLOATS, 0xAAAA_AAAA_AAAA_AAAAL);
    private static final IntVector LANE_BYTES = IntVector.fromArray(
            INTS,
            IntStream.range(0, LANES)
                    .map(lane -> lane / 2 * BYTES + lane % 2 * VECTOR_BYTES)
                    .toArray(),
            0);

    /** Addressing through one constant segment lets the compiler drop its checks, which would slow FFTW's side only. */
    @SuppressWarnings("restricted")
    private static final MemorySegment MEMORY = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);

    private Interleaved() {}

    /**
     * Multiplies {@code bytes} of values by factors. All are given by their addresses.
     *
     * @param cosines each factor's real part, twice
     * @param sines each factor's imaginary part, negated and then as it is
     */
    public static void multiply(long in, long cosines, long sines, long out, int bytes) {
        for (int at = 0; at < bytes; at += VECTOR_BYTES) {
            FloatVector values = load(in + at);
            values.fma(load(cosines + at), values.rearrange(SWAP).mul(load(sines + at)))
                    .intoMemorySegment(MEMORY, out + at, ORDER);
        }
    }

    /** Returns the strongest of {@code bytes} of values, as {@link Argmax} does. */
    public static int argmax(long spectrum, int bytes) {
        IntVector highest = IntVector.zero(INTS);
        IntVector where = highest;
        for (int at = 0; at < bytes; at += 2 * VECTOR_BYTES) {
            FloatVector first = load(spectrum + at);
            FloatVector second = load(spectrum + at + VECTOR_BYTES);
            // Even lanes get the first vector's powers and odd lanes the second's, so that no lane is idle.
            FloatVector one = first.blend(second, ODD);
            FloatVector other = second.blend(first, ODD).rearrange(SWAP);
            IntVector power = one.fma(one, other.mul(other)).reinterpretAsInts();
            where = where.blend(IntVector.broadcast(INTS, at), power.compare(VectorOperators.GT, highest));
            highest = highest.max(power);
        }
        VectorMask<Integer> losers = highest.lt(highest.reduceLanes(VectorOperators.MAX));
        return where.add(LANE_BYTES).blend(0, losers).reduceLanes(VectorOperators.MAX) / BYTES;
    }

    private static FloatVector load(long address) {
        return FloatVector.fromMemorySegment(FLOATS, MEMORY, address, ORDER);
    }
}

package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Lanes.FLOATS;
import static org.chirpgate.internal.kernels.cpu.Lanes.LANES;
import static org.chirpgate.internal.kernels.cpu.Lanes.bounded;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.chirpgate.internal.kernels.Encoding;
import org.chirpgate.internal.kernels.Signal;

/** Raw samples to floats. Each method does as many whole steps as fit in {@code count}, and returns how far it got. */
final class VectorConversion {
    private static final VectorSpecies<Byte> BYTES = FLOATS.withLanes(byte.class);
    private static final float[] EVEN = Lanes.table(lane -> 2 * lane);
    private static final float[] ODD = Lanes.table(lane -> 2 * lane + 1);
    private static final float[] ZIP_LOW = Lanes.zip(1, 0);
    private static final float[] ZIP_HIGH = Lanes.zip(1, LANES / 2);

    /** A float with these bits and an unsigned integer in its low 16 is 2^23 plus that integer. */
    private static final int INTEGER_BITS = 0x4B00_0000;

    private static final float INTEGER_BASE = 0x1p23f;

    private VectorConversion() {}

    static int convert(Encoding encoding, byte[] bytes, int offset, float gain, Signal out, int to, int count) {
        float scale = gain / encoding.fullScale();
        return switch (encoding) {
            case U8 -> fromBytes(bytes, offset, 0, encoding.zero(), scale, out.re(), out.im(), to, count);
            case S8 -> fromBytes(bytes, offset, 0x80, 0x80, scale, out.re(), out.im(), to, count);
            case S16 -> fromShorts(bytes, offset, scale, out.re(), out.im(), to, count);
            case F32 -> fromFloats(bytes, offset, scale, out.re(), out.im(), to, count);
        };
    }

    /** Flipping the top bit makes a signed byte unsigned. A lane holds two samples. */
    private static int fromBytes(
            byte[] bytes, int offset, int flip, float zero, float scale, float[] re, float[] im, int to, int count) {
        FloatVector low = FloatVector.fromArray(FLOATS, ZIP_LOW, 0);
        FloatVector high = FloatVector.fromArray(FLOATS, ZIP_HIGH, 0);
        int bits = INTEGER_BITS | flip;
        int source = bounded(offset), target = bounded(to), end = bounded(count) & -(2 * LANES);
        for (int i = 0; i < end; i += 2 * LANES) {
            IntVector words = ByteVector.fromArray(BYTES, bytes, source + 2 * i).reinterpretAsInts();
            for (int part = 0; part < 2; part++) {
                IntVector shifted = words.lanewise(VectorOperators.LSHR, 8 * part);
                FloatVector even =
                        shifted.and(0xFF).lanewise(VectorOperators.XOR, bits).reinterpretAsFloats();
                FloatVector odd = shifted.lanewise(VectorOperators.LSHR, 16)
                        .and(0xFF)
                        .lanewise(VectorOperators.XOR, bits)
                        .reinterpretAsFloats();
                float[] out = part == 0 ? re : im;
                low.selectFrom(even, odd).sub(INTEGER_BASE).sub(zero).mul(scale).intoArray(out, target + i);
                high.selectFrom(even, odd)
                        .sub(INTEGER_BASE)
                        .sub(zero)
                        .mul(scale)
                        .intoArray(out, target + i + LANES);
            }
        }
        return end;
    }

    private static int fromShorts(byte[] bytes, int offset, float scale, float[] re, float[] im, int to, int count) {
        int bits = INTEGER_BITS | 0x8000;
        float zero = INTEGER_BASE + 0x8000;
        int source = bounded(offset), target = bounded(to), end = bounded(count) & -LANES;
        for (int i = 0; i < end; i += LANES) {
            IntVector words = ByteVector.fromArray(BYTES, bytes, source + 4 * i).reinterpretAsInts();
            IntVector first = words.and(0xFFFF).lanewise(VectorOperators.XOR, bits);
            IntVector second = words.lanewise(VectorOperators.LSHR, 16).lanewise(VectorOperators.XOR, bits);
            first.reinterpretAsFloats().sub(zero).mul(scale).intoArray(re, target + i);
            second.reinterpretAsFloats().sub(zero).mul(scale).intoArray(im, target + i);
        }
        return end;
    }

    private static int fromFloats(byte[] bytes, int offset, float scale, float[] re, float[] im, int to, int count) {
        FloatVector even = FloatVector.fromArray(FLOATS, EVEN, 0);
        FloatVector odd = FloatVector.fromArray(FLOATS, ODD, 0);
        FloatVector zero = FloatVector.zero(FLOATS);
        int source = bounded(offset), target = bounded(to), end = bounded(count) & -LANES;
        for (int i = 0; i < end; i += LANES) {
            FloatVector first =
                    ByteVector.fromArray(BYTES, bytes, source + 8 * i).reinterpretAsFloats();
            FloatVector second = ByteVector.fromArray(BYTES, bytes, source + 8 * i + 4 * LANES)
                    .reinterpretAsFloats();
            FloatVector real = even.selectFrom(first, second).mul(scale);
            FloatVector imaginary = odd.selectFrom(first, second).mul(scale);
            zero.blend(real, real.abs().compare(VectorOperators.LE, Encoding.FLOAT_LIMIT))
                    .intoArray(re, target + i);
            zero.blend(imaginary, imaginary.abs().compare(VectorOperators.LE, Encoding.FLOAT_LIMIT))
                    .intoArray(im, target + i);
        }
        return end;
    }
}

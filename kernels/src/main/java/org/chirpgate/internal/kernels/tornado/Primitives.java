package org.chirpgate.internal.kernels.tornado;

import static org.chirpgate.internal.kernels.device.Kernel.TILE;

import org.chirpgate.internal.kernels.Signal;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.math.TornadoMath;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/**
 * What the kernels share. A work-item is one lane, and complex values in global memory are pairs of floats. A kernel can
 * make no object, so a function of complex values returns the part that it is asked for.
 *
 * <p>TornadoVM 5.2 indexes a local array wrongly once it is passed on. So each kernel has its own loop over the
 * butterflies, and only their arithmetic is here.
 */
public final class Primitives {
    static final int RE = 0;
    static final int IM = 1;

    private static final int MANTISSA_BITS = 23;

    /** The constants begin with a scale for each sign and exponent of a float, and go on with the roots of unity. */
    private static final int ROOTS = 1 << (Float.SIZE - MANTISSA_BITS);

    private Primitives() {}

    static FloatArray constants() {
        FloatArray constants = new FloatArray(ROOTS + TILE);
        for (int top = 0; top < ROOTS; top++) {
            float scale = Float.intBitsToFloat(top << MANTISSA_BITS);
            float normal = scale == 0 ? Math.copySign(Float.MIN_NORMAL, scale) : scale;
            constants.set(top, Float.isInfinite(scale) ? 0 : normal);
        }
        Signal roots = Signal.polar(TILE / 2, 1, k -> -(double) k / TILE);
        for (int k = 0; k < TILE / 2; k++) {
            constants.set(ROOTS + 2 * k, roots.re()[k]);
            constants.set(ROOTS + 2 * k + 1, roots.im()[k]);
        }
        return constants;
    }

    /** A kernel: copies what came up to where the other kernels read it. */
    public static void stage(KernelContext context, IntArray sent, IntArray upload) {
        upload.set(context.globalIdx, sent.get(context.globalIdx));
    }

    /** A kernel: puts silence before the first batch. */
    public static void clear(KernelContext context, FloatArray rings, IntArray votes) {
        for (int i = context.globalIdx; i < rings.getSize(); i += context.globalGroupSizeX) {
            rings.set(i, 0);
        }
        for (int i = context.globalIdx; i < votes.getSize(); i += context.globalGroupSizeX) {
            votes.set(i, 0);
        }
    }

    static int jobs(IntArray upload, int launch) {
        return upload.get(2 * launch + 1);
    }

    /** Returns the word at which a work-group's job begins. The job's first field is its first work-group. */
    static int findJob(IntArray upload, int launch, int jobWords, int group) {
        int table = upload.get(2 * launch) >> 2;
        int last = jobs(upload, launch) - 1;
        int low = 0;
        for (int span = last; span > 0; span >>= 1) {
            int probe = TornadoMath.min(low + ((span + 1) >> 1), last);
            low += (probe - low) & ~((group - upload.get(table + probe * jobWords)) >> 31);
        }
        return table + low * jobWords;
    }

    /** Returns the float that a word holds, or zero if that is not finite. TornadoVM has no cast that keeps the bits. */
    static float real(FloatArray constants, int word) {
        int top = (word >> MANTISSA_BITS) & (ROOTS - 1);
        int leading = TornadoMath.min(top & (ROOTS / 2 - 1), 1) << MANTISSA_BITS;
        return (leading | (word & ((1 << MANTISSA_BITS) - 1))) * 0x1p-23f * constants.get(top);
    }

    /** Takes a phase of 2^32 to the cycle. It is a Taylor series, which is the same on every driver. */
    private static float sin(int phase) {
        // Beyond a quarter of a cycle either way, the phase is mirrored.
        int mirror = ((phase ^ (phase << 1)) >> 31) & Integer.MAX_VALUE;
        float x = (phase ^ mirror) * (float) (Math.PI * 0x1p-31);
        float y = x * x;
        float tail = -1 / 5040f + y * (1 / 362880f + y * (-1 / 39916800f));
        return x + x * y * (-1 / 6f + y * (1 / 120f + y * tail));
    }

    static float power(float re, float im) {
        return re * re + im * im;
    }

    /** Returns where a point of a tile goes before its FFT: its place in its row is bit-reversed. */
    static int reordered(int point, int bits) {
        int place = point & ((1 << bits) - 1);
        int x = (place & 0x5555) << 1 | (place >> 1 & 0x5555);
        x = (x & 0x3333) << 2 | (x >> 2 & 0x3333);
        x = (x & 0x0f0f) << 4 | (x >> 4 & 0x0f0f);
        return point - place + (((x & 0xff) << 8 | x >> 8) >> (16 - bits));
    }

    /** Returns the first point of one of the {@code TILE / 2} butterflies of a radix-2 level. The other is 2^level on. */
    static int butterfly(int pair, int level) {
        return 2 * pair - (pair & ((1 << level) - 1));
    }

    /** Returns a part of a butterfly's second point after its twiddle. */
    static float twiddled(FloatArray constants, int pair, int level, float re, float im, int part) {
        return timesValue(re, im, constants, ROOTS / 2 + (pair & ((1 << level) - 1)) * ((TILE / 2) >> level), part);
    }

    /** Returns a part of a product with the complex value at an index. */
    static float timesValue(float re, float im, FloatArray values, int index, int part) {
        return times(re, im, values.get(2 * index), values.get(2 * index + 1), part);
    }

    /** Returns a part of a value that is turned by a phase. */
    static float turned(float re, float im, int phase, int part) {
        return times(re, im, sin(phase + (1 << 30)), sin(phase), part);
    }

    private static float times(float re, float im, float otherRe, float otherIm, int part) {
        return part == RE ? re * otherRe - im * otherIm : re * otherIm + im * otherRe;
    }
}

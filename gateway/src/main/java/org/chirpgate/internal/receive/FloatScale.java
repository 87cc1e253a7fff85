package org.chirpgate.internal.receive;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Chooses a gain that keeps the powers of float samples inside a float's range, whatever their scale. */
final class FloatScale {
    private static final VarHandle FLOATS =
            MethodHandles.byteArrayViewVarHandle(float[].class, ByteOrder.LITTLE_ENDIAN);

    /** The median of this many values is not moved by a few that are damaged. */
    private static final int PROBES = 15;

    /** Between these, the square of a sum of samples is a normal float with 60 dB to spare. */
    private static final float LOWEST = 1e-7f;

    private static final float HIGHEST = 1e5f;
    private static final int MAX_EXPONENT = 126;

    private final float[] magnitudes = new float[PROBES];

    /** Returns the gain for the block between two byte offsets: the current one wherever that will do. */
    float gainFor(byte[] bytes, int from, int end, float current) {
        int step = (end - from - Float.BYTES) / Float.BYTES / (PROBES - 1) * Float.BYTES;
        int found = 0;
        for (int i = 0; i < PROBES; i++) {
            float magnitude = Math.abs((float) FLOATS.get(bytes, from + i * step));
            if (magnitude > 0 && magnitude <= Float.MAX_VALUE) {
                magnitudes[found++] = magnitude;
            }
        }
        if (found == 0) {
            return current;
        }
        Arrays.sort(magnitudes, 0, found);
        float median = magnitudes[found / 2];
        if (median * current > LOWEST && median * current < HIGHEST) {
            return current;
        }
        return Math.scalb(1f, Math.clamp(-Math.getExponent(median), -MAX_EXPONENT, MAX_EXPONENT));
    }
}

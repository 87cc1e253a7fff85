package org.chirpgate.internal.kernels.cpu;

import org.chirpgate.internal.kernels.Signal;

/**
 * Complex values that begin at {@link #ORIGIN} of their arrays, so that no vector of them straddles two cache lines.
 * That holds where the JVM aligns objects to 64 bytes, as the launcher asks, and elsewhere does no harm.
 */
public record Aligned(Signal signal) {
    /**
     * The floats from the end of an array's header to the next cache line, and then a page that nothing uses. Prefetchers
     * run past the end of an array, and would keep taking the first lines of the next one from the core that writes them.
     */
    public static final int ORIGIN = 12 + 1024;

    /** The first-level cache has a set for each line of this many floats. */
    private static final int PAGE = 1024;

    /**
     * Arrays are this much longer than whole pages, which sets the imaginary parts a third of a page from the real ones. A
     * transform's legs are a power of two apart, and with both parts in one set a large one takes a fifth longer.
     */
    private static final int STAGGER = 332;

    /** Returns room for at least so many values. */
    public static Aligned zeros(int length) {
        return new Aligned(Signal.zeros(Math.ceilDiv(ORIGIN + length - STAGGER, PAGE) * PAGE + STAGGER));
    }

    /** Returns room for real values that begin at the origin. */
    public static float[] reals(int length) {
        return new float[ORIGIN + length];
    }

    /** Returns a copy of some values. */
    public static Aligned of(Signal values) {
        Aligned out = zeros(values.length());
        System.arraycopy(values.re(), 0, out.re(), ORIGIN, values.length());
        System.arraycopy(values.im(), 0, out.im(), ORIGIN, values.length());
        return out;
    }

    public int length() {
        return signal.length() - ORIGIN;
    }

    public float[] re() {
        return signal.re();
    }

    public float[] im() {
        return signal.im();
    }
}

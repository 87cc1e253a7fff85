package org.chirpgate.internal.kernels;

/**
 * How raw samples are stored: I then Q, little-endian. A component {@code x} stands for {@code (x - zero) / fullScale}.
 */
public enum Encoding {
    U8(2, 127.4f, 128),
    S8(2, 0, 128),
    S16(4, 0, 32768),
    F32(8, 0, 1);

    /** After the batch's gain, a float component that is not within this of zero, NaN included, counts as zero. */
    public static final float FLOAT_LIMIT = 1e9f;

    private final int bytesPerSample;
    private final float zero;
    private final float fullScale;

    Encoding(int bytesPerSample, float zero, float fullScale) {
        this.bytesPerSample = bytesPerSample;
        this.zero = zero;
        this.fullScale = fullScale;
    }

    public int bytesPerSample() {
        return bytesPerSample;
    }

    public float zero() {
        return zero;
    }

    public float fullScale() {
        return fullScale;
    }
}

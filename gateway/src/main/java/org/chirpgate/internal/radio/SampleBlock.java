package org.chirpgate.internal.radio;

import java.nio.ByteBuffer;

/** A run of whole samples, and what happened just before it. Blocks are reused, so that reading allocates nothing. */
public final class SampleBlock {
    static final int BYTES = 64 << 10;

    final ByteBuffer bytes = ByteBuffer.allocate(BYTES);
    Tuning tuning;
    long missingBefore;
    boolean restarts;
    long arrivalNanos;
    long epoch;
    long endSample;

    SampleBlock(Tuning tuning) {
        this.tuning = tuning;
    }

    public ByteBuffer bytes() {
        return bytes;
    }

    public Tuning tuning() {
        return tuning;
    }

    /** Returns the samples that were lost or shed between the previous block and this one. */
    public long missingBefore() {
        return missingBefore;
    }

    /** Returns whether the stream broke before this block, for a time that nothing in it tells. */
    public boolean restarts() {
        return restarts;
    }

    /** Returns the epoch of the {@link SampleClock} in which the samples came. */
    public long epoch() {
        return epoch;
    }

    /** Returns that clock's count after the last of the samples. */
    public long endSample() {
        return endSample;
    }

    /** Returns {@link System#nanoTime} when the last of the samples arrived. */
    public long arrivalNanos() {
        return arrivalNanos;
    }
}

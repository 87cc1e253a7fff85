package org.chirpgate.internal.radio.tx;

import java.io.IOException;
import java.util.OptionalLong;

/** A few milliseconds of samples, which a port may take in several goes. */
final class Chunk {
    private final float[] iq;
    private int length;
    private int taken;

    Chunk(double rateHz) {
        iq = new float[2 * (int) Math.ceil(Sender.PIECE_SECONDS * rateHz)];
    }

    float[] iq() {
        return iq;
    }

    /** Starts a piece of at most so many samples, and returns how many the caller is to put in it. */
    int refill(long most) {
        length = (int) Math.min(most, iq.length / 2);
        taken = 0;
        return length;
    }

    void discard() {
        taken = length;
    }

    int remaining() {
        return length - taken;
    }

    /** Offers what remains, and returns how much of it was taken. */
    int writeTo(Port port, OptionalLong startNanos, boolean last) throws IOException {
        int samples = port.write(iq, taken, remaining(), startNanos, last);
        taken += samples;
        return samples;
    }
}

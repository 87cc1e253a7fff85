package org.chirpgate.internal.simulate;

/** Something that is on the air for a time. Its samples are asked for in order, and each of them once. */
interface Emitter {
    double startSeconds();

    double endSeconds();

    /** Adds the stream's samples from {@code first} up to {@code end}, as I and Q from {@code iq[at]} on. */
    void add(long first, long end, float[] iq, int at);
}

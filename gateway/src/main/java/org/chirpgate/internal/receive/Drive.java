package org.chirpgate.internal.receive;

/** A way to take rounds through the kernels and the channels' receivers.  */
interface Drive {
    /** Begins a round, counting from 0. When it returns, the batches' bytes are no longer needed. */
    void start(long number);

    /** Returns how many rounds are finished. */
    long finished();

    /** Works until a number of the rounds that have begun are finished. */
    default void await(long rounds) {}

    /** Finishes what a failure has left possible, and returns once no thread is at work. */
    default void settle() {}

    /** Returns the elapsed time that is due to the channels' receivers. All rounds must be finished. */
    long frameNanos();
}

package org.chirpgate.internal.receive;

/** A way to take rounds through the kernels and the channels' receivers. It has a list of them, used in turn. */
interface Drive {
    /** Begins the next round. When it returns, the batches' bytes are no longer needed. */
    void start();

    /** Returns how many rounds are finished. */
    long finished();

    /** Works until a number of the rounds that have begun are finished. */
    default void await(long rounds) {}

    /** Gives up the rounds that are not finished, and returns once no thread works on them. */
    default void stop() {}

    /** Returns the time spent in the channels' receivers, averaged over the threads. All rounds must be finished. */
    long frameNanos();
}

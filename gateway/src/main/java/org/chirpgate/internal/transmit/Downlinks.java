package org.chirpgate.internal.transmit;

import org.jspecify.annotations.Nullable;

/** Where servers' links hand in their downlinks. It is safe on any thread, and does not block. */
public interface Downlinks {
    /**
     * The answer on queueing.
     *
     * @param refusal null if the downlink is accepted
     * @param powerDbm at which an accepted one will go out, which may be less than it asked for
     */
    record Verdict(@Nullable Result refusal, double powerDbm) {}

    /** Is told how an accepted downlink fares, on any thread, and must not block. */
    @FunctionalInterface
    interface Progress {
        /** Comes at most once, soon after the frame has begun, and before the end of every frame that is sent. */
        default void onAir(long startMicros) {}

        /** Comes exactly once. */
        void ended(DownlinkReport report);
    }

    /**
     * Queues a downlink or refuses it.
     *
     * @param server who asks, for the log
     */
    Verdict submit(String server, Downlink downlink, Progress progress);

    /** Returns the LoRa sync word of the gateway's network. */
    int syncWord();
}

package org.chirpgate.internal.transmit;

import java.util.function.Consumer;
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

    /**
     * Queues a downlink or refuses it.
     *
     * @param server who asks, for the log
     * @param ended is told once how an accepted downlink ended, on any thread, and must not block
     */
    Verdict submit(String server, Downlink downlink, Consumer<DownlinkReport> ended);

    /** Returns the LoRa sync word of the gateway's network. */
    int syncWord();
}

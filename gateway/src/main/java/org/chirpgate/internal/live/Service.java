package org.chirpgate.internal.live;

import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.chirpgate.internal.status.GatewayStatus;
import org.chirpgate.internal.status.OutputStatus;

/** What {@code run} runs: a gateway, or a worker for distant ones. One thread calls {@link #run}; any may call the rest. */
public interface Service {
    /**
     * Runs until it is stopped or has no more input, then delivers what it has and closes everything.
     *
     * @param realTime whether the samples keep to the clock, so that the JIT is to be trained first
     */
    void run(boolean realTime) throws IOException;

    /** Asks {@link #run} to return. */
    void stop();

    GatewayStatus status();

    /** Adds the listeners' outputs to the status. */
    void reportOn(Supplier<List<OutputStatus>> states);
}

package org.chirpgate.internal.server;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.chirpgate.AnyChannel;
import org.chirpgate.FskStatistics;
import org.chirpgate.Statistics;
import org.chirpgate.internal.transmit.Downlinks;
import org.jspecify.annotations.Nullable;

/** A link to one network server, which keeps itself connected. No method blocks, and all are safe on any thread. */
public interface Forwarder {
    /** What a forwarder needs from the gateway. It calls these on its own thread, so they must not block. */
    interface Host {
        /** Returns the receiver's counts since the start, for the statistics that servers expect. */
        Statistics statistics();

        FskStatistics fskStatistics();

        /** Takes the channels that a Basics Station server asks for. It is called again at every reconnect. */
        void channelPlan(List<AnyChannel> channels);

        /** Returns where downlinks go, or null if the gateway only receives. The answer never changes. */
        @Nullable
        Downlinks downlinks();
    }

    /** Closes several forwarders side by side, and waits until they are done. */
    static void closeAll(List<Forwarder> forwarders, Duration deadline) {
        forwarders.stream().map(each -> each.close(deadline)).toList().forEach(CompletableFuture::join);
    }

    /** Sends an uplink, or queues it while the server is away. */
    void offer(Uplink uplink);

    ServerStatus status();

    /** Sends what is queued, then disconnects. The result completes by the deadline, whatever the server does. */
    CompletableFuture<Void> close(Duration deadline);
}

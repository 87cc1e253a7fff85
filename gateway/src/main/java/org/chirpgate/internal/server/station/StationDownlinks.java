package org.chirpgate.internal.server.station;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import org.chirpgate.internal.server.LinkContext;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.Downlinks;
import org.chirpgate.internal.transmit.Result;
import org.chirpgate.internal.transmit.Start;
import org.jspecify.annotations.Nullable;

/**
 * Takes one connection's downlinks through their windows. The protocol has no negative answer: a downlink is refused by
 * never confirming it with {@code dntxed}.
 *
 * @param downlinks null if the gateway only receives
 * @param out sends a message to the server
 */
record StationDownlinks(LinkContext context, @Nullable Downlinks downlinks, int runTag, Consumer<String> out) {
    // As Basics Station does it, for class C.
    private static final Duration RETRY_PAUSE = Duration.ofMillis(100);
    private static final int MAX_TRIES = 10;

    /** Takes a {@code dnmsg}. The configuration is null until the server has sent one. */
    void message(JsonNode message, @Nullable RouterConfig config) {
        take(config, reader -> reader.message(message));
    }

    /** Takes a {@code dnsched}. */
    void schedule(JsonNode message, @Nullable RouterConfig config) {
        message.path("schedule").forEach(entry -> take(config, reader -> reader.scheduled(entry)));
    }

    private void take(@Nullable RouterConfig config, Function<Dnmsg.Reader, Dnmsg> reading) {
        if (downlinks == null) {
            context.downlinkRefused();
            return;
        }
        if (config == null) {
            context.unusableDownlink("it came before the channel plan");
            return;
        }
        Dnmsg request;
        try {
            request = reading.apply(new Dnmsg.Reader(config, runTag, downlinks.syncWord()));
        } catch (IllegalArgumentException e) {
            context.unusableDownlink(String.valueOf(e.getMessage()));
            return;
        }
        new Attempts(downlinks, request).tryFrom(0);
    }

    /** One request's way through its windows. */
    private final class Attempts {
        private final Downlinks queue;
        private final Dnmsg request;
        private int retries;

        Attempts(Downlinks queue, Dnmsg request) {
            this.queue = queue;
            this.request = request;
        }

        void tryFrom(int first) {
            for (int i = first; i < request.windows().size(); i++) {
                int index = i;
                Consumer<DownlinkReport> ended = report -> context.execute(() -> ended(index, report));
                if (queue.submit(context.name(), request.windows().get(i).downlink(), ended)
                                .refusal()
                        == null) {
                    return;
                }
            }
            context.downlinkRefused();
        }

        private void ended(int index, DownlinkReport report) {
            if (report.result() == Result.SENT) {
                String confirmation = request.confirmation(request.windows().get(index), report, runTag);
                if (confirmation != null) {
                    out.accept(confirmation);
                }
            } else if (report.downlink().start() instanceof Start.Now && ++retries < MAX_TRIES) {
                context.after(RETRY_PAUSE, () -> tryFrom(index));
            } else {
                tryFrom(index + 1);
            }
        }
    }
}

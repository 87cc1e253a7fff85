package org.chirpgate.internal.server.station;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import org.chirpgate.internal.server.LinkContext;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.Downlinks;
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
        new Attempt(downlinks, request, 0, 1).submit();
    }

    /** One try of a request in one of its windows. */
    private final class Attempt implements Downlinks.Progress {
        private final Downlinks queue;
        private final Dnmsg request;
        private final int index;
        private final int tries;
        private volatile boolean confirmed;

        Attempt(Downlinks queue, Dnmsg request, int index, int tries) {
            this.queue = queue;
            this.request = request;
            this.index = index;
            this.tries = tries;
        }

        void submit() {
            Downlink downlink = request.windows().get(index).downlink();
            if (queue.submit(context.name(), downlink, this).refusal() != null) {
                fallBack();
            }
        }

        /** The frame's end would be too late: ChirpStack sends a class C frame again if it hears nothing for 2 s. */
        @Override
        public void onAir(long startMicros) {
            confirmed = true;
            String confirmation = request.confirmation(request.windows().get(index), startMicros, runTag);
            if (confirmation != null) {
                context.execute(() -> out.accept(confirmation));
            }
        }

        @Override
        public void ended(DownlinkReport report) {
            if (confirmed) {
                return;
            }
            if (report.downlink().start() instanceof Start.Now && tries < MAX_TRIES) {
                context.execute(
                        () -> context.after(RETRY_PAUSE, new Attempt(queue, request, index, tries + 1)::submit));
            } else {
                context.execute(this::fallBack);
            }
        }

        private void fallBack() {
            if (index + 1 < request.windows().size()) {
                new Attempt(queue, request, index + 1, 1).submit();
            } else {
                context.downlinkRefused();
            }
        }
    }
}

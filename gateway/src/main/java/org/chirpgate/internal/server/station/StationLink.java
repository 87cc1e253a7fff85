package org.chirpgate.internal.server.station;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.chirpgate.internal.server.Forwarder;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.server.Json;
import org.chirpgate.internal.server.Link;
import org.chirpgate.internal.server.LinkContext;
import org.chirpgate.internal.server.LinkErrors;
import org.chirpgate.internal.server.Protocol;
import org.chirpgate.internal.server.ServerAddress;
import org.chirpgate.internal.server.Tls;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.server.UplinkQueue.Entry;
import org.chirpgate.internal.server.UplinkQueue.Fate;
import org.jspecify.annotations.Nullable;

/**
 * The LNS protocol of LoRa Basics Station: ask {@code /router-info} for an address, connect to it, and wait for the
 * channel plan. The protocol acknowledges nothing, so a WebSocket ping follows the uplinks, and its pong stands for them.
 */
public final class StationLink implements Link {
    private static final String DISCOVERY_PATH = "/router-info";
    private static final Pattern HEADER_LINE = Pattern.compile("([\\w-]+): +(.*)");
    private static final Duration SETUP_TIMEOUT = Duration.ofSeconds(20);
    private static final int SILENT_KEEPALIVES = 3;

    /** Uplinks that may await their pong. */
    private static final int WINDOW = 32;

    /** What outlives a link. */
    private record Shared(
            ForwarderSettings settings, Forwarder.Host host, HttpHeaders headers, SslContext tls, int runTag) {}

    private final Shared shared;
    private final LinkContext context;
    private final StationDownlinks downlinks;
    private final Deque<Entry> unanswered = new ArrayDeque<>();
    private @Nullable WebSocket socket;
    private @Nullable RouterConfig config;
    private long sent;
    private int silentKeepalives;

    /** The server's clock less {@link System#nanoTime}, or NaN. */
    private double serverOffsetSeconds = Double.NaN;

    private StationLink(Shared shared, LinkContext context) {
        this.shared = shared;
        this.context = context;
        downlinks = new StationDownlinks(
                context,
                shared.host().downlinks(),
                shared.runTag(),
                text -> Objects.requireNonNull(socket).send(text));
    }

    public static Opener opener(ForwarderSettings settings, Forwarder.Host host) {
        RouterConfig any =
                new RouterConfig(List.of(new RouterConfig.DataRate(7, 125, true)), List.of(0), List.of(), List.of(), 0);
        StationMessages.uplink(Uplink.rehearsal(), any, 1, 0);
        int runTag = ThreadLocalRandom.current().nextInt(1, 256);
        Shared shared = new Shared(settings, host, headers(settings), sslContext(settings), runTag);
        return context -> new StationLink(shared, context);
    }

    @Override
    public void open() {
        ServerAddress address = shared.settings().address();
        String path = address.target().replaceFirst("\\?.*", "");
        String query = address.target().substring(path.length());
        String folder = path.replaceFirst("(" + DISCOVERY_PATH + ")?/*$", "");
        connect(address.withTarget(folder + DISCOVERY_PATH + query), new Discovery());
        context.after(SETUP_TIMEOUT, () -> {
            if (config == null) {
                context.fail("no channel plan came; check the address, and the gateway's frequency plan on the server");
            }
        });
    }

    @Override
    public void pump() {
        WebSocket out = socket;
        RouterConfig plan = config;
        if (out == null || plan == null) {
            return;
        }
        long before = sent;
        while (unanswered.size() < WINDOW) {
            Entry entry = context.queue().take();
            if (entry == null) {
                break;
            }
            double refTime = Double.isNaN(serverOffsetSeconds) ? 0 : serverOffsetSeconds + System.nanoTime() / 1e9;
            String message = StationMessages.uplink(entry.uplink(), plan, shared.runTag(), refTime);
            if (message == null) {
                context.queue().settle(entry, Fate.UNSUITABLE);
            } else {
                unanswered.addLast(entry);
                sent++;
                out.send(message);
            }
        }
        if (sent > before) {
            out.ping(sent);
        }
    }

    @Override
    public CompletableFuture<?> close() {
        config = null;
        return socket == null ? CompletableFuture.completedFuture(null) : socket.close();
    }

    private void connect(ServerAddress address, WebSocket.Listener listener) {
        socket = new WebSocket(context.loop(), address, shared.headers(), shared.tls(), listener);
    }

    /** Takes a bare key, a header's value, or a whole header line as Station's {@code tc.key} file has it. */
    private static HttpHeaders headers(ForwarderSettings settings) {
        HttpHeaders headers = new DefaultHttpHeaders();
        String token = settings.credentials().token();
        ServerAddress address = settings.address();
        if (token != null) {
            Matcher line = HEADER_LINE.matcher(token);
            return line.matches()
                    ? headers.set(line.group(1), line.group(2))
                    : headers.set(HttpHeaderNames.AUTHORIZATION, token.contains(" ") ? token : "Bearer " + token);
        }
        if (address.user() != null) {
            String login = address.user() + ":" + Objects.requireNonNullElse(address.password(), "");
            headers.set(
                    HttpHeaderNames.AUTHORIZATION,
                    "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
        }
        return headers;
    }

    private static SslContext sslContext(ForwarderSettings settings) {
        Tls tls = Tls.load(settings.credentials());
        try {
            return SslContextBuilder.forClient()
                    .sslProvider(SslProvider.JDK)
                    .endpointIdentificationAlgorithm("HTTPS")
                    .trustManager(tls.trust())
                    .keyManager(tls.identity())
                    .build();
        } catch (SSLException e) {
            throw new IllegalArgumentException(settings.address() + ": " + LinkErrors.describe(e), e);
        }
    }

    private abstract class Stage implements WebSocket.Listener {
        @Override
        public void binary() {
            context.malformed();
        }

        @Override
        public void pong(long number) {}

        @Override
        public void failed(String problem) {
            context.execute(() -> context.fail(problem));
        }
    }

    private final class Discovery extends Stage {
        @Override
        public void opened(WebSocket opened) {
            opened.send(StationMessages.discovery(shared.settings().gatewayId()));
        }

        @Override
        @SuppressWarnings("FutureReturnValueIgnored") // Nothing depends on the end of this connection.
        public void text(String message) {
            JsonNode answer = Json.read(message);
            String error = answer.path("error").asText("");
            if (!error.isEmpty()) {
                context.fail("the server refused the gateway (" + error + "); check the gateway id and the token");
                return;
            }
            ServerAddress next = address(answer.path("uri").asText());
            if (next == null) {
                context.malformed();
                context.fail("the server named no WebSocket address; check that it speaks Basics Station");
            } else if (shared.settings().address().tls() && !next.tls()) {
                context.fail(
                        "the server redirects to " + next + ", which has no TLS; set it up to name a wss:// address");
            } else {
                close();
                connect(next, new DataConnection());
            }
        }

        private static @Nullable ServerAddress address(String uri) {
            try {
                ServerAddress address = ServerAddress.parse(uri);
                return address.protocol() == Protocol.BASICS_STATION ? address : null;
            } catch (IllegalArgumentException e) {
                return null;
            }
        }
    }

    private final class DataConnection extends Stage {
        @Override
        public void opened(WebSocket opened) {
            opened.send(StationMessages.version());
            opened.ping(sent);
            context.every(shared.settings().intervals().keepalive(), () -> {
                if (++silentKeepalives > SILENT_KEEPALIVES) {
                    context.fail("the server has stopped answering");
                } else {
                    opened.ping(sent);
                }
            });
        }

        @Override
        public void pong(long number) {
            silentKeepalives = 0;
            while (!unanswered.isEmpty() && sent - unanswered.size() < number) {
                context.queue().settle(unanswered.removeFirst(), Fate.FORWARDED);
            }
            pump();
        }

        @Override
        public void text(String text) {
            JsonNode message = Json.read(text);
            double serverSeconds = message.path("MuxTime").doubleValue();
            if (serverSeconds > 0 && Double.isFinite(serverSeconds)) {
                serverOffsetSeconds = serverSeconds - System.nanoTime() / 1e9;
            }
            switch (message.path("msgtype").asText()) {
                case "router_config" -> configure(message);
                case "dnmsg" -> downlinks.message(message, config);
                case "dnsched" -> downlinks.schedule(message, config);
                // The first version of the protocol had this, and the gateway announces the second.
                case "dnframe" -> context.downlinkRefused();
                // GPS time serves only class B, and a server may not run commands here.
                case "timesync", "runcmd", "rmtsh" -> {}
                default -> context.malformed();
            }
        }

        private void configure(JsonNode message) {
            RouterConfig next;
            try {
                next = RouterConfig.parse(message);
            } catch (IllegalArgumentException e) {
                context.malformed();
                if (config == null) {
                    context.waiting("its channel plan cannot be used: " + e.getMessage());
                }
                return;
            }
            config = next;
            if (!next.channels().isEmpty()) {
                shared.host().channelPlan(next.channels());
            }
            context.connected();
            pump();
        }
    }
}

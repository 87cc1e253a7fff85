package org.chirpgate.internal.server.chirpstack;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import com.hivemq.client.mqtt.mqtt5.Mqtt5ClientBuilder;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5PubAckException;
import com.hivemq.client.mqtt.mqtt5.message.disconnect.Mqtt5DisconnectReasonCode;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5PublishResult;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.ThreadPerTaskExecutor;
import io.reactivex.schedulers.Schedulers;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.chirpgate.internal.server.Forwarder;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.server.IntervalCounts;
import org.chirpgate.internal.server.Link;
import org.chirpgate.internal.server.LinkContext;
import org.chirpgate.internal.server.LinkErrors;
import org.chirpgate.internal.server.ServerAddress;
import org.chirpgate.internal.server.Tls;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.server.UplinkQueue;
import org.chirpgate.internal.server.UplinkQueue.Entry;
import org.chirpgate.internal.server.UplinkQueue.Fate;
import org.chirpgate.internal.server.chirpstack.DownlinkFrame.Status;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.Downlinks;
import org.jspecify.annotations.Nullable;

/**
 * ChirpStack v4 over MQTT 5, the version that ChirpStack itself needs of its broker. Uplinks and statistics go at QoS 1,
 * so those that a dying connection swallows are sent again.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The disconnect listener hears of every failure.
public final class ChirpStackLink implements Link {
    /** Uplinks that may await their acknowledgement. */
    private static final int WINDOW = 16;

    private static final int MAX_PACKET_BYTES = 65_536;
    private static final int MAX_PENDING_COMMANDS = 256;

    private record Interval(IntervalCounts.Snapshot totals, Map<ChartCounts.Bar, Long> charts) {}

    private final ForwarderSettings settings;
    private final LinkContext context;
    private final IntervalCounts counts;
    private final ChartCounts charts;
    private final @Nullable Downlinks downlinks;
    private final @Nullable Tls tls;
    private final String topicRoot;
    private final AtomicInteger pendingCommands = new AtomicInteger();
    private @Nullable Mqtt5AsyncClient client;
    private CompletableFuture<?> connecting = new CompletableFuture<>();
    private boolean connected;
    private int unanswered;
    private @Nullable Interval unansweredInterval;

    private ChirpStackLink(
            ForwarderSettings settings,
            LinkContext context,
            IntervalCounts counts,
            ChartCounts charts,
            @Nullable Downlinks downlinks,
            @Nullable Tls tls) {
        this.downlinks = downlinks;
        this.settings = settings;
        this.context = context;
        this.counts = counts;
        this.charts = charts;
        this.tls = tls;
        topicRoot = settings.topicPrefix() + "/gateway/" + settings.gatewayId() + "/";
    }

    public static Opener opener(ForwarderSettings settings, Forwarder.Host host) {
        ChirpStackMessages.uplink(Uplink.rehearsal(), settings.gatewayId(), 0, settings.location());
        Tls tls = settings.address().tls() ? Tls.load(settings.credentials()) : null;
        IntervalCounts counts = new IntervalCounts(host);
        ChartCounts charts = new ChartCounts();
        return context -> new ChirpStackLink(settings, context, counts, charts, host.downlinks(), tls);
    }

    @Override
    public void open() {
        Mqtt5AsyncClient mqtt = describeClient().buildAsync();
        client = mqtt;
        connecting = mqtt.connectWith()
                .keepAlive(Math.clamp(settings.intervals().keepalive().toSeconds(), 1, 3600))
                .restrictions()
                .maximumPacketSize(MAX_PACKET_BYTES)
                .applyRestrictions()
                .willPublish(state(false))
                .send();
        connecting.thenRunAsync(() -> begin(mqtt), context);
    }

    @Override
    public void pump() {
        while (connected && unanswered < WINDOW) {
            Entry entry = context.queue().take();
            if (entry == null) {
                return;
            }
            int id = ThreadLocalRandom.current().nextInt();
            byte[] frame = ChirpStackMessages.uplink(entry.uplink(), settings.gatewayId(), id, settings.location());
            if (frame == null) {
                context.queue().settle(entry, Fate.UNSUITABLE);
            } else {
                publishTracked(uplink(frame, entry.join()), accepted -> settle(entry, accepted));
            }
        }
    }

    /** A broker may keep messages for a server that is away, which it must not do with a join. */
    private Mqtt5Publish uplink(byte[] frame, boolean join) {
        Mqtt5Publish message = message("event/up", frame, MqttQos.AT_LEAST_ONCE, false);
        return join
                ? message.extend()
                        .messageExpiryInterval(UplinkQueue.JOIN_MAX_AGE.toSeconds())
                        .build()
                : message;
    }

    private void settle(Entry entry, boolean accepted) {
        context.queue().settle(entry, accepted ? Fate.FORWARDED : Fate.UNACKNOWLEDGED);
        if (accepted) {
            charts.uplink(entry.uplink().packet());
        }
    }

    @Override
    public CompletableFuture<?> close() {
        connected = false;
        if (unansweredInterval != null) {
            counts.putBack(unansweredInterval.totals());
            charts.putBack(unansweredInterval.charts());
            unansweredInterval = null;
        }
        Mqtt5AsyncClient mqtt = client;
        if (mqtt == null) {
            return CompletableFuture.completedFuture(null);
        }
        // The client cannot abandon a connect, so the goodbye follows it. The broker then publishes the will.
        CompletableFuture<?> goodbye = connecting.thenCompose(accepted -> mqtt.disconnectWith()
                .reasonCode(Mqtt5DisconnectReasonCode.DISCONNECT_WITH_WILL_MESSAGE)
                .send());
        return connecting.isDone() ? goodbye : CompletableFuture.completedFuture(null);
    }

    private Mqtt5ClientBuilder describeClient() {
        ServerAddress address = settings.address();
        Mqtt5ClientBuilder builder = Mqtt5Client.builder()
                .identifier(settings.gatewayId().toString())
                .serverAddress(InetSocketAddress.createUnresolved(address.host(), address.port()))
                .executorConfig()
                .nettyExecutor(new ThreadPerTaskExecutor(new DefaultThreadFactory("mqtt", true)))
                .nettyThreads(1)
                .applicationScheduler(Schedulers.from(Runnable::run))
                .applyExecutorConfig()
                .addDisconnectedListener(event -> context.execute(() -> context.fail(explain(event.getCause()))));
        if (tls != null) {
            builder = builder.sslConfig()
                    .trustManagerFactory(tls.trust())
                    .keyManagerFactory(tls.identity())
                    .applySslConfig();
        }
        String password = address.password() != null
                ? address.password()
                : settings.credentials().token();
        if (address.user() != null || password != null) {
            builder = builder.simpleAuth()
                    .username(Objects.requireNonNullElse(
                            address.user(), settings.gatewayId().toString()))
                    .password(Objects.requireNonNullElse(password, "").getBytes(UTF_8))
                    .applySimpleAuth();
        }
        return builder;
    }

    private static String explain(Throwable cause) {
        return cause instanceof Mqtt5ConnAckException refusal
                ? "the broker refused the connection ("
                        + refusal.getMqttMessage().getReasonCode()
                        + "); check the user, the password, and that it speaks MQTT 5"
                : LinkErrors.describe(cause);
    }

    private void begin(Mqtt5AsyncClient mqtt) {
        // A listener added before the connect would keep the client's thread alive after a failed one.
        mqtt.subscribeWith()
                .topicFilter(topicRoot + "command/#")
                .qos(MqttQos.AT_MOST_ONCE)
                .callback(this::enqueueCommand)
                .send();
        // This goes the way of an uplink, so that the first of those finds the code linked.
        publishTracked(state(true), accepted -> {});
        sendStatistics();
        context.every(settings.intervals().statistics(), this::sendStatistics);
        connected = true;
        context.connected();
        pump();
    }

    /** Tells {@code then} whether the broker accepted the message, unless the link fails first. */
    private void publishTracked(Mqtt5Publish message, Consumer<Boolean> then) {
        unanswered++;
        publish(message).whenCompleteAsync((result, failure) -> answered(then, result, failure), context);
    }

    private void answered(Consumer<Boolean> then, @Nullable Mqtt5PublishResult result, @Nullable Throwable failure) {
        boolean refused = failure instanceof Mqtt5PubAckException
                || (result != null && result.getError().isPresent());
        if (failure != null && !refused) {
            context.fail(failure);
            return;
        }
        then.accept(!refused);
        unanswered--;
        pump();
    }

    private void sendStatistics() {
        if (unansweredInterval == null) {
            Interval interval = new Interval(counts.next(), charts.next());
            unansweredInterval = interval;
            byte[] stats = ChirpStackMessages.statistics(
                    settings.gatewayId(), Instant.now(), interval.totals(), interval.charts(), settings.location());
            publishTracked(
                    message("event/stats", stats, MqttQos.AT_LEAST_ONCE, false), accepted -> unansweredInterval = null);
        }
    }

    /** Runs on the client's thread, so a flood must not pile up behind it. */
    private void enqueueCommand(Mqtt5Publish command) {
        if (pendingCommands.get() >= MAX_PENDING_COMMANDS) {
            context.malformed();
            return;
        }
        pendingCommands.incrementAndGet();
        context.execute(() -> {
            pendingCommands.decrementAndGet();
            // The other commands reconfigure a concentrator or run programs, and need no answer.
            if (command.getTopic().toString().equals(topicRoot + "command/down")) {
                transmit(command.getPayloadAsBytes());
            }
        });
    }

    /** Tries the items in order, up to the first that is accepted. */
    private void transmit(byte[] command) {
        DownlinkFrame frame;
        try {
            frame = DownlinkFrame.read(command);
        } catch (IllegalArgumentException e) {
            context.unusableDownlink(String.valueOf(e.getMessage()));
            return;
        }
        counts.downlink();
        List<Status> statuses = new ArrayList<>();
        for (int i = 0; i < frame.items().size(); i++) {
            statuses.add(statuses.contains(Status.OK) ? Status.IGNORED : offer(frame, i));
        }
        statuses.stream()
                .filter(status -> status != Status.IGNORED)
                .reduce((earlier, later) -> later)
                .ifPresent(charts::answered);
        if (!statuses.contains(Status.OK)) {
            context.downlinkRefused();
        }
        publish(message(
                "event/ack", frame.acknowledgement(settings.gatewayId(), statuses), MqttQos.AT_MOST_ONCE, false));
    }

    private Status offer(DownlinkFrame frame, int item) {
        if (downlinks == null) {
            return Status.TX_FREQ;
        }
        Downlink downlink;
        try {
            downlink = frame.downlink(item, downlinks.syncWord());
        } catch (IllegalArgumentException e) {
            context.unusableDownlink(String.valueOf(e.getMessage()));
            return Status.INTERNAL_ERROR;
        }
        Downlinks.Progress count = report -> {
            counts.ended(report);
            charts.ended(report);
        };
        return DownlinkFrame.status(
                downlinks.submit(context.name(), downlink, count).refusal());
    }

    private Mqtt5Publish state(boolean online) {
        return message(
                "state/conn", ChirpStackMessages.state(settings.gatewayId(), online), MqttQos.AT_LEAST_ONCE, true);
    }

    private Mqtt5Publish message(String topic, byte[] body, MqttQos qos, boolean retain) {
        return Mqtt5Publish.builder()
                .topic(topicRoot + topic)
                .payload(body)
                .qos(qos)
                .retain(retain)
                .build();
    }

    private CompletableFuture<Mqtt5PublishResult> publish(Mqtt5Publish message) {
        return Objects.requireNonNull(client).publish(message);
    }
}

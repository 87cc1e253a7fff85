package org.chirpgate.internal.kafka.worker;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chirpgate.AnyChannel;
import org.chirpgate.FskStatistics;
import org.chirpgate.Statistics;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.live.Dispatcher;
import org.chirpgate.internal.output.LoRaWanHeader;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.Forwarder;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.server.UplinkQueue;
import org.chirpgate.internal.transmit.Downlinks;
import org.jspecify.annotations.Nullable;

/** The radios of one gateway id, and its own links to the servers. */
final class RemoteGateway implements Forwarder.Host {
    /** A forwarder has the same limit, but counts only the time in its own queue. */
    private static final double JOIN_MAX_AGE_SECONDS = UplinkQueue.JOIN_MAX_AGE.toMillis() / 1e3;

    private final Eui id;
    private final Shared shared;
    private final Counters counters = new Counters();
    private final Map<Integer, RemoteRadio> radios = new HashMap<>();
    private final Dispatcher dispatcher;
    private final List<Forwarder> forwarders;

    RemoteGateway(Eui id, Shared shared) {
        this.id = id;
        this.shared = shared;
        dispatcher = new Dispatcher(shared.filter(), uplink -> shared.output().accept(id, uplink), this::forward);
        forwarders = shared.links().open(id, this);
    }

    /** Returns its radios by their places, for the caller to add to and remove from. */
    Map<Integer, RemoteRadio> radios() {
        return radios;
    }

    List<Forwarder> forwarders() {
        return forwarders;
    }

    void hear(Uplink uplink) {
        counters.countDelivered(uplink.packet());
        dispatcher.add(uplink);
    }

    /** Sends what its radios have heard. */
    void send() {
        long filtered = dispatcher.filtered();
        long repeats = dispatcher.repeats();
        dispatcher.send();
        shared.ledger().filtered.addAndGet(dispatcher.filtered() - filtered);
        shared.ledger().repeats.addAndGet(dispatcher.repeats() - repeats);
    }

    private void forward(Uplink uplink) {
        double ageSeconds =
                Duration.between(uplink.time(), shared.clock().instant()).toMillis() / 1e3;
        boolean lateJoin = LoRaWanHeader.isJoin(uplink.packet().payload()) && ageSeconds > JOIN_MAX_AGE_SECONDS;
        if (lateJoin || ageSeconds > shared.maxAgeSeconds()) {
            shared.ledger().stale(id, ageSeconds);
        } else {
            forwarders.forEach(forwarder -> forwarder.offer(uplink));
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The links keep the counts, and a stop waits for them.
    void close() {
        shared.links().close(forwarders);
    }

    @Override
    public Statistics statistics() {
        return counters.snapshot();
    }

    @Override
    public FskStatistics fskStatistics() {
        return counters.fskSnapshot();
    }

    /** The feed has tuned its radios and chosen their channels, and nothing leads back to it. */
    @Override
    public void channelPlan(List<AnyChannel> channels) {}

    @Override
    public @Nullable Downlinks downlinks() {
        return null;
    }
}

package org.chirpgate.internal.kafka.worker;

import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.WakeupException;
import org.chirpgate.internal.kafka.Clients;
import org.chirpgate.internal.kafka.TopicAddress;
import org.chirpgate.internal.live.Forwarders;
import org.chirpgate.internal.live.GatewaySettings;
import org.chirpgate.internal.live.ReceiverPool;
import org.chirpgate.internal.live.Service;
import org.chirpgate.internal.receive.WarmUp;
import org.chirpgate.internal.recording.ReceiverSettings;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.status.GatewayStatus;
import org.chirpgate.internal.status.OutputStatus;
import org.chirpgate.internal.status.RadioStatus;
import org.chirpgate.internal.status.SignalStatus;
import org.chirpgate.internal.status.StatusServer;
import org.chirpgate.internal.status.TopicStatus;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decodes the radios that a consumer group gives it, and forwards each one's uplinks under its own gateway id.
 */
public final class Worker implements Service {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);

    /** Adds this much to the frames that are repeated after a handover, for one request to the broker. */
    private static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(1);

    private record Lags(List<TopicStatus.RadioLag> radios, Map<Integer, Long> partitions) {}

    private final GatewaySettings settings;
    private final TopicAddress topic;
    private final ReceiverPool pool;
    private final Links links;
    private final Ledger ledger = new Ledger();
    private final Partitions partitions;
    private final Membership membership;
    private final AtomicLong busyNanos = new AtomicLong();
    private @Nullable StatusServer page;
    private volatile Lags lags = new Lags(List.of(), Map.of());
    private volatile Supplier<List<OutputStatus>> outputs = List::of;
    private volatile boolean stopping;

    /**
     * Prepares a worker, without waiting for a broker.
     *
     * @param settings with no radios
     * @param listener gets every packet heard, with its gateway's id, and must not block
     * @throws IllegalArgumentException if Kafka refuses a setting
     */
    public Worker(GatewaySettings settings, TopicAddress topic, BiConsumer<Eui, Uplink> listener) {
        this.settings = settings;
        this.topic = topic;
        pool = new ReceiverPool(new ReceiverSettings(settings.backend(), settings.threads()));
        links = new Links(settings.servers(), Forwarders::start);
        partitions = new Partitions(new Shared(
                pool,
                new Room(Runtime.getRuntime().maxMemory()),
                links,
                settings.filter(),
                listener.andThen((gatewayId, uplink) -> show(uplink)),
                ledger,
                InstantSource.system(),
                (double) topic.maxAge().toSeconds()));
        membership = new Membership(topic, partitions);
    }

    /**
     * Runs until {@link #stop} is called, then delivers what it has and leaves the group.
     *
     * @param realTime whether to train the JIT before it joins, so that the radios that it takes over do not wait for that
     * @throws IOException if the status page's port cannot be opened, or the broker turns the worker away
     */
    @Override
    public void run(boolean realTime) throws IOException {
        try {
            if (settings.http() != null) {
                page = StatusServer.start(StatusServer.parseAddress(settings.http()), this::status);
                LOG.info("status page at {}", page.url());
            }
            LOG.info("a worker only receives: joins and confirmed uplinks need other gateways");
            Forwarders.advice(settings).forEach(LOG::info);
            if (realTime) {
                WarmUp.run(List.of(), settings.backend(), settings.threads());
            }
            membership.join();
            LOG.info("ready");
            loop();
        } catch (WakeupException e) {
            LOG.trace("a stop has ended a wait for the broker", e);
        } catch (KafkaException | NoClassDefFoundError e) {
            throw Clients.failure(topic, e);
        } finally {
            shutDown();
        }
    }

    private void loop() {
        long checkpointNanos = System.nanoTime();
        while (!stopping) {
            membership.poll();
            long beganNanos = System.nanoTime();
            partitions.finishRound();
            if (beganNanos - checkpointNanos >= 0) {
                checkpointNanos = beganNanos + CHECKPOINT_INTERVAL.toNanos();
                partitions.propose();
                lags = new Lags(partitions.lags(), membership.lags());
                pool.open();
            }
            membership.commit(partitions.takeCheckpoints());
            busyNanos.addAndGet(System.nanoTime() - beganNanos);
        }
    }

    private void shutDown() {
        try {
            partitions.giveUpAll();
            pool.close();
        } finally {
            membership.leave();
            links.closeAll();
            if (page != null) {
                page.close();
            }
        }
    }

    private void show(Uplink uplink) {
        if (page != null) {
            page.packet(uplink);
        }
    }

    @Override
    public void reportOn(Supplier<List<OutputStatus>> states) {
        outputs = states;
    }

    @Override
    public void stop() {
        stopping = true;
        membership.wake();
    }

    /** Shows the topic as a gateway's one radio. */
    @Override
    public GatewayStatus status() {
        String problem = membership.problem();
        RadioStatus source = new RadioStatus(
                topic.toString(),
                null,
                problem.isEmpty(),
                problem,
                ledger.samples.get(),
                ledger.lostSamples.get(),
                ledger.shedSamples.get(),
                0,
                0,
                0,
                SignalStatus.UNKNOWN);
        Lags now = lags;
        return new GatewayStatus(
                "",
                pool.backend(),
                List.of(source),
                links.status(),
                outputs.get(),
                pool.statistics(),
                pool.fskStatistics(),
                busyNanos.get() * 1e-9,
                ledger.filtered.get(),
                ledger.repeats.get(),
                null,
                new TopicStatus(
                        now.radios(),
                        now.partitions(),
                        ledger.bytes.get(),
                        ledger.damagedRecords.get(),
                        ledger.staleFrames.get()));
    }
}

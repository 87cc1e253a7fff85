package org.chirpgate.internal.live;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.chirpgate.AnyChannel;
import org.chirpgate.FskStatistics;
import org.chirpgate.Statistics;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.radio.SampleBlock;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.receive.WarmUp;
import org.chirpgate.internal.region.ChannelSyntax;
import org.chirpgate.internal.server.Forwarder;
import org.chirpgate.internal.server.ForwarderSettings;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.status.GatewayStatus;
import org.chirpgate.internal.status.OutputStatus;
import org.chirpgate.internal.status.StatusServer;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.DownlinkScheduler;
import org.chirpgate.internal.transmit.Downlinks;
import org.chirpgate.internal.transmit.Transmitter;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A gateway from radios to servers and back. One thread calls {@link #run}; any may call the other methods. */
public final class Gateway implements Service, Forwarder.Host {
    private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);

    /**
     * Samples gather for this long. Each round wakes threads and refills caches, so a longer one costs less. A packet may
     * wait 35 ms more in the receiver, and should be on its way within 100 ms.
     */
    public static final Duration ROUND = Duration.ofMillis(50);

    // Together these leave half a second of the two that a stop may take.
    private static final Duration BACKLOG_DEADLINE = Duration.ofMillis(400);
    private static final Duration SERVER_DEADLINE = Duration.ofMillis(700);

    private final GatewaySettings settings;
    private final List<LiveRadio> radios = new ArrayList<>();
    private final List<Forwarder> forwarders = new CopyOnWriteArrayList<>();
    private final @Nullable Transmitting transmitting;
    private final Dispatcher dispatcher;
    private final SharedReceiver receiver;
    private final ReceiverFeeder feeder;
    private final AtomicLong busyNanos = new AtomicLong();
    private @Nullable StatusServer page;
    private List<AnyChannel> plan = List.of();
    private volatile List<AnyChannel> offeredPlan = List.of();
    private volatile Supplier<List<OutputStatus>> outputs = List::of;
    private volatile boolean stopping;

    /**
     * Prepares a gateway.
     *
     * @param listener gets every packet heard, with its times on the gateway's clock, and must not block
     * @param downlinkListener is told how every downlink ended, on any thread, and must not block
     * @throws IllegalArgumentException if it has a transmitter, and the rules for that are unknown or cannot be kept
     */
    public Gateway(GatewaySettings settings, Consumer<Uplink> listener, Consumer<DownlinkReport> downlinkListener)
            throws IOException {
        this.settings = settings;
        GatewayClock clock = new GatewayClock();
        for (RadioSetup setup : settings.radios()) {
            radios.add(new LiveRadio(radios.size(), setup, clock));
        }
        Map<Integer, Transmitter> transmitters = new HashMap<>();
        for (LiveRadio radio : radios) {
            Transmitter transmitter = radio.transmitter();
            if (transmitter != null) {
                transmitters.put(radio.index(), transmitter);
            }
        }
        transmitting = transmitters.isEmpty() ? null : new Transmitting(settings, transmitters, downlinkListener);
        dispatcher = new Dispatcher(settings.filter(), listener.andThen(this::show), this::forward);
        receiver = new SharedReceiver(radios, settings, dispatcher::add);
        feeder = new ReceiverFeeder(radios, receiver, this::show);
    }

    /**
     * Runs until {@link #stop} is called or every source has ended, then delivers what it has and closes everything.
     *
     * @param realTime whether the radios keep to the clock. The JIT is then trained first, so that the first frames are not
     *     late, and a radio that is fast or slow is at fault
     * @throws IOException if a port or a file cannot be opened, or a file or pipe failed before its end
     */
    @Override
    public void run(boolean realTime) throws IOException {
        try {
            start();
            if (realTime) {
                warmUp();
            } else {
                radios.forEach(radio -> radio.queue().runsFree());
            }
            try (Sources sources =
                    Sources.open(radios.stream().map(LiveRadio::feed).toList())) {
                LOG.info("ready");
                loop(sources);
            }
            finishBacklog();
        } finally {
            shutDown();
        }
        feeder.requireCleanEnds();
    }

    private void start() throws IOException {
        receiver.reconfigure(radios, () -> radios.forEach(radio -> radio.configure(radio.setup(), radio.tuning())));
        if (settings.http() != null) {
            page = StatusServer.start(StatusServer.parseAddress(settings.http()), this::status);
            LOG.info("status page at {}", page.url());
        }
        if (transmitting != null) {
            transmitting.start();
        }
        Forwarders.advice(settings).forEach(LOG::info);
        for (ForwarderSettings server : settings.servers()) {
            forwarders.add(Forwarders.start(server, this));
        }
    }

    private void warmUp() {
        if (transmitting != null) {
            DownlinkScheduler.warmUp();
        }
        List<RadioDescription> known =
                radios.stream().map(LiveRadio::radio).filter(Objects::nonNull).toList();
        WarmUp.run(known, settings.backend(), settings.threads());
    }

    private void loop(Sources sources) {
        while (!stopping && !feeder.exhausted()) {
            long beganNanos = System.nanoTime();
            followPlan(sources);
            boolean behind = round();
            long spentNanos = System.nanoTime() - beganNanos;
            busyNanos.addAndGet(spentNanos);
            if (!behind) {
                LockSupport.parkNanos(ROUND.toNanos() - spentNanos);
            }
        }
    }

    private boolean round() {
        boolean behind = feeder.round();
        dispatcher.send();
        return behind;
    }

    private void followPlan(Sources sources) {
        List<AnyChannel> offered = offeredPlan;
        if (offered.isEmpty() || offered.equals(plan)) {
            return;
        }
        plan = offered;
        if (transmitting != null) {
            transmitting.followPlan(offered);
        }
        List<Tuning> tunings = new ArrayList<>();
        receiver.reconfigure(radios, () -> {
            for (LiveRadio radio : radios) {
                RadioSetup setup = radio.setup().withPlan(offered);
                Tuning tuning = setup.tunesItself() ? retune(sources, radio, setup) : radio.tuning();
                radio.configure(setup, tuning);
                if (tuning != null) {
                    tunings.add(tuning);
                }
            }
        });
        String unheard = offered.stream()
                .filter(channel -> tunings.stream().noneMatch(t -> channel.fitsIn(t.rateHz(), t.centerHz())))
                .map(ChannelSyntax::format)
                .collect(Collectors.joining(" "));
        if (!unheard.isEmpty() && tunings.size() == radios.size()) {
            LOG.warn("the server asks for channels outside every radio's band: {}; check --center and --rate", unheard);
        }
    }

    private static @Nullable Tuning retune(Sources sources, LiveRadio radio, RadioSetup setup) {
        try {
            Tuning tuning = setup.chosenTuning();
            sources.tune(radio.queue(), tuning);
            return tuning;
        } catch (IllegalArgumentException e) {
            LOG.warn("{} cannot follow the server's channels: {}", radio.queue().name(), e.getMessage());
            return radio.tuning();
        }
    }

    private void finishBacklog() {
        long beganNanos = System.nanoTime();
        boolean behind = true;
        while (behind && System.nanoTime() - beganNanos < BACKLOG_DEADLINE.toNanos()) {
            behind = round();
        }
        radios.forEach(radio -> radio.queue().shedBacklog());
    }

    private void shutDown() {
        try {
            receiver.close();
        } finally {
            dispatcher.send();
            if (transmitting != null) {
                transmitting.close();
            }
            Forwarder.closeAll(forwarders, SERVER_DEADLINE);
            if (page != null) {
                page.close();
            }
        }
    }

    private void forward(Uplink uplink) {
        if (transmitting != null) {
            transmitting.scheduler().heard(uplink.packet().radio(), uplink.counterMicros());
        }
        forwarders.forEach(forwarder -> forwarder.offer(uplink));
    }

    private void show(Uplink uplink) {
        if (page != null) {
            page.packet(uplink);
        }
    }

    private void show(LiveRadio radio, SampleBlock block) {
        if (page != null) {
            page.samples(radio.index(), block.tuning().format(), block.tuning().antennas(), block.bytes());
        }
    }

    @Override
    public void reportOn(Supplier<List<OutputStatus>> states) {
        outputs = states;
    }

    @Override
    public void stop() {
        stopping = true;
    }

    @Override
    public Statistics statistics() {
        return receiver.statistics();
    }

    @Override
    public FskStatistics fskStatistics() {
        return receiver.fskStatistics();
    }

    @Override
    public void channelPlan(List<AnyChannel> channels) {
        offeredPlan = List.copyOf(channels);
    }

    @Override
    public @Nullable Downlinks downlinks() {
        return transmitting == null ? null : transmitting.scheduler();
    }

    @Override
    public GatewayStatus status() {
        return new GatewayStatus(
                settings.gatewayId(),
                receiver.backend(),
                radios.stream().map(LiveRadio::status).toList(),
                forwarders.stream().map(Forwarder::status).toList(),
                outputs.get(),
                receiver.statistics(),
                receiver.fskStatistics(),
                busyNanos.get() * 1e-9,
                dispatcher.filtered(),
                dispatcher.repeats(),
                transmitting == null ? null : transmitting.scheduler().status(),
                null);
    }
}

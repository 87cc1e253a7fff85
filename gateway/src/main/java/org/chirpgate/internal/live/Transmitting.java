package org.chirpgate.internal.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.chirpgate.AnyChannel;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.region.TransmitRules;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.transmit.DownlinkReport;
import org.chirpgate.internal.transmit.DownlinkScheduler;
import org.chirpgate.internal.transmit.LoraModulation;
import org.chirpgate.internal.transmit.TransmitSettings;
import org.chirpgate.internal.transmit.Transmitter;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The downlink side of a running gateway: which region's rules hold, and the thread that drives the scheduler. */
final class Transmitting implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Transmitting.class);

    /** A tenth of the least slack that a handover has. */
    private static final Duration TICK = Duration.ofMillis(2);

    private static final String NO_REGION =
            "the channels belong to no LoRaWAN plan, so the rules for transmitting are not known: give --region, or"
                    + " tx_region in the configuration";

    private final TransmitSettings settings;
    private final List<RadioSetup> radios;
    private final boolean calibrated;
    private final DownlinkScheduler scheduler;
    private final ThrottledWarning tickWarning = new ThrottledWarning();
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(
            Thread.ofPlatform().name("downlinks").daemon().factory());
    private @Nullable TransmitRules rules;

    /**
     * Prepares to transmit.
     *
     * @param transmitters by the index of their radios
     * @throws IllegalArgumentException if the rules are not known, or cannot be kept
     */
    Transmitting(GatewaySettings gateway, Map<Integer, Transmitter> transmitters, Consumer<DownlinkReport> listener) {
        settings = gateway.transmitSettings();
        radios = gateway.radios();
        calibrated = transmitters.keySet().stream()
                .allMatch(index -> gateway.radios().get(index).isCalibrated());
        scheduler =
                new DownlinkScheduler(transmitters, settings, syncWord(gateway.filter()), listener, System::nanoTime);
        List<AnyChannel> channels = new ArrayList<>();
        radios.forEach(radio -> channels.addAll(radio.wantedChannels()));
        if (!channels.isEmpty() || settings.region() != null) {
            adopt(channels);
        }
    }

    DownlinkScheduler scheduler() {
        return scheduler;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task catches its own faults, and runs until the close.
    void start() {
        if (settings.powerOffsetDb() == null) {
            LOG.info("the transmitter is not calibrated, so its power is relative: set tx_power_offset");
        }
        thread.scheduleWithFixedDelay(this::tick, 0, TICK.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** Takes the rules from a server's channels, unless the operator has named a region. */
    void followPlan(List<? extends AnyChannel> channels) {
        try {
            adopt(channels);
        } catch (IllegalArgumentException e) {
            rules = null;
            scheduler.follow(TransmitRules.NOTHING);
            LOG.warn("downlinks will be refused, as {}", e.getMessage());
        }
    }

    private void adopt(List<? extends AnyChannel> channels) {
        TransmitRules next = settings.over(Optional.ofNullable(settings.region())
                .or(this::namedRegion)
                .or(() -> TransmitRules.ofChannels(channels))
                .orElseThrow(() -> new IllegalArgumentException(NO_REGION)));
        if (next.listening() != null && !calibrated) {
            throw new IllegalArgumentException("listen-before-talk is on for " + next.region()
                    + ", and needs RSSI in dBm: give --rssi-offset or, where the law allows, set lbt_threshold ="
                    + " \"off\" in the configuration");
        }
        if (!next.equals(rules)) {
            rules = next;
            scheduler.follow(next);
            LOG.info("transmitting under the rules of {}: {}", next.region(), describe(next));
        }
    }

    private Optional<TransmitRules> namedRegion() {
        List<TransmitRules> named = new ArrayList<>();
        for (RadioSetup radio : radios) {
            Region region = radio.choice().region();
            if (region != null && Region.LORAWAN.stream().anyMatch(region.name()::startsWith)) {
                named.add(TransmitRules.of(region));
            }
        }
        if (named.stream().distinct().count() > 1) {
            throw new IllegalArgumentException(
                    "the radios have different regions, and a gateway transmits in one: name it with tx_region");
        }
        return named.stream().findFirst();
    }

    private static String describe(TransmitRules rules) {
        double mostDbm = rules.bands().stream()
                .mapToDouble(TransmitRules.Band::maxPowerDbm)
                .max()
                .orElseThrow();
        StringJoiner text = new StringJoiner(", ").add("up to " + Decimals.upTo(mostDbm, 2) + " dBm");
        if (rules.bands().stream().anyMatch(band -> band.dutyCycle() < 1)) {
            text.add("duty cycle");
        }
        if (Double.isFinite(rules.dwellSeconds())) {
            text.add("dwell time " + Decimals.upTo(rules.dwellSeconds(), 3) + " s");
        }
        TransmitRules.Listening listening = rules.listening();
        if (listening != null) {
            text.add("listen-before-talk at " + Decimals.upTo(listening.thresholdDbm(), 1) + " dBm");
        }
        return text.toString();
    }

    /** A network is private if its gateway forwards only other sync words than the public one. */
    private static int syncWord(ForwardFilter filter) {
        return filter.syncWords().contains(LoraModulation.PUBLIC_SYNC_WORD)
                ? LoraModulation.PUBLIC_SYNC_WORD
                : filter.syncWords().stream().min(Integer::compare).orElse(LoraModulation.PUBLIC_SYNC_WORD);
    }

    /** An exception would end the timer for good, and with it every downlink. */
    private void tick() {
        try {
            scheduler.tick();
        } catch (RuntimeException e) {
            tickWarning.raise(() -> "a downlink could not be handed to its transmitter: " + e);
        }
    }

    @Override
    public void close() {
        thread.close();
        scheduler.close();
    }
}

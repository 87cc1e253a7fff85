package org.chirpgate.internal.transmit;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.chirpgate.internal.region.Span;
import org.chirpgate.internal.region.TransmitRules;
import org.chirpgate.internal.region.TransmitRules.Listening;
import org.chirpgate.internal.transmit.DownlinkQueue.Needs;
import org.chirpgate.internal.transmit.DownlinkQueue.Slot;
import org.chirpgate.internal.transmit.TransmitStatus.BandUse;
import org.chirpgate.internal.transmit.TransmitStatus.TransmitterState;
import org.chirpgate.internal.transmit.Transmitter.Outcome;
import org.chirpgate.internal.transmit.Transmitter.Timing;
import org.jspecify.annotations.Nullable;

/**
 * Joins the queue to the transmitters: it reads their clock, hands each downlink over when its time nears, and reports
 * how every one ended. It has no thread; someone has to call {@link #tick}. All methods are safe on any thread.
 */
public final class DownlinkScheduler implements Downlinks {
    /** A burst is handed over this much sooner than it must be, so that a pause of the process does not lose it. */
    static final long SLACK_MICROS = 100_000;

    /** The channel is judged at the handover, so under listen-before-talk that is put off for as long as is safe. */
    static final long LISTENING_SLACK_MICROS = 20_000;

    /** A burst that no radio has reported late so long after its start is on the air. Drivers tell within a buffer. */
    private static final long ON_AIR_MICROS = 50_000;

    private record Ticket(String server, Transmitter transmitter, double marginSeconds, Progress progress) {}

    /** A burst that its transmitter has. */
    private static final class InFlight {
        private final Slot<Ticket> slot;

        /** The transmitter's thread only sets this, so it never waits for the scheduler's lock. */
        private final AtomicReference<@Nullable Outcome> outcome = new AtomicReference<>();

        private boolean announced;

        InFlight(Slot<Ticket> slot) {
            this.slot = slot;
        }
    }

    private final Transmitters transmitters;
    private final TransmitSettings settings;
    private final int syncWord;
    private final Consumer<DownlinkReport> listener;
    private final LongSupplier hostNanos;
    private final DownlinkQueue<Ticket> queue = new DownlinkQueue<>();
    private final List<InFlight> inFlight = new ArrayList<>();
    private final DownlinkLog log = new DownlinkLog();

    private TransmitRules rules = TransmitRules.NOTHING;
    private boolean closed;

    /**
     * Takes charge of a gateway's transmitters.
     *
     * @param byRadio each under the index of the radio whose samples it counts
     * @param listener is told how every downlink ended, and must not block
     * @param hostNanos a monotonic clock
     */
    public DownlinkScheduler(
            Map<Integer, Transmitter> byRadio,
            TransmitSettings settings,
            int syncWord,
            Consumer<DownlinkReport> listener,
            LongSupplier hostNanos) {
        transmitters = new Transmitters(byRadio, hostNanos);
        this.settings = settings;
        this.syncWord = syncWord;
        this.listener = listener;
        this.hostNanos = hostNanos;
        for (Transmitter transmitter : byRadio.values()) {
            transmitter.useProbes((lowHz, highHz) -> probe(transmitter, new Span(lowHz, highHz)));
        }
    }

    /** Has the JIT compile the modulator, which the first downlink could not wait for. */
    public static void warmUp() {
        LoraModulation lora = new LoraModulation(7, 125e3, 5, 0, LoraModulation.PUBLIC_SYNC_WORD, true, true, false);
        TxSignal signal = ShapedSignal.of(new Downlink(new Start.Now(), 0, 0, lora, new byte[128]), 0);
        int samples = (int) (signal.seconds() * 2e6);
        signal.render(2e6, 1e5, 0, new float[2 * samples], samples);
    }

    /** Sets the rules for the downlinks that come from now on. What the bands have used stays booked. */
    public synchronized void follow(TransmitRules next) {
        rules = next;
    }

    /** Notes which radio heard an uplink that goes to the servers. */
    public synchronized void heard(int radio, long endMicros) {
        transmitters.heard(radio, endMicros);
    }

    @Override
    public int syncWord() {
        return syncWord;
    }

    @Override
    public synchronized Verdict submit(String server, Downlink downlink, Progress progress) {
        long nowMicros = transmitters.nowMicros();
        long startMicros = downlink.start() instanceof Start.Counter counter ? counter.near(nowMicros) : nowMicros;
        Transmitter transmitter =
                transmitters.choose(downlink.channel(), startMicros).orElse(null);
        Timing timing = transmitter == null || closed ? null : transmitter.timing();
        if (transmitter == null || timing == null) {
            // One that is down may not know its range either.
            boolean allReady = transmitters.all().stream().allMatch(each -> each.timing() != null);
            Result refusal = transmitter == null && allReady ? Result.FREQUENCY : Result.RADIO_DOWN;
            return refuse(server, downlink, refusal, startMicros, Double.NaN);
        }
        Needs needs = transmitters.needs();
        long spareMicros = startMicros - DownlinkQueue.rampMicros(downlink) - needs.noticeMicros() - timing.micros();
        double marginSeconds = downlink.start() instanceof Start.Counter ? spareMicros * 1e-6 : Double.NaN;
        DownlinkQueue.Answer<Ticket> answer = queue.offer(
                downlink, rules, needs, timing.micros(), new Ticket(server, transmitter, marginSeconds, progress));
        Slot<Ticket> slot = answer.slot();
        if (slot == null) {
            return refuse(server, downlink, Objects.requireNonNull(answer.refusal()), startMicros, marginSeconds);
        }
        // One that only just made it cannot wait for the next tick.
        if (slot.equals(queue.first())) {
            advance(slot, timing);
        }
        return new Verdict(null, slot.powerDbm());
    }

    /** Hands over what is due, and reports what has ended. It should be called every few milliseconds. */
    public synchronized void tick() {
        Slot<Ticket> slot = queue.first();
        while (slot != null && advance(slot, slot.attachment().transmitter().timing())) {
            slot = queue.first();
        }
        inFlight.removeIf(this::watch);
        transmitters.readClock();
    }

    /** Reports how far a burst has got, and returns whether it has ended. */
    private boolean watch(InFlight burst) {
        Outcome outcome = burst.outcome.get();
        long startMicros = burst.slot.startMicros();
        Timing timing = burst.slot.attachment().transmitter().timing();
        boolean onAir = outcome == null
                ? timing != null && timing.micros() >= startMicros + ON_AIR_MICROS
                : outcome == Outcome.SENT;
        if (onAir && !burst.announced) {
            burst.announced = true;
            burst.slot.attachment().progress().onAir(startMicros);
        }
        if (outcome == null) {
            return false;
        }
        Result result = switch (outcome) {
            case SENT -> Result.SENT;
            case LATE -> Result.MISSED;
            case FAILED -> Result.FAILED;
        };
        end(burst.slot, result);
        return true;
    }

    /** Counts as failed all that has not ended, and refuses whatever comes after. Close the transmitters first. */
    public synchronized void close() {
        closed = true;
        for (Slot<Ticket> slot = queue.first(); slot != null; slot = queue.first()) {
            drop(slot, Result.FAILED);
        }
        inFlight.forEach(burst -> burst.outcome.compareAndSet(null, Outcome.FAILED));
        tick();
    }

    public synchronized TransmitStatus status() {
        long nowMicros = transmitters.nowMicros();
        AirtimeLedger ledger = queue.ledger();
        return new TransmitStatus(
                transmitters.all().stream().map(DownlinkScheduler::state).toList(),
                rules.region(),
                queue.size(),
                rules.bands().stream()
                        .map(band -> new BandUse(
                                band, ledger.usedMicros(band, nowMicros) * 1e-6, ledger.usedShare(band, nowMicros)))
                        .toList(),
                log.results(),
                log.margins(),
                log.recent());
    }

    private static TransmitterState state(Transmitter transmitter) {
        String problem = transmitter.problem();
        return new TransmitterState(
                transmitter.name(), transmitter.timing() != null ? "" : problem.isEmpty() ? "not ready" : problem);
    }

    /** Hands the first downlink over or drops it, and returns true, unless it has to wait. */
    private boolean advance(Slot<Ticket> slot, @Nullable Timing timing) {
        Transmitter transmitter = slot.attachment().transmitter();
        long nowMicros = timing == null ? transmitters.nowMicros() : timing.micros();
        long spareMicros = slot.fromMicros() - transmitters.needs().noticeMicros() - nowMicros;
        if (spareMicros < 0) {
            drop(slot, timing == null ? Result.FAILED : Result.MISSED);
        } else if (timing == null
                || spareMicros > (rules.listening() == null ? SLACK_MICROS : LISTENING_SLACK_MICROS)) {
            return false;
        } else if (isBusy(transmitter, slot.downlink().channel())) {
            drop(slot, Result.CHANNEL_BUSY);
        } else {
            queue.handOverFirst();
            InFlight burst = new InFlight(slot);
            inFlight.add(burst);
            TxSignal signal = ShapedSignal.of(slot.downlink(), slot.powerDbm() - settings.fullLevelDbm());
            String payloadHex = HexFormat.of().formatHex(slot.downlink().payload());
            transmitter.send(
                    new TxBurst(timing.epoch(), timing.sampleAt(slot.fromMicros()), signal, payloadHex),
                    burst.outcome::set);
        }
        return true;
    }

    /** A channel that cannot be heard is not known to be clear. */
    private boolean isBusy(Transmitter transmitter, Span channel) {
        Listening listening = rules.listening();
        return listening != null
                && transmitter
                                .channelPowerDbm(channel.lowHz(), channel.highHz(), Listening.SECONDS)
                                .orElse(Double.POSITIVE_INFINITY)
                        > listening.thresholdDbm();
    }

    private synchronized @Nullable TxSignal probe(Transmitter transmitter, Span range) {
        Probe probe = Probe.within(range, rules).orElse(null);
        if (closed || probe == null || isBusy(transmitter, probe.channel())) {
            return null;
        }
        TxSignal signal = probe.signal(probe.band().maxPowerDbm() - settings.fullLevelDbm());
        long lengthMicros = Transmitters.micros(signal.seconds());
        Needs needs = transmitters.needs();
        // A downlink that would be handed over meanwhile must not find the probe in its way.
        Needs clearance = new Needs(needs.noticeMicros(), needs.gapMicros() + SLACK_MICROS);
        // The host's guess of the time may be far ahead, and a reservation there would block the downlinks before it.
        boolean allowed = transmitters.readClock()
                ? queue.reserve(probe.band(), lengthMicros, clearance, transmitters.nowMicros())
                : queue.ledger().spend(probe.band(), lengthMicros, transmitters.nowMicros());
        return allowed ? signal : null;
    }

    private Verdict refuse(String server, Downlink downlink, Result refusal, long startMicros, double marginSeconds) {
        report(server, downlink, refusal, startMicros, Double.NaN, marginSeconds);
        return new Verdict(refusal, Double.NaN);
    }

    private void drop(Slot<Ticket> first, Result result) {
        queue.dropFirst();
        end(first, result);
    }

    private void end(Slot<Ticket> slot, Result result) {
        Ticket ticket = slot.attachment();
        DownlinkReport report = report(
                ticket.server(), slot.downlink(), result, slot.startMicros(), slot.powerDbm(), ticket.marginSeconds());
        ticket.progress().ended(report);
    }

    private DownlinkReport report(
            String server, Downlink downlink, Result result, long startMicros, double powerDbm, double marginSeconds) {
        double used = rules.bandOf(downlink.channel())
                .map(band -> queue.ledger().usedShare(band, transmitters.nowMicros()))
                .orElse(0.0);
        DownlinkReport report =
                new DownlinkReport(server, downlink, result, startMicros, powerDbm, marginSeconds, used, Instant.now());
        log.add(report, hostNanos.getAsLong());
        listener.accept(report);
        return report;
    }
}

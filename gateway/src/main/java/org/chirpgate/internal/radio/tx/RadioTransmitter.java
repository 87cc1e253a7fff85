package org.chirpgate.internal.radio.tx;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.OptionalDouble;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.chirpgate.AnyPacket;
import org.chirpgate.internal.radio.Bands;
import org.chirpgate.internal.radio.SampleClock;
import org.chirpgate.internal.radio.SampleHistory;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.chirpgate.internal.radio.TransmitAddress;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.region.Span;
import org.chirpgate.internal.transmit.Transmitter;
import org.chirpgate.internal.transmit.Transmitter.Outcome;
import org.chirpgate.internal.transmit.Transmitter.Timing;
import org.chirpgate.internal.transmit.TxBurst;
import org.chirpgate.internal.transmit.TxSignal;
import org.jspecify.annotations.Nullable;

/** The transmitter beside one radio. It outlasts its ports, each of which is served by the thread that opened it. */
public final class RadioTransmitter implements Transmitter {
    /** Time to retune, which takes a LimeSDR the longest, and for a busy machine to get round to it. */
    private static final double MARGIN_SECONDS = 0.06;

    /** Time to learn from the received samples that a burst has left, and then to retune. */
    private static final double GAP_SECONDS = 0.04;

    /** As {@link TxSignal#bandwidthHz} says. */
    private static final double SKIRTS = 1.6;

    /** Twice the downlinks that may be queued at once. */
    private static final int MAX_WAITING = 64;

    /** Half a piece, so that a stream is topped up before it has lost one. */
    private static final long IDLE_NANOS = 2_000_000;

    private static final String NO_SAMPLES = "the radio beside it delivers no samples";

    /** What a port offers, as other threads see it. */
    private record Offer(Port.Tie tie, double rateHz, Span band) {}

    /** The gateway's time at sample 0 of an epoch. */
    private record Zero(long epoch, double seconds) {}

    /** Why no burst could be placed in an epoch, or nothing. */
    private record State(long epoch, String problem) {}

    private final TransmitAddress address;
    private final SampleClock clock;
    private final SampleHistory history;
    private final double rssiOffsetDb;
    private final SentBursts sent = new SentBursts();
    private final ThrottledWarning downWarning = new ThrottledWarning();
    private final ThrottledWarning timingWarning = new ThrottledWarning();
    private final ThrottledWarning recoveryNews = ThrottledWarning.forEachEvent();
    private final ThrottledWarning streamNews = new ThrottledWarning();

    // These two are guarded by this.
    private final ArrayDeque<PendingBurst> inbox = new ArrayDeque<>();
    private boolean serving;

    private volatile @Nullable Offer offer;
    private volatile Zero zero = new Zero(-1, 0);
    private volatile State state = new State(-1, "it is not open yet");
    private volatile boolean faulted;
    private volatile Probes probes = (lowHz, highHz) -> null;

    public RadioTransmitter(TransmitAddress address, SampleQueue radio, double rssiOffsetDb) {
        this.address = address;
        this.rssiOffsetDb = rssiOffsetDb;
        clock = radio.clock();
        history = radio.history();
    }

    public TransmitAddress address() {
        return address;
    }

    /** Returns the receiving radio's tuning, or null while it is not known. */
    public @Nullable Tuning radioTuning() {
        return clock.read().tuning();
    }

    /** Ties an epoch of the radio's samples to the gateway's clock. */
    public void place(long epoch, double zeroSeconds) {
        zero = new Zero(epoch, zeroSeconds);
    }

    /** Returns whether a packet, with times on the gateway's clock, came from this transmitter. */
    public boolean isOwn(AnyPacket packet) {
        return sent.explain(packet);
    }

    /** Says why there is no port. */
    public void down(String reason) {
        state = new State(-1, reason);
        faulted = true;
        downWarning.raise(() -> name() + ": cannot transmit: " + reason);
    }

    /** Says that there is no port yet, and that this is no fault. */
    public void await(String what) {
        state = new State(-1, what);
    }

    /** Sends through a port until it fails or the supplier turns false. */
    public void serve(Port port, BooleanSupplier open) throws IOException {
        try (Session session = new Session(port)) {
            while (open.getAsBoolean()) {
                if (!session.step()) {
                    LockSupport.parkNanos(IDLE_NANOS);
                }
            }
        }
    }

    @Override
    public String name() {
        return address.toString();
    }

    private @Nullable Timing present() {
        SampleClock.Reading now = clock.read();
        Zero placed = zero;
        Offer port = offer;
        Tuning tuning = now.tuning();
        if (tuning == null || !now.flowing() || placed.epoch() != now.epoch()) {
            return null;
        }
        long sample = port != null && port.tie() == Port.Tie.COUNT ? now.arrived() : now.present();
        return new Timing(now.epoch(), sample, tuning.rateHz(), placed.seconds());
    }

    @Override
    public @Nullable Timing timing() {
        Timing now = present();
        return problem(now).isEmpty() ? now : null;
    }

    @Override
    public String problem() {
        return problem(present());
    }

    private String problem(@Nullable Timing now) {
        State last = state;
        return last.epoch() < 0 || (now != null && now.epoch() == last.epoch()) ? last.problem() : NO_SAMPLES;
    }

    @Override
    public boolean reaches(double lowHz, double highHz) {
        Offer port = offer;
        double widthHz = SKIRTS * (highHz - lowHz);
        return port == null
                || (widthHz <= port.rateHz()
                        && Math.abs((lowHz + highHz) / 2 - port.band().middleHz()) + widthHz / 2
                                <= port.band().widthHz() / 2);
    }

    @Override
    public double noticeSeconds() {
        Offer port = offer;
        return MARGIN_SECONDS + (port != null && port.tie() == Port.Tie.CLOCK ? 0 : address.leadSeconds());
    }

    @Override
    public double gapSeconds() {
        return GAP_SECONDS;
    }

    @Override
    public void useProbes(Probes source) {
        probes = source;
    }

    @Override
    public void send(TxBurst burst, Consumer<Outcome> done) {
        Timing now = timing();
        if (now == null || now.epoch() != burst.epoch()) {
            done.accept(Outcome.FAILED);
            return;
        }
        double startSeconds = burst.startSample() / now.rateHz();
        double atSeconds = now.zeroSeconds() + startSeconds;
        sent.add(atSeconds, atSeconds + burst.signal().seconds(), burst.payloadHex());
        if (!post(new PendingBurst(burst.epoch(), startSeconds - address.advanceSeconds(), burst.signal(), done))) {
            done.accept(Outcome.FAILED);
        }
    }

    private synchronized boolean post(PendingBurst job) {
        return serving && inbox.size() < MAX_WAITING && inbox.add(job);
    }

    private synchronized @Nullable PendingBurst fetch() {
        return inbox.pollFirst();
    }

    private synchronized void setServing(boolean value) {
        serving = value;
    }

    @Override
    public OptionalDouble channelPowerDbm(double lowHz, double highHz, double seconds) {
        OptionalDouble dbfs = CarrierSense.powerDbfs(clock, history, new Span(lowHz, highHz), seconds);
        return dbfs.isPresent() ? OptionalDouble.of(dbfs.getAsDouble() + rssiOffsetDb) : dbfs;
    }

    /** The use of one port, with a new sender for each epoch of the radio. */
    final class Session implements AutoCloseable {
        private final Port port;
        private @Nullable Sender sender;
        private long epoch = -1;

        Session(Port port) {
            this.port = port;
            await(NO_SAMPLES);
            setServing(true);
        }

        /** Does what is due, and returns whether more is. */
        boolean step() throws IOException {
            SampleClock.Reading now = clock.read();
            Tuning tuning = now.tuning();
            if (tuning == null) {
                return false;
            }
            if (sender == null || now.epoch() != epoch) {
                if (sender != null) {
                    sender.abort();
                }
                epoch = now.epoch();
                sender = begin(new RadioTime(clock, epoch, tuning), now);
            }
            for (PendingBurst job = fetch(); job != null; job = fetch()) {
                if (job.epoch() == epoch) {
                    sender.add(job);
                } else {
                    job.end(Outcome.FAILED);
                }
            }
            boolean busy = sender.step(now);
            publish(sender.problem(), now.flowing());
            return busy;
        }

        private Sender begin(RadioTime time, SampleClock.Reading now) {
            offer = new Offer(port.tie(), port.rateHz(), port.band());
            if (port.tie() == Port.Tie.CLOCK) {
                return new TimedSender(port, time);
            }
            if (port.tie() == Port.Tie.EAR) {
                StreamOffset heard = new HeardOffset(name(), time, history, () -> probe(time), address.leadSeconds());
                return new StreamSender(port, clock, heard, address.leadSeconds());
            }
            CountedOffset counted = new CountedOffset(time, now);
            streamNews.inform(name() + ": its stream begins beside received sample " + counted.origin());
            return new StreamSender(port, clock, counted, address.leadSeconds());
        }

        private @Nullable TxSignal probe(RadioTime time) {
            Span heard = Span.ofBand(
                    Bands.FLAT_SHARE * time.tuning().rateHz(), time.tuning().centerHz());
            double skirtHz = (1 - Bands.FLAT_SHARE) / 2 * port.rateHz();
            return probes.take(
                    Math.max(heard.lowHz(), port.band().lowHz() + skirtHz),
                    Math.min(heard.highHz(), port.band().highHz() - skirtHz));
        }

        private void publish(String problem, boolean flowing) {
            State before = state;
            if (before.epoch() != epoch || !before.problem().equals(problem)) {
                if (flowing && !problem.isEmpty() && !problem.equals(HeardOffset.LEARNING)) {
                    faulted = true;
                    timingWarning.raise(() -> name() + ": cannot transmit: " + problem);
                } else if (faulted && problem.isEmpty()) {
                    faulted = false;
                    recoveryNews.inform(name() + ": can transmit again");
                }
                state = new State(epoch, problem);
            }
        }

        @Override
        public void close() throws IOException {
            await("it is closed");
            setServing(false);
            for (PendingBurst job = fetch(); job != null; job = fetch()) {
                job.end(Outcome.FAILED);
            }
            if (sender != null) {
                sender.abort();
            }
        }
    }
}

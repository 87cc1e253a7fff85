package org.chirpgate.internal.live;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyPacket;
import org.chirpgate.internal.channel.Modulations;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.radio.SampleBlock;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.ThrottledWarning;
import org.chirpgate.internal.radio.TransmitAddress;
import org.chirpgate.internal.radio.Transport;
import org.chirpgate.internal.radio.Tuning;
import org.chirpgate.internal.radio.tx.RadioTransmitter;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.status.RadioStatus;
import org.chirpgate.internal.text.Decimals;
import org.chirpgate.internal.text.Hertz;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The state of one radio in a running gateway. Only {@link #status} may be called off the gateway's thread. */
final class LiveRadio {
    private static final Logger LOG = LoggerFactory.getLogger(LiveRadio.class);

    /** After a stall, a lag shorter than this is taken for delay, and the sample count stands. */
    private static final double LEAST_STALL_SECONDS = 0.5;

    /** About a second. Rounds are counted rather than time, so that a pause of this process is no stall of a radio. */
    private static final int STALL_ROUNDS = 50;

    /** Longer than a connection takes to report its own failure. A port or a pipe has none to report. */
    private static final int ABSENT_ROUNDS = 6 * STALL_ROUNDS;

    private final int index;
    private final SampleQueue queue;
    private final GatewayClock clock;
    private final GatewayClock.Track track;
    private final ThrottledWarning stallWarning = ThrottledWarning.forEachEvent();
    private final ThrottledWarning arrivalNews = ThrottledWarning.forEachEvent();
    private final SignalCheck check;
    private final ThrottledWarning waitNews = new ThrottledWarning();
    private final ThrottledWarning bandWarning = new ThrottledWarning();
    private final AtomicLong disconnects = new AtomicLong();
    private final AtomicLong ownPackets = new AtomicLong();
    private final @Nullable RadioTransmitter transmitter;
    private RadioSetup setup;
    private @Nullable Tuning tuning;

    /** Pushed or skipped, as the receiver counts them. */
    private long streamSamples;

    private long idleRounds;
    private double lastArrivalSeconds = Double.NaN;
    private boolean endLogged;

    private volatile @Nullable RadioDescription radio;
    private volatile String bandProblem = "";
    private volatile boolean streaming;

    LiveRadio(int index, RadioSetup setup, GatewayClock clock) throws IOException {
        this.index = index;
        this.setup = setup;
        this.clock = clock;
        track = clock.addTrack();
        queue = new SampleQueue(setup.address().toString(), setup.tuning());
        queue.correctBy(setup.ppmInSoftware());
        tuning = queue.actualTuning();
        check = new SignalCheck(queue.name(), setup.ppm());
        setup.requireDrivers();
        TransmitAddress transmit = setup.transmit();
        transmitter = transmit == null ? null : new RadioTransmitter(transmit, queue, setup.rssiOffsetDb());
    }

    int index() {
        return index;
    }

    SampleQueue queue() {
        return queue;
    }

    Sources.Feed feed() {
        return new Sources.Feed(setup.address(), queue, transmitter);
    }

    /** Returns the transmitter that counts this radio's samples, or null if there is none. */
    @Nullable
    RadioTransmitter transmitter() {
        return transmitter;
    }

    RadioSetup setup() {
        return setup;
    }

    @Nullable
    Tuning tuning() {
        return tuning;
    }

    /** Returns what the receiver hears on this radio, or null if nothing. */
    @Nullable
    RadioDescription radio() {
        return radio;
    }

    /** Starts the count again for a new receiver. The old one must have delivered all its packets. */
    void rebase() {
        track.rebase(streamSeconds());
        streamSamples = 0;
    }

    /** Goes on with the count of a receiver that has had samples before. Call it after {@link #configure}. */
    void countFrom(long samples) {
        streamSamples = samples;
        track.rebase(-streamSeconds());
    }

    /** Works out the channels again. Call it between {@link #rebase} and the next block. */
    void configure(RadioSetup nextSetup, @Nullable Tuning next) {
        setup = nextSetup;
        tuning = next;
        RadioDescription before = radio;
        if (next == null || !setup.hasChannels()) {
            radio = null;
            bandProblem = setup.hasChannels() ? "waiting for its rate and centre" : "waiting for the server's channels";
            waitNews.inform(queue.name() + ": " + bandProblem);
            return;
        }
        try {
            RadioDescription after = setup.radio(next);
            radio = after;
            bandProblem = "";
            if (!after.equals(before)) {
                int fsk = Modulations.fsk(after.channels()).size();
                LOG.info(
                        "{}: {}S/s at {}Hz, channels: {}{}",
                        queue.name(),
                        Hertz.format(next.rateHz()),
                        Hertz.format(next.centerHz()),
                        Modulations.lora(after.channels()).size(),
                        fsk == 0 ? "" : ", FSK channels: " + fsk);
            }
        } catch (IllegalArgumentException e) {
            radio = null;
            bandProblem = String.valueOf(e.getMessage());
            bandWarning.raise(() -> queue.name() + ": " + bandProblem);
        }
    }

    /** Returns whether a block of another tuning is the last of a band that the gateway has tuned away from. */
    boolean hasLeft(SampleBlock block) {
        // A local radio may also come back with a rate or a centre that is only near what was asked for, and rsp_tcp
        // with another format.
        Tuning wanted = setup.address().transport() == Transport.SOAPY ? queue.tuning() : tuning;
        return setup.tunesItself() && (wanted == null || !block.tuning().hasBandOf(wanted));
    }

    /** Moves the radio's time past a block, and returns the block's length in seconds. */
    double advance(SampleBlock block) {
        long samples = block.bytes().remaining() / block.tuning().bytesPerSample();
        double hostSeconds = block.arrivalNanos() * 1e-9;
        streamSamples += block.missingBefore() + samples;
        if (!streaming) {
            track.resume(streamSeconds(), hostSeconds, block.restarts() ? 0 : LEAST_STALL_SECONDS);
            streaming = true;
            arrivalNews.inform(queue.name() + ": samples are arriving"
                    + (Double.isNaN(lastArrivalSeconds)
                            ? ""
                            : " again, after " + Decimals.fixed(hostSeconds - lastArrivalSeconds, 1) + " s"));
        }
        lastArrivalSeconds = hostSeconds;
        double rateHz = block.tuning().rateHz();
        check.samples(block.tuning().format(), block.bytes(), samples / rateHz);
        if (queue.keepsTime()) {
            check.arrival((block.missingBefore() + samples) / rateHz, hostSeconds, rateHz, block.restarts());
        }
        track.observe(streamSeconds(), hostSeconds);
        if (transmitter != null) {
            transmitter.place(
                    block.epoch(),
                    track.at(streamSeconds())
                            - block.endSample() / block.tuning().rateHz());
        }
        idleRounds = 0;
        return samples / rateHz;
    }

    private double streamSeconds() {
        return tuning == null ? 0 : streamSamples / tuning.rateHz();
    }

    /** Counts a round without samples, and returns whether that makes a stall. */
    boolean stalls() {
        idleRounds++;
        if (idleRounds == ABSENT_ROUNDS && setup.hasChannels() && queue.counts().samples() == 0) {
            stallWarning.raise(
                    () -> queue.name() + ": no samples have come yet: check that the sender runs and sends here");
        }
        boolean stalls = streaming && idleRounds == STALL_ROUNDS;
        if (stalls) {
            stallWarning.raise(() -> queue.name() + ": samples have stopped arriving");
        }
        return stalls;
    }

    /** Notes that the stream has broken or stalled, and returns whether that is news. */
    boolean interrupt() {
        if (!streaming) {
            if (queue.exhausted() && !queue.problem().isEmpty() && !endLogged) {
                endLogged = true;
                LOG.warn("{}: {}", queue.name(), Printable.escape(queue.problem()));
            }
            return false;
        }
        streaming = false;
        if (queue.exhausted()) {
            endLogged = true;
            LOG.info("{}: {}", queue.name(), Printable.escape(status().problem()));
        } else {
            disconnects.incrementAndGet();
        }
        return true;
    }

    /** Gives a packet this radio's number and calibration, and the gateway's time. */
    Uplink uplink(AnyPacket heard, List<AntennaLevel> antennas) {
        double endSeconds = track.at(heard.endSeconds());
        if (transmitter != null) {
            track.holdAfter(endSeconds);
        }
        check.packet(heard);
        return Uplinks.of(heard, antennas, index, track.at(0), setup.rssiOffsetDb(), wallTime(endSeconds));
    }

    /** Returns the gateway's time after this radio's latest block. */
    double seconds() {
        return track.at(streamSeconds());
    }

    /** Returns the wall time at a past time of the gateway. */
    Instant wallTime(double seconds) {
        double ageSeconds = Math.max(0, clock.at(System.nanoTime() * 1e-9) - seconds);
        return Instant.now().minusNanos(Math.round(ageSeconds * 1e9));
    }

    /** Returns whether a packet that any radio has heard came from this one's transmitter, and counts it if so. */
    boolean claims(AnyPacket packet) {
        boolean own = transmitter != null && transmitter.isOwn(packet);
        if (own) {
            ownPackets.incrementAndGet();
        }
        return own;
    }

    RadioStatus status() {
        SampleQueue.Counts counts = queue.counts();
        String problem = queue.problem().isEmpty() ? bandProblem : queue.problem();
        boolean working = streaming && problem.isEmpty();
        if (!working && problem.isEmpty()) {
            problem = queue.exhausted() ? "the stream has ended" : "no samples are arriving";
        }
        return new RadioStatus(
                queue.name(),
                radio,
                working,
                problem,
                counts.samples(),
                counts.lostSamples(),
                counts.shedSamples(),
                counts.discardedDatagrams(),
                disconnects.get(),
                ownPackets.get(),
                check.status());
    }
}

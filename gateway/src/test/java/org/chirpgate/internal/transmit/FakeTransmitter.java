package org.chirpgate.internal.transmit;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.chirpgate.internal.region.Region;
import org.chirpgate.internal.region.TransmitRules;

/** A transmitter whose clock moves only when a test moves it, with a scheduler of its own. */
public final class FakeTransmitter implements Transmitter {
    public static final double RATE_HZ = 2e6;
    public static final long NOTICE_MICROS = 30_000;

    public final List<TxBurst> bursts = new CopyOnWriteArrayList<>();
    public final List<DownlinkReport> reports = new CopyOnWriteArrayList<>();
    public volatile OptionalDouble channelDbm = OptionalDouble.of(-120);

    /** What it says of each burst at once, or null to say nothing. */
    public volatile Outcome outcome = Outcome.SENT;

    public volatile long nowMicros;
    public DownlinkScheduler scheduler;
    public volatile boolean up = true;
    long epoch;
    double zeroSeconds;
    double noticeSeconds = NOTICE_MICROS / 1e6;
    double highestHz = 1e9;
    long hostNanos;
    Probes probes;

    public static TransmitRules rules(String region) {
        return TransmitRules.of(Region.named(region));
    }

    /** Makes the scheduler. */
    public FakeTransmitter under(String region, TransmitSettings settings) {
        scheduler = new DownlinkScheduler(Map.of(0, this), settings, 0x34, reports::add, () -> hostNanos);
        scheduler.follow(settings.over(rules(region)));
        return this;
    }

    /** Lets time pass, with a tick each millisecond. */
    public void run(double seconds) {
        for (long i = 0; i < Math.round(seconds * 1000); i++) {
            nowMicros += 1000;
            hostNanos += 1_000_000;
            scheduler.tick();
        }
    }

    public List<Result> results() {
        return reports.stream().map(DownlinkReport::result).toList();
    }

    public List<DownlinkReport> sent() {
        return reports.stream().filter(report -> report.result() == Result.SENT).toList();
    }

    @Override
    public String name() {
        return "fake://";
    }

    @Override
    public Timing timing() {
        return up
                ? new Timing(epoch, Math.round((nowMicros * 1e-6 - zeroSeconds) * RATE_HZ), RATE_HZ, zeroSeconds)
                : null;
    }

    @Override
    public String problem() {
        return up ? "" : "unplugged";
    }

    @Override
    public boolean reaches(double lowHz, double highHz) {
        return highHz <= highestHz;
    }

    @Override
    public double noticeSeconds() {
        return noticeSeconds;
    }

    @Override
    public double gapSeconds() {
        return 0.001;
    }

    @Override
    public void send(TxBurst burst, Consumer<Outcome> done) {
        bursts.add(burst);
        if (outcome != null) {
            done.accept(outcome);
        }
    }

    @Override
    public OptionalDouble channelPowerDbm(double lowHz, double highHz, double seconds) {
        return channelDbm;
    }

    @Override
    public void useProbes(Probes given) {
        probes = given;
    }
}

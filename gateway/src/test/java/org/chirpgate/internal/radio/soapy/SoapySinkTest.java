package org.chirpgate.internal.radio.soapy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.chirpgate.internal.radio.Tap;
import org.chirpgate.internal.radio.soapy.Puppet.Write;
import org.chirpgate.internal.radio.tx.Chirps;
import org.chirpgate.internal.transmit.Transmitter.Outcome;
import org.chirpgate.internal.transmit.TxBurst;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Transmitting through the system's own SoapySDR, at 250 kS/s: a sample is 4 µs, and a burst 5000 of them. */
class SoapySinkTest {
    private static final double RX1_HZ = 868.3e6;
    private static final double RX2_HZ = 869.525e6;

    /** The silence before and after a timed burst. */
    private static final int PAD = 50;

    private final List<Outcome> outcomes = new CopyOnWriteArrayList<>();
    private Bench bench;

    @BeforeEach
    void reset() throws Exception {
        Puppet.reset();
        Puppet.put("clock", true);
    }

    @AfterEach
    void close() {
        if (bench != null) {
            bench.close();
        }
    }

    private void open(String transmit) throws IOException {
        bench = new Bench("soapy://puppet?serial=A1&rate=250k&center=868.1M&ppm=10", transmit, Duration.ofMinutes(10));
    }

    private void start(String options) throws IOException {
        open("soapy://puppet" + options);
        bench.receive(1);
        Tap.await(() -> bench.transmitter.timing() != null);
    }

    private void send(long sample, double frequencyHz) {
        TxBurst burst = new TxBurst(bench.transmitter.timing().epoch(), sample, new Chirps(frequencyHz, 0.02), "");
        bench.transmitter.send(burst, outcomes::add);
    }

    private static List<Write> awaitBursts(int count) {
        Tap.await(() -> Puppet.writes().stream()
                        .filter(write -> (write.flags() & SoapyStream.END_BURST) != 0)
                        .count()
                == count);
        return Puppet.writes();
    }

    private void expect(Outcome... wanted) {
        Tap.await(() -> outcomes.size() >= wanted.length);
        assertThat(outcomes).containsExactly(wanted);
    }

    private static double transmitGainDb() {
        return Puppet.number("tx.LNA") + Puppet.number("tx.VGA");
    }

    @Test
    void aBurstGetsTheRadiosTimeForItsSampleEvenAfterAGap() throws IOException {
        start("?advance_us=8&gain.LNA=3&gain.VGA=30");
        assertThat(transmitGainDb()).as("before the first burst").isZero();
        bench.sample += 5000;
        bench.receive(1);
        send(30_000, RX1_HZ);
        List<Write> writes = awaitBursts(1);
        assertThat(writes.getFirst().nanos()).isEqualTo(Bench.FIRST_NANOS + (30_000 - 2 - PAD) * 4000);
        assertThat(writes.getFirst().flags()).isEqualTo(SoapyStream.HAS_TIME);
        assertThat(writes.subList(1, writes.size() - 1)).allMatch(write -> write.flags() == 0);
        float[] sent = Puppet.join(writes);
        assertThat(sent.length / 2).isBetween(5000 + 2 * PAD, 5001 + 2 * PAD);
        Chirps.assertSame(sent, new Chirps(0, 0.02).samples(250e3, 0, PAD, sent.length / 2));
        assertThat(Puppet.number("tx.center")).as("with the source's ppm").isCloseTo(RX1_HZ / (1 + 1e-5), within(1.0));
        assertThat(List.of(Puppet.number("tx.LNA"), Puppet.number("tx.VGA"))).containsExactly(3.0, 30.0);
        assertThat(Puppet.number("opened")).isOne();
        assertThat(Puppet.get("set up while streaming")).isEmpty();
        assertThat(outcomes).isEmpty();
        bench.receive(30);
        expect(Outcome.SENT);
        Tap.await(() -> transmitGainDb() == 0);
    }

    @Test
    void theNextBurstIsTunedOnlyWhenOneHasLeft() throws IOException {
        start("?ppm=0");
        send(20_000, RX1_HZ);
        send(35_000, RX2_HZ);
        awaitBursts(1);
        bench.receive(23);
        assertThat(Puppet.number("tx.center")).isEqualTo(RX1_HZ);
        assertThat(transmitGainDb()).isEqualTo(60);
        bench.receive(2);
        awaitBursts(2);
        assertThat(Puppet.number("tx.center")).isEqualTo(RX2_HZ);
        expect(Outcome.SENT);
    }

    @Test
    void aNamedCentreIsNeverLeft() throws IOException {
        start("?center=868.32M&ppm=0");
        assertThat(bench.transmitter.reaches(RX1_HZ - 62.5e3, RX1_HZ + 62.5e3)).isTrue();
        assertThat(bench.transmitter.reaches(RX2_HZ - 62.5e3, RX2_HZ + 62.5e3)).isFalse();
        send(20_000, RX1_HZ);
        float[] sent = Puppet.join(awaitBursts(1));
        Chirps.assertSame(sent, new Chirps(RX1_HZ, 0.02).samples(250e3, 868.32e6, PAD, sent.length / 2));
        assertThat(Puppet.number("tx.center")).isEqualTo(868.32e6);
    }

    @Test
    void aBurstWhoseTimeHasPassedIsNotWritten() throws IOException {
        start("");
        // No sample tells it, but the host's clock does.
        bench.hostNanos.addAndGet(100_000_000);
        send(20_000, RX1_HZ);
        expect(Outcome.LATE);
        assertThat(Puppet.writes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"status, -6, LATE", "status, -7, FAILED", "write, -6, LATE", "time, 0, FAILED"})
    void aBurstThatGoesWrongHalfWrittenIsCutAndTheNextIsSent(String how, int code, Outcome outcome) throws IOException {
        start("");
        Puppet.put("tx.room", 2);
        send(20_000, RX1_HZ);
        Tap.await(() -> Puppet.number("writes") == 2);
        switch (how) {
            case "status" -> Puppet.report(code);
            case "write" -> Puppet.put("tx.error", code);
            default -> bench.receive(21);
        }
        expect(outcome);
        Puppet.put("tx.room", 1000);
        assertThat(awaitBursts(1)).hasSize(3).last().extracting(Write::iq).isEqualTo(new float[2]);
        bench.receive(25);
        send(60_000, RX1_HZ);
        awaitBursts(2);
        bench.receive(45);
        expect(outcome, Outcome.SENT);
    }

    @Test
    void aFailedTransmitStreamIsStartedAgainWhileReceptionGoesOn() throws IOException {
        start("");
        Puppet.put("tx.error", -2);
        send(20_000, RX1_HZ);
        expect(Outcome.FAILED);
        bench.receive(1);
        Tap.await(() -> Puppet.number("tx.starts") == 2 && bench.transmitter.timing() != null);
        send(30_000, RX1_HZ);
        awaitBursts(1);
        assertThat(bench.tap.marks()).isEmpty();
    }

    @Test
    void aDeviceOfItsOwnThatTakesNoSamplesIsOpenedAgainEvenIfItRefusesMeanwhile() throws IOException {
        Puppet.put("tx.room", 0);
        String idle = "udp://:" + Tap.freeUdpPort() + "?rate=250k&center=868.1M";
        bench = new Bench(idle, "soapy://puppet", Duration.ofMillis(50));
        Tap.await(() -> bench.transmitter.problem().contains("takes no samples"));
        Puppet.put("tx.channels", 0);
        Tap.await(() -> bench.transmitter.problem().contains("cannot transmit; trying again"));
        double starts = Puppet.number("tx.starts");
        Puppet.put("tx.channels", 1);
        Tap.await(() -> Puppet.number("tx.starts") > starts);
    }

    @Test
    void aRadioThatTunesElsewhereSendsNothing() throws IOException {
        start("");
        Puppet.put("tx.center.stuck", 870e6);
        send(20_000, RX1_HZ);
        expect(Outcome.FAILED);
        assertThat(Puppet.writes()).isEmpty();
    }

    @Test
    void afterReplugBurstsOfTheOldEpochFailAndNewOnesGo() throws IOException {
        start("");
        long before = bench.transmitter.timing().epoch();
        send(20_000, RX1_HZ);
        awaitBursts(1);
        Puppet.failRead(-2);
        expect(Outcome.FAILED);
        Tap.await(() -> Puppet.number("rx.starts") == 2);
        assertThat(bench.transmitter.timing()).isNull();
        bench.sample = 1_000_000;
        bench.receive(1);
        Tap.await(() -> bench.transmitter.timing() != null);
        bench.transmitter.send(new TxBurst(before, 20_000, new Chirps(RX1_HZ, 0.02), ""), outcomes::add);
        expect(Outcome.FAILED, Outcome.FAILED);
        send(20_000, RX1_HZ);
        assertThat(awaitBursts(2).stream()
                        .filter(write -> write.flags() == SoapyStream.HAS_TIME)
                        .map(Write::nanos))
                .endsWith(Bench.FIRST_NANOS + (1_020_000L - PAD) * 4000);
    }

    @ParameterizedTest
    @CsvSource({"soapy://puppet, false, 1", "soapy://puppet?timing=ear, true, 1", "soapy://puppet?serial=B2, true, 2"})
    void withoutASharedClockItStreamsSilenceAndWaitsToHearItself(String transmit, boolean clock, int devices)
            throws IOException {
        Puppet.put("clock", clock);
        Puppet.put("tx.room", 20);
        open(transmit);
        bench.receive(1);
        Tap.await(() ->
                Puppet.number("writes") == 20 && bench.transmitter.problem().contains("learning"));
        assertThat(Puppet.writes()).allMatch(write -> write.flags() == 0);
        assertThat(Puppet.join(Puppet.writes())).containsOnly(0);
        assertThat(transmitGainDb()).isZero();
        assertThat(Puppet.number("opened")).isEqualTo(devices);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "| half duplex | true | cannot receive while it transmits",
                "| tx.channels | 0 | the radio cannot transmit",
                "?rate=1M | one rate | true | one rate for both directions",
                "?antenna=TX | clock | true | to transmit, the radio has no antenna",
                "?serial=B2&gain=99 | clock | true | soapy://puppet?serial=B2: to transmit, gain 99"
            })
    void aTransmitterThatCannotWorkEndsItsRadioWithTheCause(String options, String key, String value, String cause)
            throws IOException {
        Puppet.put(key, value);
        open("soapy://puppet" + (options == null ? "" : options));
        assertThat(bench.refusal()).contains(cause);
    }
}

package org.chirpgate.internal.radio.tx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.chirpgate.internal.radio.tx.ClocklessRadio.CENTER_HZ;
import static org.chirpgate.internal.radio.tx.ClocklessRadio.RATE_HZ;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.radio.tx.ClocklessRadio.Emission;
import org.chirpgate.internal.transmit.Transmitter.Outcome;
import org.chirpgate.internal.transmit.Transmitter.Timing;
import org.chirpgate.internal.transmit.TxBurst;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A radio without a clock learns where its stream lies, and sends nothing while it does not know. */
class HearingItselfTest {
    private static final double UNHEARD_HZ = 869.525e6;

    private final ClocklessRadio radio = new ClocklessRadio();
    private final RadioTransmitter transmitter = radio.transmitter;
    private final List<Outcome> outcomes = new ArrayList<>();

    private void lock() throws IOException {
        radio.runUntil(() -> transmitter.timing() != null);
    }

    /** Hands over a burst of 50 ms, and returns its true time. */
    private double send(double frequencyHz, double beyondNoticeSeconds) {
        Timing now = transmitter.timing();
        double aheadSeconds = transmitter.noticeSeconds() + beyondNoticeSeconds;
        long start = now.sample() + Math.round(aheadSeconds * RATE_HZ);
        transmitter.send(new TxBurst(now.epoch(), start, new Chirps(frequencyHz, 0.05), ""), outcomes::add);
        return radio.now() + aheadSeconds;
    }

    private double errorMicros(double frequencyHz) throws IOException {
        outcomes.clear();
        double dueSeconds = send(frequencyHz, 0);
        radio.runUntil(() -> !outcomes.isEmpty());
        assertThat(outcomes).containsExactly(Outcome.SENT);
        Emission last = radio.emissions.getLast();
        assertThat(last.centerHz).isEqualTo(frequencyHz);
        assertThat(last.endSeconds - last.startSeconds).isCloseTo(0.05, within(2e-5));
        return (last.startSeconds - dueSeconds) * 1e6;
    }

    @ParameterizedTest
    @CsvSource({"0, 0.005, 0.2", "40, 0.025, 0.2", "-40, 0.13, 0.05", "20, 0.01, 1.5", "0, 0.001, 0.007"})
    void learnsItsDelayAndDrift(double ppm, double latencySeconds, double bufferSeconds) throws IOException {
        radio.ppm = ppm;
        radio.latencySeconds = latencySeconds;
        radio.bufferSeconds = bufferSeconds;
        radio.run(0.5);
        assertThat(transmitter.timing()).isNull();
        assertThat(transmitter.problem()).contains("learning");
        lock();
        assertThat(radio.now()).isLessThan(4);
        radio.run(8);
        assertThat(errorMicros(CENTER_HZ)).isCloseTo(0, within(50.0));
        assertThat(radio.probes).isEqualTo(2);
        radio.run(0.1);
        assertThat(radio.keyed).as("the gain is up while idle").isFalse();
    }

    @Test
    void followsAWarmingCrystalByItsDownlinksAlone() throws IOException {
        lock();
        for (int i = 0; i < 20; i++) {
            radio.run(4);
            radio.slip(40e-6);
            assertThat(errorMicros(CENTER_HZ)).isCloseTo(0, within(60.0));
        }
        assertThat(radio.probes).isEqualTo(2);
    }

    @Test
    void keepsCheckingWithProbesWhereItCannotHearItsDownlinks() throws IOException {
        radio.ppm = 30;
        lock();
        radio.run(160);
        assertThat(radio.probes).isBetween(4, 6);
        assertThat(errorMicros(UNHEARD_HZ)).isCloseTo(0, within(30.0));
        radio.run(2);
        assertThat(radio.probes).isLessThan(7);
    }

    @Test
    void retunesOnlyBetweenBursts() throws IOException {
        lock();
        radio.emissions.clear();
        double first = send(CENTER_HZ, 0);
        double second = send(UNHEARD_HZ, 0.05 + transmitter.gapSeconds());
        radio.run(1);
        assertThat(outcomes).containsExactly(Outcome.SENT, Outcome.SENT);
        assertThat(radio.emissions).map(each -> each.centerHz).containsExactly(CENTER_HZ, UNHEARD_HZ);
        assertThat(radio.emissions.get(0).endSeconds).isCloseTo(first + 0.05, within(3e-5));
        assertThat(radio.emissions.get(1).startSeconds).isCloseTo(second, within(3e-5));
    }

    @Test
    void aBurstWhoseTuningComesTooLateIsMuted() throws IOException {
        lock();
        radio.emissions.clear();
        send(CENTER_HZ, 0);
        send(UNHEARD_HZ, 0.05 + transmitter.gapSeconds());
        radio.run(0.1);
        radio.keyingSeconds = 0.06;
        radio.run(1);
        assertThat(outcomes).containsExactly(Outcome.SENT, Outcome.LATE);
        assertThat(radio.emissions).noneMatch(each -> each.centerHz == UNHEARD_HZ);
    }

    @Test
    void aBurstWhosePlaceHasBeenWrittenIsLate() throws IOException {
        lock();
        radio.emissions.clear();
        send(CENTER_HZ, 0.1 - transmitter.noticeSeconds());
        radio.run(1);
        assertThat(outcomes).containsExactly(Outcome.LATE);
        assertThat(radio.emissions).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"stall", "report", "overflow", "pause"})
    void aBrokenStreamFailsItsBurstAndIsLearntAgain(String fault) throws IOException {
        lock();
        radio.emissions.clear();
        send(CENTER_HZ, 0.5);
        radio.run(0.01);
        switch (fault) {
            case "stall" -> radio.stall(0.3, true);
            case "report" -> radio.underflowReported = true;
            case "overflow" -> radio.queue.overflow(1000);
            default -> radio.stall(0.6, false);
        }
        radio.run(0.4);
        assertThat(outcomes).containsExactly(Outcome.FAILED);
        assertThat(transmitter.timing()).isNull();
        lock();
        assertThat(radio.emissions).allMatch(each -> each.endSeconds - each.startSeconds < 0.005);
        assertThat(errorMicros(CENTER_HZ)).isCloseTo(0, within(30.0));
    }

    @Test
    void samplesThatTheReceiverDropsUnreportedAreNoticedWithoutADownlink() throws IOException {
        lock();
        radio.run(3);
        radio.stall(0.008, false);
        radio.run(4.2);
        assertThat(radio.probes).isGreaterThan(2);
        lock();
        assertThat(errorMicros(CENTER_HZ)).isCloseTo(0, within(30.0));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.001, 0.06})
    void aDownlinkOutOfItsPlaceCorrectsTheNext(double slipSeconds) throws IOException {
        // With buffers that never fill, the lead shows nothing.
        radio.bufferSeconds = 1.5;
        lock();
        radio.slip(slipSeconds);
        send(CENTER_HZ, 0);
        radio.runUntil(() -> transmitter.timing() == null);
        assertThat(radio.now()).isLessThan(6);
        lock();
        assertThat(errorMicros(CENTER_HZ)).isCloseTo(0, within(30.0));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDeafRadioSaysSoAndProbesSeldom(boolean neighbour) throws IOException {
        radio.leak = 0;
        radio.neighbour = neighbour;
        radio.runUntil(() -> radio.now() > 70 || transmitter.timing() != null);
        assertThat(transmitter.problem()).contains("does not hear it");
        assertThat(radio.probes).isBetween(6, 10);
        radio.leak = 0.03;
        radio.neighbour = false;
        lock();
        assertThat(errorMicros(CENTER_HZ)).isCloseTo(0, within(30.0));
    }

    @Test
    void aDelayThatCannotBeCheckedIsGivenUp() throws IOException {
        lock();
        radio.probesAllowed = false;
        radio.run(30);
        assertThat(transmitter.timing()).isNotNull();
        radio.run(50);
        assertThat(transmitter.problem()).contains("no probe");
    }

    @Test
    void closingFailsWhatWaitsAndWhatComesAfter() throws IOException {
        lock();
        Timing before = transmitter.timing();
        send(CENTER_HZ, 0);
        radio.run(0.01);
        send(CENTER_HZ, 0.2);
        radio.close();
        transmitter.send(
                new TxBurst(before.epoch(), before.sample() + 250_000, new Chirps(CENTER_HZ, 1), ""), outcomes::add);
        assertThat(outcomes).containsExactly(Outcome.FAILED, Outcome.FAILED, Outcome.FAILED);
        assertThat(radio.keyed).isFalse();
    }
}

package org.chirpgate.internal.transmit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.chirpgate.internal.transmit.Requests.RX1_HZ;
import static org.chirpgate.internal.transmit.Requests.RX2_HZ;
import static org.chirpgate.internal.transmit.Requests.at;
import static org.chirpgate.internal.transmit.Requests.downlink;
import static org.chirpgate.internal.transmit.Requests.lora;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.chirpgate.internal.transmit.Downlinks.Verdict;
import org.chirpgate.internal.transmit.Transmitter.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DownlinkSchedulerTest {
    private static final long SECOND = 1_000_000;
    private static final long RAMP = 112;
    private static final long KOREAN_HZ = 922_100_000;

    private final FakeTransmitter radio = new FakeTransmitter().under("EU868", TransmitSettings.NONE);
    private final List<Result> ended = new ArrayList<>();

    private Verdict submit(Downlink downlink) {
        return radio.scheduler.submit("server", downlink, report -> ended.add(report.result()));
    }

    private Result submit(long startMicros, long hertz) {
        return submit(downlink(at(startMicros), hertz, 7)).refusal();
    }

    private void shareWith(FakeTransmitter second) {
        radio.scheduler =
                new DownlinkScheduler(Map.of(0, radio, 3, second), TransmitSettings.NONE, 0x34, report -> {}, () -> 0);
        radio.scheduler.follow(TransmitSettings.NONE.over(FakeTransmitter.rules("EU868")));
    }

    @Test
    void aBurstIsHandedOverShortlyBeforeItsSampleAcrossTheWrap() {
        radio.zeroSeconds = 4000;
        radio.nowMicros = (1L << 32) - SECOND / 2;
        long start = radio.nowMicros + SECOND;
        assertThat(submit(start, RX1_HZ)).isNull();
        radio.run(0.86);
        assertThat(radio.bursts).isEmpty();
        radio.run(0.02);
        assertThat(radio.bursts.getFirst().startSample()).isEqualTo(2 * (start - RAMP - 4000 * SECOND));
        assertThat(ended).containsExactly(Result.SENT);
        DownlinkReport report = radio.reports.getFirst();
        assertThat(report.startMicros()).isEqualTo(start);
        assertThat(report.marginSeconds()).isCloseTo(0.97, within(0.001));
        assertThat(report.dutyCycleUsed()).isCloseTo(0.0414 / 36, within(1e-5));
    }

    @Test
    void oneThatOnlyJustMakesItDoesNotWaitForATick() {
        assertThat(submit(FakeTransmitter.NOTICE_MICROS + RAMP - 1, RX1_HZ)).isEqualTo(Result.TOO_LATE);
        assertThat(submit(FakeTransmitter.NOTICE_MICROS + RAMP, RX1_HZ)).isNull();
        assertThat(radio.bursts).hasSize(1);
    }

    @Test
    void whatIsLateIsCountedAndNeverSent() {
        submit(SECOND, RX1_HZ);
        radio.nowMicros = SECOND - 20_000;
        radio.scheduler.tick();
        assertThat(radio.bursts).isEmpty();
        assertThat(radio.reports.getFirst().dutyCycleUsed()).isZero();
        radio.outcome = Outcome.LATE;
        submit(2 * SECOND, RX1_HZ);
        radio.run(2);
        assertThat(radio.bursts).hasSize(1);
        assertThat(ended).containsExactly(Result.MISSED, Result.MISSED);
        assertThat(radio.scheduler.status().results())
                .containsEntry(Result.MISSED, 2L)
                .containsEntry(Result.SENT, 0L);
    }

    @Test
    void aDownlinkOutlivesAReconnectUnlessItsTimeFallsInTheBreak() {
        submit(SECOND, RX1_HZ);
        submit(5 * SECOND, RX1_HZ);
        radio.run(0.5);
        radio.up = false;
        assertThat(submit(3 * SECOND, RX1_HZ)).isEqualTo(Result.RADIO_DOWN);
        radio.run(1.5);
        assertThat(ended).containsExactly(Result.FAILED);
        assertThat(radio.scheduler.status().transmitters().getFirst().problem()).isEqualTo("unplugged");
        radio.up = true;
        radio.epoch = 1;
        radio.zeroSeconds = 2;
        radio.run(3);
        assertThat(ended).containsExactly(Result.FAILED, Result.SENT);
        assertThat(radio.bursts.getFirst().epoch()).isEqualTo(1);
        assertThat(radio.bursts.getFirst().startSample()).isEqualTo(2 * (3 * SECOND - RAMP));
    }

    @ParameterizedTest
    @CsvSource({
        // Offset, cap, frequency, asked for, granted, level.
        "20, , 868100000, 14, 14, -6",
        "20, , 868100000, 27, 16, -4",
        "20, , 869525000, 27, 20, 0",
        "30, 10, 869525000, 27, 10, -20",
        "5, , 868100000, 14, 5, 0",
        ", , 869525000, 27, 14, 0",
        ", , 868100000, 2, 2, -12"
    })
    void powerFollowsTheRequestUpToEveryCap(
            Double offsetDb, Double capDbm, long hertz, double askedDbm, double grantedDbm, double levelDb) {
        radio.under("EU868", new TransmitSettings(null, offsetDb, capDbm, null, null, null));
        Verdict verdict = submit(new Downlink(new Start.Now(), hertz, askedDbm, lora(7, 125e3), new byte[1]));
        assertThat(verdict.powerDbm()).isEqualTo(grantedDbm);
        float[] iq = new float[2];
        radio.bursts.getFirst().signal().render(1e6, hertz, 600e-6, iq, 1);
        assertThat(20 * Math.log10(Math.hypot(iq[0], iq[1]) / ShapedSignal.FULL_AMPLITUDE))
                .isCloseTo(levelDb, within(0.05));
    }

    @Test
    void itListensAtTheLastMomentAndOnlyWhereThePlanDemandsIt() {
        radio.channelDbm = OptionalDouble.of(-66);
        submit(SECOND, RX1_HZ);
        radio.run(1);
        radio.under("KR920", TransmitSettings.NONE);
        submit(2 * SECOND, KOREAN_HZ);
        radio.run(1);
        submit(3 * SECOND, KOREAN_HZ);
        radio.run(0.94);
        radio.channelDbm = OptionalDouble.of(-68);
        radio.run(0.06);
        radio.channelDbm = OptionalDouble.empty();
        submit(4 * SECOND, KOREAN_HZ);
        radio.run(1);
        assertThat(ended).containsExactly(Result.SENT, Result.CHANNEL_BUSY, Result.SENT, Result.CHANNEL_BUSY);
        assertThat(radio.bursts).hasSize(2);
        assertThat(radio.probes.take(921e6, 923e6)).isNull();
    }

    @Test
    void probesKeepToTheBandsTheDutyCycleAndOutOfTheWayOfDownlinks() {
        radio.under("EU868", new TransmitSettings(null, null, null, 3e-6, null, null));
        assertThat(radio.probes.take(900e6, 902e6)).isNull();
        radio.up = false;
        assertThat(radio.probes.take(866.8e6, 868.8e6).frequencyHz()).isEqualTo(867.4e6);
        radio.run(1);
        assertThat(radio.probes.take(866.8e6, 868.8e6)).isNotNull();
        radio.run(1);
        assertThat(radio.probes.take(866.8e6, 868.8e6)).isNull();
        radio.hostNanos += 1000 * AirtimeLedger.HOUR_MICROS;
        assertThat(radio.probes.take(866.8e6, 868.8e6)).isNotNull();

        radio.up = true;
        radio.under("EU868", TransmitSettings.NONE);
        submit(3 * SECOND, RX1_HZ);
        radio.run(0.5);
        assertThat(radio.probes.take(866e6, 870e6).frequencyHz()).isEqualTo(RX2_HZ);
        radio.run(0.4);
        assertThat(radio.probes.take(866e6, 870e6)).isNull();
    }

    @Test
    void theTransmitterBesideTheRadioThatHeardTheUplinkAnswersIfItCan() {
        FakeTransmitter second = new FakeTransmitter();
        second.highestHz = 869e6;
        shareWith(second);
        radio.scheduler.heard(3, 100_000 - SECOND);
        radio.scheduler.heard(0, 50_000 - SECOND);
        radio.scheduler.heard(3, 40_000 - SECOND);
        submit(40_000, RX2_HZ);
        submit(100_000, RX1_HZ);
        assertThat(radio.bursts)
                .extracting(burst -> burst.signal().frequencyHz())
                .containsExactly(869.525e6);
        assertThat(second.bursts)
                .extracting(burst -> burst.signal().frequencyHz())
                .containsExactly(868.1e6);
        second.up = false;
        assertThat(submit(100_000 + SECOND, RX1_HZ)).isNull();
    }

    @Test
    void aQuickTransmitterDoesNotHoldUpOneThatNeedsLongNotice() {
        FakeTransmitter slow = new FakeTransmitter();
        slow.noticeSeconds = 0.5;
        radio.highestHz = 869e6;
        shareWith(slow);
        submit(SECOND, RX1_HZ);
        submit(SECOND + 100_000, RX2_HZ);
        for (int step = 0; step < 100; step++) {
            slow.nowMicros = radio.nowMicros;
            radio.run(0.01);
        }
        assertThat(ended).containsExactly(Result.SENT, Result.SENT);
        assertThat(slow.bursts).hasSize(1);
    }

    @Test
    void aProbeBeforeTheClockIsKnownBlocksNoLaterDownlink() {
        radio.up = false;
        radio.hostNanos = 60_000_000_000L;
        assertThat(radio.probes.take(866e6, 870e6)).isNotNull();
        radio.up = true;
        assertThat(submit(SECOND, RX1_HZ)).isNull();
    }

    @Test
    void aFrequencyThatTheRadioDoesNotReachIsRefused() {
        radio.highestHz = 869e6;
        assertThat(submit(SECOND, RX2_HZ)).isEqualTo(Result.FREQUENCY);
    }

    @Test
    void theCloseAccountsForEveryDownlink() {
        radio.outcome = null;
        submit(50_000, RX1_HZ);
        submit(SECOND, RX1_HZ);
        radio.scheduler.close();
        assertThat(submit(2 * SECOND, RX1_HZ)).isEqualTo(Result.RADIO_DOWN);
        assertThat(radio.probes.take(866e6, 870e6)).isNull();
        assertThat(ended).containsExactly(Result.FAILED, Result.FAILED);
    }
}

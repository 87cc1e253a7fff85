package org.chirpgate.internal.transmit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.internal.transmit.AirtimeLedger.HOUR_MICROS;
import static org.chirpgate.internal.transmit.FakeTransmitter.rules;
import static org.chirpgate.internal.transmit.Requests.RX1_HZ;
import static org.chirpgate.internal.transmit.Requests.RX2_HZ;
import static org.chirpgate.internal.transmit.Requests.at;
import static org.chirpgate.internal.transmit.Requests.downlink;
import static org.chirpgate.internal.transmit.Requests.lora;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.chirpgate.internal.region.TransmitRules;
import org.chirpgate.internal.transmit.DownlinkQueue.Answer;
import org.chirpgate.internal.transmit.DownlinkQueue.Needs;
import org.chirpgate.internal.transmit.DownlinkQueue.Slot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DownlinkQueueTest {
    private static final long SECOND = 1_000_000;
    private static final long RAMP = 112;
    private static final Needs NEEDS = new Needs(30_000, 1000);
    private static final TransmitRules EUROPE = rules("EU868");

    private final DownlinkQueue<String> queue = new DownlinkQueue<>();

    private Answer<String> offer(Downlink downlink, long now) {
        return queue.offer(downlink, EUROPE, NEEDS, now, "");
    }

    @Property(seed = "1")
    void aCounterMeansTheNearestTimeHoweverOftenItHasWrapped(
            @ForAll @LongRange(max = 100) long wraps,
            @ForAll @LongRange(min = -5 * SECOND, max = 5 * SECOND) long fromWrap,
            @ForAll @LongRange(min = -2000 * SECOND, max = 2000 * SECOND) long ahead) {
        long now = (wraps << 32) + fromWrap;
        Answer<String> answer =
                new DownlinkQueue<String>().offer(downlink(at(now + ahead), RX1_HZ, 7), EUROPE, NEEDS, now, "");
        if (ahead - RAMP < NEEDS.noticeMicros()) {
            assertThat(answer.refusal()).isEqualTo(Result.TOO_LATE);
        } else if (ahead - RAMP > 512 * SECOND) {
            assertThat(answer.refusal()).isEqualTo(Result.TOO_EARLY);
        } else {
            assertThat(answer.slot().startMicros()).isEqualTo(now + ahead);
        }
    }

    @Property(seed = "2", tries = 100)
    void burstsLeaveInOrderApartAndOnTimeAndOnlyAnOverlapIsACollision(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        DownlinkQueue<String> busy = new DownlinkQueue<>();
        List<Slot<String>> accepted = new ArrayList<>();
        long sentUntil = Long.MIN_VALUE;
        long now = (1L << 32) - 10 * SECOND;
        for (int i = 0; i < 200; i++) {
            now += random.nextLong(200_000);
            for (Slot<String> next = busy.first();
                    next != null && next.fromMicros() < now + 130_000;
                    next = busy.first()) {
                assertThat(next.fromMicros()).isGreaterThanOrEqualTo(sentUntil + NEEDS.gapMicros());
                sentUntil = next.untilMicros();
                busy.handOverFirst();
            }
            long start = now + random.nextLong(200_000, 3 * SECOND);
            boolean classC = random.nextInt(10) == 0;
            Downlink downlink = downlink(classC ? new Start.Now() : at(start), RX2_HZ, random.nextInt(7, 10));
            Answer<String> answer = busy.offer(downlink, EUROPE, NEEDS, now, "");
            long reach = RAMP + NEEDS.gapMicros();
            boolean overlaps = accepted.stream()
                    .anyMatch(other -> start - reach < other.untilMicros()
                            && other.fromMicros() < start + Math.ceil(downlink.seconds() * 1e6) + reach);
            assertThat(answer.refusal()).isEqualTo(overlaps && !classC ? Result.COLLISION : null);
            if (answer.slot() != null) {
                assertThat(answer.slot().fromMicros()).isGreaterThanOrEqualTo(now + NEEDS.noticeMicros());
                assertThat(classC || answer.slot().startMicros() == start).isTrue();
                accepted.add(answer.slot());
            }
        }
    }

    @Property(seed = "3", tries = 20)
    void noHourHoldsMoreThanItsDutyCycleAndAGreedyServerGetsNearlyAllOfIt(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        DownlinkQueue<String> busy = new DownlinkQueue<>();
        List<Slot<String>> sent = new ArrayList<>();
        for (long now = 0; now < 3 * HOUR_MICROS; now += random.nextLong(20 * SECOND)) {
            while (busy.first() != null && busy.first().fromMicros() < now) {
                sent.add(busy.first());
                busy.handOverFirst();
            }
            // These three channels share a band.
            long hertz = RX1_HZ + 200_000 * random.nextInt(3);
            busy.offer(
                    downlink(at(now + random.nextLong(SECOND, 60 * SECOND)), hertz, random.nextInt(9, 13)),
                    EUROPE,
                    NEEDS,
                    now,
                    "");
        }
        long most = 0;
        for (Slot<String> first : sent) {
            most = Math.max(
                    most,
                    sent.stream()
                            .filter(slot -> slot.fromMicros() >= first.fromMicros()
                                    && slot.fromMicros() < first.untilMicros() + HOUR_MICROS)
                            .mapToLong(slot -> slot.untilMicros() - slot.fromMicros())
                            .sum());
        }
        assertThat(most).isBetween(35 * SECOND, 36 * SECOND);
        assertThat(sent.stream().mapToDouble(slot -> slot.downlink().seconds()).sum())
                .isGreaterThan(0.95 * 3 * 36);
    }

    @Test
    void aSpentBandLeavesTheOthersOpenAndGetsBackWhatWasNotSent() {
        // Each takes 0.99 s of this band's 3.6.
        long narrowHz = 868_900_000;
        for (int i = 1; i <= 3; i++) {
            assertThat(offer(downlink(at(2 * i * SECOND), narrowHz, 12), 0).refusal())
                    .isNull();
        }
        assertThat(offer(downlink(at(8 * SECOND), narrowHz, 12), 0).refusal()).isEqualTo(Result.DUTY_CYCLE);
        assertThat(offer(downlink(at(10 * SECOND), RX2_HZ, 12), 0).refusal()).isNull();
        queue.dropFirst();
        assertThat(offer(downlink(at(8 * SECOND), narrowHz, 12), 0).refusal()).isNull();
    }

    @Test
    void itHoldsThirtyTwo() {
        for (int i = 1; i <= 33; i++) {
            assertThat(offer(downlink(at(i * SECOND), RX2_HZ, 7), 0).refusal())
                    .isEqualTo(i <= 32 ? null : Result.QUEUE_FULL);
        }
    }

    @Test
    void classCTakesTheFirstGapThatFitsAndClassBIsRefused() {
        Slot<String> classA = offer(downlink(at(200_000), RX1_HZ, 7), 0).slot();
        assertThat(offer(downlink(new Start.Now(), RX2_HZ, 7), 0).slot().fromMicros())
                .isEqualTo(80_000);
        assertThat(offer(downlink(new Start.Now(), RX2_HZ, 9), 0).slot().fromMicros())
                .isEqualTo(classA.untilMicros() + NEEDS.gapMicros());
        assertThat(offer(downlink(new Start.Gps(), RX2_HZ, 9), 0).refusal()).isEqualTo(Result.CLASS_B);
    }

    @Test
    void nothingGoesBeforeWhatTheTransmitterAlreadyHas() {
        offer(downlink(at(120_000), RX1_HZ, 7), 0);
        queue.handOverFirst();
        assertThat(offer(downlink(at(40_000), RX1_HZ, 7), 0).refusal()).isEqualTo(Result.COLLISION);
    }

    @ParameterizedTest
    @CsvSource({
        "EU868, 868.5e6, 7, 125e3,",
        "EU868, 868.55e6, 7, 125e3, FREQUENCY",
        "EU868, 869.525e6, 7, 250e3,",
        "EU868, 869.525e6, 7, 500e3, FREQUENCY",
        "EU868, 923.3e6, 7, 125e3, FREQUENCY",
        "US915, 923.3e6, 12, 500e3,",
        "US915, 903.9e6, 9, 125e3,",
        "US915, 903.9e6, 10, 125e3, DWELL_TIME",
        "AS923, 923.2e6, 10, 125e3, DWELL_TIME",
        "AU915, 927.5e6, 12, 500e3,",
        "KR920, 921.9e6, 12, 125e3,",
        "IN865, 866.55e6, 10, 125e3,",
        "EU433, 434.665e6, 12, 125e3,",
        "CN470, 505.3e6, 12, 125e3,"
    })
    void aFrameMustFitItsBandAndItsDwellTime(String region, double hertz, int sf, double widthHz, Result refusal) {
        Downlink downlink = new Downlink(at(SECOND), (long) hertz, 14, lora(sf, widthHz), new byte[33]);
        assertThat(queue.offer(downlink, rules(region), NEEDS, 0, "").refusal()).isEqualTo(refusal);
    }
}

package org.chirpgate.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GatewayClockTest {
    private static final double HOST = -12_345.6;

    private final GatewayClock clock = new GatewayClock();
    private final GatewayClock.Track first = clock.addTrack();
    private final GatewayClock.Track second = clock.addTrack();

    @Test
    void aLoneRadioKeepsItsSampleCountWhateverItsCrystalAndDelay() {
        Random random = new Random(1);
        first.resume(0.1, HOST, 0);
        for (int block = 1; block < 50_000; block++) {
            first.observe(0.1 * block, HOST + 0.1 * block * 1.0001 + random.nextDouble(0.09));
        }
        assertThat(first.at(5000)).isEqualTo(5000);
    }

    @Test
    void aBreakIsBridgedByTheHostsClock() {
        first.observe(1, HOST);
        first.resume(1.1, HOST + 30, 0);
        assertThat(first.at(1.1)).isCloseTo(31, within(1e-9));
    }

    @Test
    void aStallThatCatchesUpLeavesTheCountAlone() {
        first.observe(1, HOST);
        first.resume(2.8, HOST + 2, 0.5);
        assertThat(first.at(2.8)).isEqualTo(2.8);
    }

    @Test
    void aRadioThatComesLateJoinsTheSameTime() {
        first.observe(7, HOST);
        second.resume(0.1, HOST + 1, 0);
        assertThat(second.at(0.1)).isCloseTo(8, within(1e-9));
    }

    @Test
    void aLateFirstBlockIsMadeUpForWithinSeconds() {
        first.observe(0.1, HOST + 0.1);
        second.resume(0.1, HOST + 0.8, 0);
        for (double now = 0.8; now < 2; now += 0.1) {
            first.observe(now, HOST + now);
            second.observe(now, HOST + now);
        }
        assertThat(first.at(2)).isCloseTo(second.at(2), within(1e-6));
    }

    @Test
    void aNewReceiverGoesOnFromTheOldOne() {
        first.observe(7, HOST);
        first.rebase(7);
        assertThat(first.at(1)).isEqualTo(8);
    }

    @Test
    void radiosWithDifferentCrystalsStayTogetherForADay() {
        Random random = new Random(1);
        for (double now = 0.25; now < 86_400; now += 0.25) {
            first.observe(now * (1 - 50e-6), HOST + now + random.nextDouble(0.004));
            second.observe(now * (1 + 50e-6), HOST + now + random.nextDouble(0.004));
        }
        assertThat(first.at(86_400 * (1 - 50e-6))).isCloseTo(second.at(86_400 * (1 + 50e-6)), within(0.005));
        assertThat(second.at(0)).as("the faster radio is the clock").isZero();
    }

    @Test
    void aSmallStepWaitsForTheAnswerToAnUplinkAndALargeOneDoesNot() {
        for (double now = 0; now < 40; now += 0.25) {
            first.holdAfter(now);
            first.observe(now - 0.003, HOST + now);
            second.observe(now, HOST + now);
        }
        assertThat(first.at(0)).isZero();
        for (double now = 40; now < 60; now += 0.25) {
            first.observe(now - 0.003, HOST + now);
            second.observe(now, HOST + now);
        }
        assertThat(first.at(0)).isCloseTo(0.003, within(1e-9));
        for (double now = 60; now < 90; now += 0.25) {
            first.holdAfter(now);
            first.observe(now - 0.013, HOST + now);
            second.observe(now, HOST + now);
        }
        assertThat(first.at(0)).isCloseTo(0.013, within(1e-9));
    }

    @Property(seed = "7", tries = 100)
    void noRadiosTimeEverRunsBackwards(@ForAll long seed) {
        Random random = new Random(seed);
        GatewayClock own = new GatewayClock();
        GatewayClock.Track[] tracks = {own.addTrack(), own.addTrack(), own.addTrack()};
        double[] streams = new double[3];
        double host = HOST;
        for (int step = 0; step < 500; step++) {
            int radio = random.nextInt(3);
            double before = tracks[radio].at(streams[radio]);
            host += random.nextDouble(random.nextInt(20) == 0 ? 60 : 0.3);
            if (random.nextInt(30) == 0) {
                tracks[radio].rebase(streams[radio]);
                streams[radio] = 0;
            }
            double start = streams[radio];
            streams[radio] += random.nextDouble(2);
            if (random.nextInt(10) == 0) {
                tracks[radio].resume(streams[radio], host, 0);
            }
            tracks[radio].observe(streams[radio], host);
            assertThat(tracks[radio].at(start)).isGreaterThanOrEqualTo(before);
        }
    }
}

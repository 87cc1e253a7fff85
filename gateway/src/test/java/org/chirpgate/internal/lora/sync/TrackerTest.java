package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Symbols of SF10 with amplitude 10 in noise of power 1, whose true carrier and timing are zero. */
class TrackerTest {
    private static final int CHIPS = 1024;

    private final Random random = new Random(1);
    private final Tracker tracker = new Tracker(10, 125e3, 0, 0.2, 0, 0.03, 0, true);
    private int symbols;

    TrackerTest() {
        tracker.anchor(0, 10, 1, 0);
    }

    @Test
    void aSteadyFrameIsLearntAndNeverTakenToFade() {
        follow(200, Complex.unit(0).times(10));
        assertThat(tracker.amplitude()).isCloseTo(10, within(0.3));
        assertThat(tracker.cfoAt(symbols * CHIPS)).isCloseTo(0, within(0.01));
        assertThat(tracker.timeOf(symbols * CHIPS)).isCloseTo(symbols * CHIPS, within(0.05));
        assertThat(tracker.hasFaded()).isFalse();
    }

    @Test
    void oneSpoiltSymbolMovesLittle() {
        follow(30, Complex.unit(0).times(10));
        follow(1, Complex.unit(0.3).times(40));
        assertThat(tracker.amplitude()).isCloseTo(10, within(0.5));
        assertThat(tracker.phaseAt(symbols * CHIPS)).isCloseTo(0, within(0.03));
    }

    @ParameterizedTest
    @CsvSource({"40, 0", "3, 0", "10, 0.4"})
    void aJumpIsFollowedWithinThreeSymbols(double amplitude, double phase) {
        follow(30, Complex.unit(0).times(10));
        follow(3, Complex.unit(phase).times(amplitude));
        assertThat(tracker.amplitude()).isCloseTo(amplitude, within(2.0));
        assertThat(tracker.phaseAt((symbols - 0.5) * CHIPS)).isCloseTo(phase, within(0.1));
        follow(40, Complex.unit(phase).times(amplitude));
        assertThat(tracker.hasFaded()).isTrue();
        assertThat(tracker.likelihood(0, 1, 100, true).peakWanders()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 1})
    void theSecondPeakInTheNextBinIsAStepOfTheCarrier(int side) {
        follow(30, Complex.unit(0).times(10));
        for (int i = 0; i < 2; i++) {
            assertThat(tracker.cfoAt(symbols * CHIPS)).isCloseTo(0, within(0.02));
            double position = symbols++ * CHIPS;
            Complex none = Complex.ZERO;
            tracker.follow(
                    new Observation(position, position + CHIPS / 2, 0, 9, false, none, none, none, side * 10, 1, 1), 0);
        }
        assertThat(tracker.cfoAt(symbols * CHIPS)).isCloseTo(side, within(0.1));
    }

    @Test
    void aFadingPreambleLeavesTheCarrierInDoubt() {
        tracker.anchor(0, 10, 1, 200);
        assertThat(carrierAfterOneShape(tracker)).isGreaterThan(0.04);
    }

    @Test
    void aGainThatWalksLoosensTheCarrierToo() {
        for (int i = 0; i < 60; i++) {
            follow(1, Complex.unit(random.nextDouble()).times(10));
        }
        assertThat(carrierAfterOneShape(tracker)).isGreaterThan(0.015);
    }

    @Test
    void nominalRatesAreNotLearntAnew() {
        Tracker nominal = new Tracker(12, 125e3, 0, 0, 0.3, 0, 0.2, true).withNominalRates(0.05);
        nominal.anchor(0, 10, 1, 200);
        for (int i = 0; i < 10; i++) {
            Complex off = new Complex(0.4, 0);
            double position = 4096.0 * i;
            double middle = nominal.timeOf(position + 2048);
            nominal.follow(new Observation(position, middle, 0, 0, false, new Complex(10, 0), off, off, 1, 1, 1), 0);
        }
        assertThat(nominal.timeOf(4096) - nominal.timeOf(0)).isCloseTo(4096.05, within(0.002));
        assertThat(nominal.cfoAt(4096) - nominal.cfoAt(0)).isCloseTo(0, within(0.02));
    }

    /** Returns how far a peak that is half a bin high moves the carrier. At a quarter of the shifts, timing cannot explain it. */
    private double carrierAfterOneShape(Tracker followed) {
        double position = symbols * CHIPS;
        double middle = followed.timeOf(position + CHIPS / 2);
        double before = followed.cfoAt(middle);
        Complex high = new Complex(0.5, 0);
        followed.follow(
                new Observation(
                        position, middle, before, CHIPS / 4, false, new Complex(10, 0), high, Complex.ZERO, 1, 1, 1),
                Double.NaN);
        return followed.cfoAt(middle) - before;
    }

    /** Follows symbols of some gain, whose windows lie exactly on them. */
    private void follow(int count, Complex gain) {
        for (int i = 0; i < count; i++) {
            double position = symbols++ * CHIPS;
            double spread = 0.7 / gain.abs();
            tracker.follow(
                    new Observation(
                            position,
                            position + CHIPS / 2,
                            0,
                            random.nextInt(CHIPS),
                            false,
                            gain.plus(noise(1)),
                            noise(spread),
                            noise(2 * spread),
                            1,
                            1,
                            1),
                    0);
        }
    }

    private Complex noise(double rms) {
        return new Complex(random.nextGaussian(), random.nextGaussian()).times(rms / Math.sqrt(2));
    }
}

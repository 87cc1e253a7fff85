package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tracker aims its own windows at a sender of SF10 without noise, but is told of noise of power 1. */
class TrackerLoopTest {
    private static final int CHIPS = 1024;

    private Tracker tracker = tracker(true);
    private int symbols;
    private double amplitude = 10;
    private double phase;
    private double cfo;
    private double drift;
    private double late;
    private double slip;
    private boolean down;
    private boolean phased = true;
    private IntUnaryOperator shifts = symbol -> symbol * 389 % CHIPS;

    @Test
    void aFirstPhaseThatIsOffIsCorrectedAtOnce() {
        phase = 0.05;
        follow(1);
        assertThat(phaseError()).isCloseTo(0, within(0.008));
        assertThat(tracker.cfoAt(0)).isCloseTo(0, within(0.008));
    }

    /** A shift of a quarter shows the timing at right angles to the carrier. */
    @ParameterizedTest
    @CsvSource({"0, false", "0, true", "256, false"})
    void anyPeaksShapeCorrectsTheTiming(int shift, boolean downchirps) {
        shifts = symbol -> shift;
        down = downchirps;
        late = 0.2;
        follow(1);
        assertThat(timingError()).isCloseTo(0, within(0.022));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void withoutAPhaseTheShapeCorrectsTheCarrier(boolean downchirps) {
        phased = false;
        down = downchirps;
        cfo = 0.05;
        phase = 0.4;
        follow(60);
        assertThat(cfoError()).isCloseTo(0, within(0.01));
        assertThat(tracker.hasFaded()).isFalse();
    }

    @Test
    void aDriftIsLearntSoonerWhereThePreambleMayShowOne() {
        drift = 0.02;
        follow(3);
        double fitted = Math.abs(cfoError());
        tracker = tracker(false);
        symbols = 0;
        phase = 0;
        cfo = 0;
        follow(3);
        assertThat(fitted).isLessThan(0.6 * Math.abs(cfoError()));
    }

    @ParameterizedTest
    @CsvSource({"0.001, 0", "0, 0.002"})
    void aLongSteadyFrameMayStillBeginToDriftOrSlip(double newDrift, double newSlip) {
        follow(600);
        drift = newDrift;
        slip = newSlip;
        follow(200);
        assertThat(cfoError()).isCloseTo(0, within(0.001));
        assertThat(timingError()).isCloseTo(0, within(0.01));
        assertThat(tracker.hasFaded()).isFalse();
    }

    @Test
    void inFadingPeaksWanderAndATimingThatMovesIsFollowed() {
        follow(30);
        assertThat(tracker.likelihood(0, 1, 100, true).peakWanders()).isFalse();
        for (int i = 0; i < 20; i++) {
            amplitude = i % 4 < 2 ? 25 : 10;
            follow(1);
        }
        assertThat(tracker.likelihood(0, 1, 100, true).peakWanders()).isTrue();
        late = 0.4;
        follow(3);
        assertThat(timingError()).isCloseTo(0, within(0.1));
    }

    @Test
    void aPhaseThatWalksLetsTheCarrierMove() {
        follow(60);
        cfo = 0.2;
        follow(30);
        assertThat(cfoError()).isCloseTo(0, within(0.05));
    }

    @Test
    void silenceTeachesNothing() {
        follow(10);
        amplitude = 0;
        follow(3);
        assertThat(tracker.amplitude()).isCloseTo(10, within(0.1));
        assertThat(Math.abs(cfoError()) + Math.abs(timingError()) + Math.abs(phaseError()))
                .isLessThan(0.01);
    }

    /** The first two are steps. Then come an echo, a peak with a stronger one beside it, and noise in a fade. */
    @ParameterizedTest
    @CsvSource({"0.1, 10, false, 1", "0.1, 10, true, -1", "5, 7, false, 0", "10, 30, false, 0", "0.5, 2, false, 0"})
    void onlyAPeakThatHasClearlyLeftItsBinIsAStep(double peak, double beside, boolean downchirps, double step) {
        follow(30);
        down = downchirps;
        besideTwice(peak, beside);
        assertThat(tracker.cfoAt(symbols * CHIPS)).isCloseTo(step, within(0.1));
    }

    @Test
    void afterAStepTheAmplitudeIsKeptAndThePhaseIsLearntAnew() {
        follow(30);
        besideTwice(0.1, 10);
        assertThat(tracker.amplitude()).isCloseTo(10, within(0.1));
        cfo = 1;
        phase = 0.4;
        follow(3);
        assertThat(cfoError()).isCloseTo(0, within(0.01));
        assertThat(tracker.likelihood(0, 1, 100, true).peakWanders()).isFalse();
    }

    @Test
    void oneWildPhaseIsNoOverwhelmingEvidenceAndNoPhaseIsNone() {
        follow(30);
        assertThat(tracker.copy().followGain(Complex.unit(0.5).times(10), 1, 0, 1))
                .isBetween(-8.0, -2.0);
        assertThat(tracker.followGain(Complex.unit(0.5).times(10), 1, Double.NaN, 1))
                .isZero();
    }

    @Test
    void aPeakInAFadeMovesThePhaseLessThanOneOfFullStrength() {
        follow(30);
        Tracker faded = tracker.copy();
        faded.followGain(Complex.unit(0.03).times(1), 1, 0, 1);
        tracker.followGain(Complex.unit(0.03).times(10), 1, 0, 1);
        assertThat(faded.phaseAt(middle())).isLessThan(0.5 * tracker.phaseAt(middle()));
    }

    /** A symbol lasts half a second here. */
    @Test
    void atTheNarrowestBandwidthTheCarrierIsStillKnownASymbolOrTwoAhead() {
        Tracker narrow = new Tracker(12, 7812.5, 0, 0, 0, 0, 0, true);
        narrow.anchor(0, 10, 1, 0);
        for (int i = 0; i < 20; i++) {
            Complex none = Complex.ZERO;
            narrow.follow(
                    new Observation(4096 * i, 4096 * i + 2048, 0, 0, false, new Complex(10, 0), none, none, 0, 1, 1),
                    0);
        }
        narrow.moveTo(4096 * 20, 4096 * 20.5);
        narrow.moveTo(4096 * 21, 4096 * 21.5);
        assertThat(narrow.likelihood(0, 1, 100, true).peakWanders()).isFalse();
    }

    @Test
    void aPhaseThatWasLostDoesNotHideTheFadingThatFollows() {
        symbols = 100;
        for (int i = 0; i < 60; i++) {
            amplitude = i % 2 == 0 ? 12 : 8;
            follow(1);
        }
        assertThat(tracker.hasFaded()).isTrue();
    }

    private static Tracker tracker(boolean driftFitted) {
        Tracker tracker = new Tracker(10, 125e3, -CHIPS / 2, -CHIPS / 2, 0, 0, 0, driftFitted);
        tracker.anchor(0, 10, 1, 0);
        return tracker;
    }

    private void follow(int count) {
        for (int i = 0; i < count; i++) {
            int shift = shifts.applyAsInt(symbols++);
            phase += cfo + drift / 2;
            cfo += drift;
            late += slip;
            double time = tracker.timeOf(middle());
            Complex turn = Complex.unit((double) shift / CHIPS);
            Complex carrier = new Complex(down ? cfoError() : -cfoError(), 0);
            tracker.follow(
                    new Observation(
                            middle() - CHIPS / 2.0,
                            time,
                            tracker.cfoAt(time),
                            shift,
                            down,
                            Complex.unit(phase + cfo * (time - middle()) / CHIPS)
                                    .times(amplitude),
                            carrier.plus(turn.times(timingError())),
                            carrier.plus(turn.times(turn).times(timingError())),
                            0,
                            1,
                            1),
                    phased ? 0 : Double.NaN);
        }
    }

    private void besideTwice(double peak, double beside) {
        for (int i = 0; i < 2; i++) {
            symbols++;
            Complex none = Complex.ZERO;
            tracker.follow(
                    new Observation(
                            middle() - CHIPS / 2.0,
                            middle(),
                            0,
                            0,
                            down,
                            new Complex(peak, 0),
                            none,
                            none,
                            beside,
                            1,
                            1),
                    0);
        }
    }

    /** Returns the position of the last symbol's middle. */
    private double middle() {
        return (symbols - 0.5) * CHIPS;
    }

    private double phaseError() {
        return Math.IEEEremainder(tracker.phaseAt(middle()) - phase, 1);
    }

    private double cfoError() {
        return tracker.cfoAt(middle()) - cfo;
    }

    private double timingError() {
        return tracker.timeOf(middle()) - middle() - late;
    }
}

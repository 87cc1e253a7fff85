package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LikelihoodTest {
    /** A symbol of amplitude 10 and phase 0 in noise of power 1. */
    private static Likelihood steady(double peakPower, boolean crowded) {
        return new Likelihood(new Likelihood.Prediction(10, 0, 0, 1e-4, 1e-4), 1, peakPower, crowded);
    }

    @Property(seed = "1")
    void aClearBinOfAnyGainBeatsEveryBinOfNoise(
            @ForAll @DoubleRange(min = 5, max = 5000) double magnitude,
            @ForAll @DoubleRange(max = 1) double phase,
            @ForAll @DoubleRange(max = 3) double noiseMagnitude,
            @ForAll boolean crowded) {
        Likelihood likelihood = steady(magnitude * magnitude, crowded);
        assertThat(likelihood.of(Complex.unit(phase).times(magnitude)))
                .isGreaterThan(likelihood.of(noiseMagnitude, 0) + 5);
    }

    @Test
    void inACrowdThePredictedGainBeatsAStrongerBinAndOtherwiseTheStrongestWins() {
        assertThat(steady(900, true).of(10, 0)).isGreaterThan(steady(900, true).of(30, 0) + 5);
        assertThat(steady(900, true).of(10, 0)).isGreaterThan(steady(900, true).of(0, 10) + 4);
        assertThat(steady(900, true).of(30, 0)).isGreaterThan(steady(900, true).of(20, 0));
        assertThat(steady(900, false).of(30, 0))
                .isGreaterThan(steady(900, false).of(10, 0) + 5);
    }

    @Test
    void aMissingSymbolCostsNoMoreThanAnErasure() {
        assertThat(steady(4, true).of(0, 0)).isEqualTo(Likelihood.ERASED);
    }

    @Test
    void aPeakInTheNextBinCountsOnlyWherePeaksWanderOrTheRateIsReduced() {
        Likelihood wandering = new Likelihood(new Likelihood.Prediction(10, 0, 0, 1, 0.05), 1, 70, true);
        assertThat(wandering.peakWanders()).isTrue();
        assertThat(wandering.ofOffCentre(20, 70, Double.POSITIVE_INFINITY)).isBetween(12.0, 20.0);
        assertThat(steady(70, true).peakWanders()).isFalse();
        assertThat(steady(70, true).ofOffCentre(20, 70, Double.POSITIVE_INFINITY))
                .isLessThan(Likelihood.ERASED);
        assertThat(steady(70, true).ofOffCentre(0, 100, 4)).isGreaterThan(12);
    }

    @Test
    void aWeakBinOutOfPhaseCostsNoMoreThanASlip() {
        Likelihood weak = new Likelihood(new Likelihood.Prediction(3, 0, 0, 1e-4, 1e-4), 1, 9, true);
        assertThat(weak.of(-3, 0)).isBetween(weak.of(3, 0) - 8, weak.of(3, 0) - 5);
    }

    @ParameterizedTest
    @CsvSource({"10000, true, 1.4", "25, true, 1.1", "10000, false, 41"})
    void theModelsErrorGrowsWithTheSymbolAndNotWithAnotherFramesPeak(double peakPower, boolean crowded, double noise) {
        assertThat(steady(peakPower, crowded).noise()).isCloseTo(noise, within(0.01));
    }

    @Test
    void anUpchirpOrDownchirpThatIsMissingCostsNoMoreThanAnErasure() {
        assertThat(Likelihood.ofUnknownGain(0)).isEqualTo(Likelihood.ERASED);
    }
}

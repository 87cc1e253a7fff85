package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An amplitude of 10 in noise of power 1. */
class FadingTest {
    private final Fading fading = new Fading();

    FadingTest() {
        fading.start(10, 1, 0);
    }

    @ParameterizedTest
    @CsvSource({"100, 100, 1, true", "100, 100, 0.3, false", "100, 1, 1, false"})
    void onlyTwoSureOutliersInARowAreAJump(double first, double second, double trust, boolean jump) {
        fading.learn(10, first, 1, 1, trust);
        fading.learn(10, second, 1, 1, trust);
        assertThat(fading.walk()).isBetween(jump ? 90.0 : 0, jump ? 110.0 : 0.4);
    }

    @Test
    void aWalkThatDiesDownTakesNoVarianceAway() {
        fading.start(10, 1, 100);
        double variance = fading.variance();
        assertThat(fading.learn(10, 0, 101, 1, 1)).isZero();
        assertThat(fading.variance()).isEqualTo(variance);
    }

    @ParameterizedTest
    @CsvSource({"10, 0", "15, 1"})
    void anUnsteadyOscillatorIsToldFromAFade(double magnitude, double share) {
        fading.learn(magnitude, 25, 1, 1, 1);
        assertThat(fading.amplitudeShare()).isCloseTo(share, within(0.01));
    }

    @Test
    void theAmplitudeOfAFrameThatHasGoneStaysAboveZeroAndCanComeBack() {
        fading.start(10, 1, 100);
        for (int i = 0; i < 20; i++) {
            fading.advance(1);
            fading.follow(0, 1, 1);
        }
        assertThat(fading.amplitude()).isBetween(0.1, 0.5);
        fading.advance(1);
        fading.follow(1, 1, 1);
        assertThat(fading.amplitude()).isBetween(0.6, 1.0);
    }
}

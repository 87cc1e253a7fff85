package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class GainCurveTest {
    private static final int CHIPS = 128;
    private static final double CFO = 5.3;

    /** Passes zero at a distance of 2 at symbol 20, where the noise is 1. */
    private static Complex fading(int symbol) {
        return new Complex(1.5 * (symbol - 20), 2).times(Complex.unit(CFO * symbol));
    }

    @Test
    void amplitudeAndPhaseInAFadeFollowFromBothSides() {
        Likelihood inside = curve(GainCurveTest::fading).likelihood(20 * CHIPS, CFO + 0.1, 0, 1, 4);
        assertThat(inside.amplitude()).isCloseTo(2, within(0.1));
        assertThat(inside.of(fading(20))).isGreaterThan(inside.of(fading(20).times(-1)) + 4);
    }

    @Test
    void aSymbolDoesNotVouchForItself() {
        GainCurve curve = curve(symbol -> symbol == 20 ? new Complex(30, 0) : fading(symbol));
        assertThat(curve.likelihood(20 * CHIPS, CFO, 0, 1, 900).amplitude()).isCloseTo(2, within(0.1));
    }

    @Test
    void nothingIsPredictedFromTooFewSymbolsOrFromGainsOnNoCurve() {
        assertThat(curve(GainCurveTest::fading).likelihood(45 * CHIPS, CFO, 0, 1, 4))
                .isNull();
        GainCurve wild = curve(symbol -> Complex.unit(symbol * symbol * 0.137).times(10));
        assertThat(wild.likelihood(20 * CHIPS, 0, 0, 1, 100)).isNull();
    }

    @Test
    void symbolsThatMayBeWrongAreLeftOut() {
        GainCurve curve = curve(symbol -> Math.abs(symbol - 20) <= 2 ? new Complex(-2.5, 0) : fading(symbol));
        assertThat(curve.likelihood(20 * CHIPS, CFO, 0, 1, 4).amplitude()).isCloseTo(2, within(0.1));
    }

    @Test
    void fiveSymbolsAreTooFewHoweverWellTheyFit() {
        GainCurve curve = curve(symbol -> new Complex(symbol >= 18 && symbol <= 23 ? 10 : 0, 0));
        assertThat(curve.likelihood(20 * CHIPS, 0, 0, 1, 100)).isNull();
    }

    @Test
    void aPerfectFitIsNotTrustedFarBeyondItsEnd() {
        assertThat(curve(symbol -> new Complex(10, 0)).likelihood(42 * CHIPS, 0, 0, 1, 100))
                .isNull();
    }

    private static GainCurve curve(IntFunction<Complex> gains) {
        GainCurve curve = new GainCurve(CHIPS);
        for (int i = 0; i < 40; i++) {
            curve.add(
                    new Observation(0, i * CHIPS, 0, 0, false, gains.apply(i), Complex.ZERO, Complex.ZERO, 0, 1, 1), 0);
        }
        return curve;
    }
}

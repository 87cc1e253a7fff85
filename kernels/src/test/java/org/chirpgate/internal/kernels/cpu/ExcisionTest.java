package org.chirpgate.internal.kernels.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.Arrays;
import org.chirpgate.internal.kernels.Signal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Windows of ones, at SFs whose cells are summed in each of the two ways. A burst has 100 times their power. */
class ExcisionTest {
    /** What is left of a burst's amplitude of 10, once it is weighted against its power. */
    private static final float LEFT = 10 * 1.3f / 100;

    private final Excision excision = new Excision(Arithmetic.fastest());

    @ParameterizedTest
    @ValueSource(ints = {32, 128, 512, 1024, 4096})
    void aBurstInTimeIsWeightedDownAndNothingElse(int chips) {
        Aligned samples = withBurst(chips, chips / 2, chips);
        assertThat(excision.inTime(samples, 2 * chips)).isCloseTo(0.75f + LEFT / 10 / 4, within(1e-5f));
        assertLeft(samples, chips, chips / 2, chips);
    }

    @ParameterizedTest
    @ValueSource(ints = {32, 128, 512, 1024, 4096})
    void aBurstAtEitherEdgeOfTheBandCostsItsShare(int chips) {
        for (int from : new int[] {chips / 4, 3 * chips / 2}) {
            Aligned bins = withBurst(chips, from, from + chips / 4);
            assertThat(excision.inFrequency(bins, chips)).isCloseTo(0.75f + LEFT / 10 / 4, within(1e-5f));
            assertLeft(bins, chips, from, from + chips / 4);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {32, 128, 512, 1024, 4096})
    void aBurstBesideTheBandIsWeightedDownAtNoCost(int chips) {
        Aligned bins = withBurst(chips, chips / 2, 3 * chips / 2);
        assertThat(excision.inFrequency(bins, chips)).isEqualTo(1);
        assertLeft(bins, chips, chips / 2, 3 * chips / 2);
    }

    @ParameterizedTest
    @ValueSource(ints = {32, 128, 4096})
    void aTaperFadesBothEndsAlikeAndTellsItsMeanWeight(int chips) {
        Aligned samples = Aligned.of(Signal.ones(2 * chips));
        float kept = excision.taper(samples, 2 * chips);
        double sum = 0;
        for (int i = 0; i < chips; i++) {
            assertThat(samples.re()[ORIGIN + 2 * chips - 1 - i]).isEqualTo(samples.re()[ORIGIN + i]);
            sum += samples.re()[ORIGIN + i];
        }
        assertThat(samples.re()[ORIGIN]).isLessThan(0.01f);
        assertThat(sum / chips).isCloseTo(kept, within(1e-5));
    }

    private static Aligned withBurst(int chips, int from, int end) {
        Signal values = Signal.ones(2 * chips);
        Arrays.fill(values.re(), from, end, 10);
        return Aligned.of(values);
    }

    private static void assertLeft(Aligned values, int chips, int from, int end) {
        for (int i = 0; i < 2 * chips; i++) {
            assertThat(values.re()[ORIGIN + i]).isCloseTo(i >= from && i < end ? LEFT : 1, within(1e-5f));
        }
    }
}

package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Windows of SF9 in noise of power 1. The upchirps end before symbol 0, so the downchirps belong on 2 and 3. */
class DownchirpsTest {
    private final Spectra spectra = new Spectra(9);

    @ParameterizedTest
    @CsvSource({"2.6, true", "-2.6, false"})
    void twoThatAreTooWeakAloneAreFoundIfTheyAddUpInPhase(double second, boolean found) {
        spectra.setDown(2, 20, 2.6).setDown(3, 20, second);
        assertThat(places(downchirps(2.6).rankAtLikeliestPlace())).isEqualTo(found ? List.of("2:-10") : List.of());
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void inAFadeOneClearDownchirpIsEnough(int symbol) {
        spectra.setDown(symbol, 20, 5);
        assertThat(places(downchirps(20).rank())).startsWith("2:-10");
    }

    @Test
    void aPeakOnAnOddBinSpeaksForBothItsNeighbours() {
        spectra.setDown(2, 21, 5).setDown(3, 21, 5);
        assertThat(places(downchirps(20).rankAtLikeliestPlace())).containsExactlyInAnyOrder("2:-10", "2:-11");
    }

    @ParameterizedTest
    @ValueSource(ints = {19, 21})
    void aWeakPeakHalfABinOffKeepsMostOfItsEvidence(int beside) {
        spectra.setDown(2, 20, 3.3).setDown(3, 20, 3.3);
        double centred = evidence(3.3);
        double half = 3.3 * 2 / Math.PI;
        spectra.setDown(2, 20, half)
                .setDown(3, 20, half)
                .setDown(2, beside, -half)
                .setDown(3, beside, -half);
        assertThat(centred).isCloseTo(2 * 3.3 * 3.3, within(2.0));
        assertThat(evidence(3.3)).isGreaterThan(0.5 * centred);
    }

    @Test
    void sideLobesAreNoHypotheses() {
        for (int symbol = 2; symbol <= 3; symbol++) {
            spectra.setDown(symbol, 20, 20).setDown(symbol, 18, 9).setDown(symbol, 22, 9);
        }
        assertThat(places(downchirps(20).rankAtLikeliestPlace())).containsExactly("2:-10");
    }

    @Test
    void aPairWithAboutTheUpchirpsAmplitudeIsBetterEvidenceThanAFarStrongerOrWeakerOne() {
        spectra.setDown(2, 20, 11).setDown(3, 20, 11);
        double usual = evidence(10);
        assertThat(usual).isBetween(60.0, 80.0);
        for (double magnitude : new double[] {5, 50}) {
            spectra.setDown(2, 20, magnitude).setDown(3, 20, magnitude);
            assertThat(evidence(10)).isLessThan(usual - 8);
        }
    }

    @Test
    void aBurstIsLittleEvidenceThoughItsBinsHaveTheAmplitude() {
        spectra.amplify(2, true, 5).amplify(3, true, 5);
        assertThat(downchirps(5).rankAtLikeliestPlace()).allMatch(guess -> guess.evidence() < 5);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aBurstOnOneOfTwoLeavesTheirEvidence(int symbol) {
        spectra.amplify(symbol, true, 3).setDown(2, 20, 4).setDown(3, 20, 4);
        assertThat(evidence(4)).isGreaterThan(20);
    }

    @ParameterizedTest
    @CsvSource({"0, 2", "1, 3", "3, 5"})
    void theDownchirpsAreExpectedTwoSymbolsAfterTheLastUpchirp(int further, int place) {
        for (int symbol = -3; symbol < 7; symbol++) {
            spectra.setDown(symbol, 20, 10).set(symbol, 0, symbol < further ? 10 : 0);
        }
        Downchirps downchirps = downchirps(10);
        assertThat(downchirps.furtherUpchirps()).isEqualTo(further);
        assertThat(downchirps.rankAtLikeliestPlace())
                .map(Downchirps.Hypothesis::symbol)
                .containsExactly(place);
        assertThat(downchirps.rank().getFirst().symbol()).isEqualTo(place);
    }

    @Test
    void syncSymbolsThatLookLikeUpchirpsDoNotCountAgainstTheirPlace() {
        spectra.set(0, 0, 10).set(1, 0, 10).setDown(2, 20, 10).setDown(3, 20, 10);
        assertThat(places(downchirps(10).rank())).startsWith("2:-10");
    }

    /** One that is weak like the others, one that has faded, and noise. */
    @ParameterizedTest
    @CsvSource({"2, 2, 1", "20, 4, 1", "20, 1, 0"})
    void anUpchirpHasTheUsualAmplitudeOrStandsOutOfItsWindow(double usual, double magnitude, int count) {
        for (int symbol = 0; symbol < 4; symbol++) {
            spectra.set(symbol, 0, symbol == 0 ? magnitude : 0);
        }
        assertThat(downchirps(usual).furtherUpchirps()).isEqualTo(count);
    }

    @Test
    void aBurstOnASyncSymbolDoesNotMoveThePlace() {
        spectra.amplify(0, false, 6);
        for (int symbol = 2; symbol <= 4; symbol++) {
            spectra.setDown(symbol, 20, symbol < 4 ? 5 : 4);
        }
        assertThat(places(downchirps(5).rank())).startsWith("2:-10");
    }

    private Downchirps downchirps(double amplitude) {
        double[] magnitudes = new double[Upchirps.COUNT];
        double[] powers = new double[Upchirps.COUNT];
        Arrays.fill(magnitudes, amplitude);
        Arrays.fill(powers, amplitude * amplitude);
        return new Downchirps(spectra, new Alignment(9, -4 * 512, 0, 0, 0, amplitude, 1, magnitudes, powers, true));
    }

    private double evidence(double amplitude) {
        return downchirps(amplitude).rankAtLikeliestPlace().stream()
                .filter(guess -> guess.integerCfo() == -10)
                .findFirst()
                .orElseThrow()
                .evidence();
    }

    /** Returns the symbol and the integer CFO of each. */
    private static List<String> places(List<Downchirps.Hypothesis> ranked) {
        return ranked.stream()
                .map(guess -> guess.symbol() + ":" + guess.integerCfo())
                .toList();
    }
}

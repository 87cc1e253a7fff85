package org.chirpgate.internal.lora.demodulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.sync.Likelihood;
import org.chirpgate.internal.lora.sync.Spectra;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One window, in noise of power 1. */
class SoftSymbolTest {
    private Spectra spectra = new Spectra(9);
    private Likelihood likelihood;

    @Test
    void anEmptyWindowListsOneShiftAndIsNotTrusted() {
        SoftSymbol symbol = read(10, 1, false);
        assertThat(symbol.size()).isOne();
        assertThat(symbol.ratio(0)).isEqualTo(Likelihood.ERASED);
        assertThat(symbol.isClear()).isFalse();
        assertThat(symbol.trust()).isLessThan(0.01);
    }

    @Test
    void faintBinsAreListedOnlyWhereTheBestLeavesADoubt() {
        spectra.set(0, 90, 1.6).set(0, 40, 2.3);
        assertThat(shifts(read(2.3, 1, false))).containsExactly(40, 90);
        spectra.set(0, 90, 2.5).set(0, 40, 10);
        SoftSymbol clear = read(10, 1, false);
        assertThat(shifts(clear)).containsExactly(40);
        assertThat(clear.isClear()).isTrue();
        assertThat(clear.trust()).isGreaterThan(0.99);
    }

    @Test
    void aSymbolInADipIsListedBesideAClearRival() {
        spectra.set(0, 90, 6.5).set(0, 240, 30);
        assertThat(shifts(read(10, 1, false))).containsExactlyInAnyOrder(90, 240);
    }

    @Test
    void aFullListKeepsTheBestInOrder() {
        for (int i = 0; i < 31; i++) {
            spectra.set(0, 10 * (7 * i % 31), 3.5 - 0.05 * i);
        }
        assertThat(shifts(read(3, 1, false)))
                .isEqualTo(
                        IntStream.range(0, 16).mapToObj(i -> 10 * (7 * i % 31)).toList());
    }

    @ParameterizedTest
    @CsvSource({"41, 40", "43, 44", "4095, 0"})
    void atReducedRateAPeakIsRoundedToTheNearestShift(int bin, int shift) {
        spectra = new Spectra(12).set(0, bin, 10);
        SoftSymbol reduced = read(10, 4, false);
        assertThat(reduced.shift(0)).isEqualTo(shift);
        assertThat(reduced.isClear()).isTrue();
        assertThat(read(10, 1, false).ratioOf(shift)).isEqualTo(Likelihood.ERASED);
    }

    @Test
    void noShiftIsListedTwice() {
        spectra.set(0, 39, 7).set(0, 41, 7).set(0, 201, 7);
        assertThat(shifts(read(10, 4, false))).startsWith(40, 200).doesNotHaveDuplicates();
    }

    @Test
    void aWanderingPeakMayBelongToEitherNeighbour() {
        spectra.set(0, 40, 10);
        SoftSymbol symbol = read(10, 1, true);
        assertThat(shifts(symbol)).startsWith(40).containsExactlyInAnyOrder(39, 40, 41);
        assertThat(symbol.ratio(2)).isBetween(5.0, symbol.ratio(0) - 7);
        assertThat(shifts(read(10, 4, true))).containsExactly(40);
    }

    @Test
    void aWanderingPeakGainsWhatItSpillsIntoTheNextBin() {
        spectra.set(0, 40, 4).set(0, 41, 2.5);
        assertThat(read(4.7, 1, true).ratioOf(40))
                .isGreaterThan(read(4.7, 1, false).ratioOf(40) + 0.5);
    }

    @ParameterizedTest
    @CsvSource({
        "3.5, 1.3, 3.2, true",
        "3.2, 1.3, 3.5, true",
        "4.1, 1.3, 2, false",
        "2, 1.3, 4.1, false",
        "2.4, 3.3, 2.4, false"
    })
    void twoEqualPeaksAroundAnEmptyBinAreOneThatHasSplit(double below, double own, double above, boolean split) {
        spectra.set(0, 39, below).set(0, 40, own).set(0, 41, above);
        double ratio = read(4.8, 1, true).ratioOf(40);
        double whole = likelihood.ofSpread(below * below + own * own + above * above);
        assertThat(ratio > whole - 1).isEqualTo(split);
        assertThat(read(4.8, 4, false).ratioOf(40)).isLessThan(whole - 1);
    }

    @Test
    void thePredictedAmplitudeBeatsAStrongerNeighbourOnlyWhilePeaksStayPut() {
        spectra.set(0, 40, 10).set(0, 41, 20);
        SoftSymbol steady = read(10, 1, false);
        assertThat(steady.ratioOf(40)).isCloseTo(likelihood.of(10, 0), within(0.01));
        assertThat(steady.shift(0)).isEqualTo(40);
        assertThat(read(10, 1, true).shift(0)).isEqualTo(41);
    }

    @ParameterizedTest
    @CsvSource({"43, 40", "200, 200"})
    void aBinWithThePredictedAmplitudeBeatsAStrongerOneUnlessItIsItsSideLobe(int bin, int best) {
        spectra.set(0, 40, 30).set(0, bin, 6);
        SoftSymbol symbol = read(6, 1, false);
        assertThat(symbol.shift(0)).isEqualTo(best);
        assertThat(symbol.ratioOf(bin)).isGreaterThan(10);
    }

    @ParameterizedTest
    @CsvSource({"10, 10, false", "10, 3.5, true", "3, 2, false", "3, 0.2, true"})
    void aFaintBinPassesForAWeakSymbolButNotForAStrongOne(double amplitude, double magnitude, boolean lacks) {
        spectra.set(0, 40, magnitude);
        assertThat(read(amplitude, 1, false).lacks(40)).isEqualTo(lacks);
    }

    @ParameterizedTest
    @CsvSource({"1, false", "1, true", "4, false", "4, true"})
    void noRatioPassesItsBound(int spacing, boolean wanders) {
        Random random = new Random(1);
        for (double amplitude : new double[] {2, 4, 12}) {
            for (int bin = 0; bin < 512; bin++) {
                spectra.set(0, bin, random.nextInt(3) == 0 ? random.nextDouble(1.5 * amplitude) : random.nextDouble());
            }
            SoftSymbol symbol = read(amplitude, spacing, wanders);
            for (int shift = 0; shift < 512; shift += spacing) {
                assertThat(symbol.ratioOf(shift)).isLessThan(symbol.ratioBound(shift) + 0.01);
            }
        }
    }

    @Test
    void aSideLobeGainsNothingFromItsPeak() {
        spectra.set(0, 40, 30).set(0, 43, 5);
        assertThat(read(10, 1, false).ratioOf(43)).isCloseTo(likelihood.of(5, 0), within(0.01));
    }

    @Test
    void onlyAtReducedRateIsTheCostOfAWholeBinLimited() {
        spectra.set(0, 41, 4).set(0, 40, 1.2);
        assertThat(read(4, 1, true).ratioOf(40)).isLessThan(read(4, 4, true).ratioOf(40) - 1);
    }

    /** Near the noise, the stronger bin is as likely to be noise as to be the symbol. */
    @ParameterizedTest
    @CsvSource({"42, 2, 3, false", "41, 2.2, 2.7, true"})
    void aFaintBinLosesNothingToAStrongerOneNearby(int bin, double magnitude, double stronger, boolean wanders) {
        spectra.set(0, 40, stronger).set(0, bin, magnitude);
        assertThat(read(magnitude, 1, wanders).ratioOf(bin)).isCloseTo(likelihood.of(magnitude, 0), within(0.01));
    }

    private SoftSymbol read(double amplitude, int spacing, boolean wanders) {
        Windows windows = spectra.read(1);
        likelihood = Spectra.likelihood(windows, 0, amplitude, wanders);
        return new SoftSymbol(windows, 0, spacing, likelihood, PhaseModel.UNKNOWN);
    }

    private static List<Integer> shifts(SoftSymbol symbol) {
        return IntStream.range(0, symbol.size()).mapToObj(symbol::shift).toList();
    }
}

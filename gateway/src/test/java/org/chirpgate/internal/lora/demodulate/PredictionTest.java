package org.chirpgate.internal.lora.demodulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.sync.Complex;
import org.chirpgate.internal.lora.sync.Lock;
import org.chirpgate.internal.lora.sync.Spectra;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How the demodulator uses what it predicts of a symbol, and what it then says of the frame. */
class PredictionTest {
    private static final Framing FRAMING = new Framing(9, true, false);
    private static final int[] SHIFTS = {40, 300, 128, 8, 444, 72, 200, 356};
    private static final int RIVAL = 480;

    private final Spectra spectra = new Spectra(9);

    @ParameterizedTest
    @CsvSource({"true, 40", "false, 480"})
    void aBinInPhaseBeatsAStrongerOneOnlyInCoherentDetection(boolean coherent, int best) {
        spectra.send(SHIFTS, 3).send(0, RIVAL, new Complex(-3.3, 0));
        assertThat(softSymbols(demodulator(3, coherent))[0].shift(0)).isEqualTo(best);
    }

    @ParameterizedTest
    @CsvSource({"true, 0, EARLY_GRID", "true, 0.37, UNKNOWN", "false, 0, UNKNOWN"})
    void thePhaseIsUsedOnlyIfThatIsWantedAndItCanBePredicted(boolean coherent, double scatter, PhaseModel model) {
        spectra.send(SHIFTS, i -> Complex.unit(scatter * i * i).times(10));
        FrameEstimate estimate = commit(demodulator(10, coherent));
        assertThat(estimate.model()).isEqualTo(model);
        assertThat(estimate.isSteady()).isEqualTo(model != PhaseModel.UNKNOWN);
    }

    @Test
    void theFirstBlockSettlesTheSendersGrid() {
        spectra.send(SHIFTS, 10);
        for (int i = 0; i < SHIFTS.length; i++) {
            spectra.send(8 + i, SHIFTS[i], Complex.unit(0.37 * i * i).times(10));
        }
        Demodulator demodulator = demodulator(10, true);
        commit(demodulator);
        assertThat(commit(demodulator).model()).isEqualTo(PhaseModel.EARLY_GRID);
    }

    @Test
    void aNewLevelIsLearntWithinTheBlock() {
        spectra.send(SHIFTS, 25).send(7, RIVAL, new Complex(10, 0));
        assertThat(softSymbols(demodulator(10, true))[7].shift(0)).isEqualTo(SHIFTS[7]);
    }

    /** The gain passes zero at symbol 2, and neither side has enough clear symbols alone. */
    @Test
    void inHindsightASymbolInAFadeBeatsAStrongerBin() {
        IntFunction<Complex> gain = i -> new Complex(1.5 * (i - 2), 2.5);
        spectra.send(SHIFTS, gain).send(2, RIVAL, new Complex(-3.2, 0.8));
        Lock lock = spectra.lock(gain.apply(-1), 0);
        Demodulator first = new Demodulator(lock, FRAMING, true, true);
        assertThat(softSymbols(first)[2].shift(0)).isEqualTo(RIVAL);
        first.commit(SHIFTS);
        FrameEstimate read = first.estimate();

        Demodulator second = new Demodulator(lock, FRAMING, true, true);
        second.useHindsight(
                IntStream.range(-8, 0)
                        .mapToObj(i -> spectra.seen(i, gain.apply(i)))
                        .toList(),
                new FrameEstimate(FRAMING, PhaseModel.EARLY_GRID, spectra, false, read.tracker(), read.data()));
        assertThat(softSymbols(second)[2].shift(0)).isEqualTo(SHIFTS[2]);
        second.commit(SHIFTS);
        assertThat(second.estimate().model()).isEqualTo(PhaseModel.EARLY_GRID);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void echoesAreAddedWhenAskedAndOnlyOnceHoweverOftenABlockIsWeighed(boolean raked) {
        spectra.send(SHIFTS, 10);
        for (int i = 0; i < SHIFTS.length; i++) {
            double turn = Chirp.phase(512, 0, SHIFTS[i] - 1) - Chirp.phase(512, 0, SHIFTS[i]);
            spectra.send(i, SHIFTS[i] - 1, Complex.unit(turn).times(9));
        }
        Demodulator demodulator = demodulator(10, true);
        if (raked) {
            demodulator.addEchoes();
        }
        softSymbols(demodulator);
        demodulator.softSymbols(4);
        demodulator.commit(SHIFTS);
        assertThat(demodulator.symbols().getLast().peak().power()).isCloseTo(raked ? 181 : 100, withinPercentage(5));
        assertThat(demodulator.estimate().raked()).isEqualTo(raked);
        assertThat(demodulator.estimate().isSteady()).isFalse();
    }

    @Test
    void aFrameThatWasRakedDoesNotCountAsSteady() {
        spectra.send(SHIFTS, 10);
        Demodulator demodulator = demodulator(10, true);
        demodulator.addEchoes();
        assertThat(commit(demodulator).isSteady()).isFalse();
    }

    @Test
    void anotherFrameOnOneOfItsBinsAddsLittleToItsPower() {
        spectra.send(SHIFTS, i -> new Complex(i == 3 ? 100 : 10, 0));
        assertThat(commit(demodulator(10, true)).signalPower()).isBetween(100.0, 200.0);
    }

    @Test
    void aFrameWhoseDataIsMissingStillHasAPower() {
        spectra.send(SHIFTS, 0.5);
        assertThat(commit(demodulator(10, true)).signalPower()).isPositive();
    }

    @Test
    void thePhaseTurnsWithTheCarrierWithinTheBlock() {
        IntFunction<Complex> gain = i -> Complex.unit(0.4 * (i + 0.5)).times(3);
        spectra.send(SHIFTS, gain);
        for (int i = 0; i < SHIFTS.length; i++) {
            spectra.send(i, RIVAL, gain.apply(i).times(-1.1));
        }
        assertThat(softSymbols(new Demodulator(spectra.lock(new Complex(3, 0), 0, 0.4), FRAMING, true, true)))
                .extracting(symbol -> symbol.shift(0))
                .containsExactlyElementsOf(Arrays.stream(SHIFTS).boxed().toList());
    }

    @Test
    void weighingABlockTwiceTeachesTheRakeNothingMore() {
        for (int i = 0; i < 16; i++) {
            spectra.send(i, SHIFTS[i % 8], new Complex(10, 0)).send(i, SHIFTS[i % 8] - 1, new Complex(5, 0));
        }
        Demodulator once = demodulator(10, true);
        once.addEchoes();
        commit(once);
        double expected = softSymbols(once)[0].ratio(0);
        Demodulator twice = demodulator(10, true);
        twice.addEchoes();
        softSymbols(twice);
        twice.softSymbols(4);
        twice.commit(SHIFTS);
        assertThat(softSymbols(twice)[0].ratio(0)).isEqualTo(expected);
    }

    @Test
    void inHindsightTheSendersGridIsKnownAlready() {
        FrameEstimate earlier =
                commit(new Demodulator(new Spectra(9).send(SHIFTS, 10).lock(10), FRAMING, true, true));
        spectra.send(SHIFTS, i -> Complex.unit(0.37 * i * i).times(10));
        Demodulator demodulator = demodulator(10, true);
        demodulator.useHindsight(List.of(), earlier);
        assertThat(commit(demodulator).model()).isEqualTo(PhaseModel.EARLY_GRID);
    }

    @Test
    void onTheLateGridEachShiftHasAPhaseOfItsOwn() {
        for (int i = 0; i < 16; i++) {
            int shift = SHIFTS[i % 8];
            spectra.set(
                    i,
                    shift,
                    Complex.unit(PhaseModel.LATE_GRID.peakPhase(512, shift)).times(3));
            if (i >= 8) {
                spectra.set(
                        i,
                        4,
                        Complex.unit(PhaseModel.LATE_GRID.peakPhase(512, 4) + 0.5)
                                .times(3.3));
            }
        }
        Demodulator demodulator = demodulator(3, true);
        assertThat(commit(demodulator).model()).isEqualTo(PhaseModel.LATE_GRID);
        assertThat(softSymbols(demodulator))
                .extracting(symbol -> symbol.shift(0))
                .containsExactlyElementsOf(Arrays.stream(SHIFTS).boxed().toList());
    }

    private Demodulator demodulator(double amplitude, boolean coherent) {
        return new Demodulator(spectra.lock(amplitude), FRAMING, coherent, true);
    }

    private static SoftSymbol[] softSymbols(Demodulator demodulator) {
        demodulator.read(SHIFTS.length);
        return demodulator.softSymbols(1);
    }

    private static FrameEstimate commit(Demodulator demodulator) {
        softSymbols(demodulator);
        demodulator.commit(SHIFTS);
        return demodulator.estimate();
    }
}

package org.chirpgate.internal.lora;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.Scene.channel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.chirpgate.Scene;
import org.chirpgate.internal.lora.search.Candidate;
import org.chirpgate.internal.lora.sync.Observation;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What one frame of SF8 says about other candidates. Each has an air of its own, and only their times are shared. */
class ScreeningTest {
    private static final int CHIPS = 256;
    private static final double SYMBOL_SECONDS = CHIPS / 125e3;

    private final List<Reception> open = new ArrayList<>();
    private final List<Reception> decoded = new ArrayList<>();
    private final Screening screening = new Screening(open, decoded);
    private OneChannel air;

    @ParameterizedTest
    @CsvSource({
        "8, 4, false, true",
        "8, 12, false, false",
        "8, -1, false, false",
        "7, 4, false, false",
        "8, 4, true, false"
    })
    void aSymbolVotesOnlyInItsOwnSfAndWindowsAndUntilItIsSubtracted(
            int sf, int symbolsLater, boolean rescanned, boolean needless) {
        decoded.add(run(receive(frame -> frame)));
        assertThat(screening.isNeedless(onTheBinOfASymbol(sf, symbolsLater, rescanned)))
                .isEqualTo(needless);
    }

    @ParameterizedTest
    @CsvSource({"1, true", "3, false"})
    void aFrameThatLacksSeveralSymbolsUnderACandidateDoesNotExplainIt(int missing, boolean needless) {
        decoded.add(run(receive(frame -> frame.codingRate(8)
                .gain(t -> t > 23.25 * SYMBOL_SECONDS && t < (23.25 + missing) * SYMBOL_SECONDS ? 0 : 1))));
        assertThat(screening.isNeedless(onTheBinOfASymbol(8, 4, false))).isEqualTo(needless);
    }

    @ParameterizedTest
    @CsvSource({"10, 0, true", "10, 20, false", "-30, 0, false", "80, 0, false"})
    void aResidueLiesUnderItsFrameAndIsFarWeaker(int symbolsLater, double snrDb, boolean residue) {
        decoded.add(run(receive(frame -> frame.snrDb(35))));
        Reception other = receive(
                frame -> frame.startSeconds(0.1 + symbolsLater * SYMBOL_SECONDS).snrDb(snrDb));
        other.step(new Screening(List.of(), List.of()));
        assertThat(screening.isResidue(other)).isEqualTo(residue);
    }

    @Test
    void theStrongestFrameBesideACandidateSetsTheLevelOfItsResidue() {
        Reception strong = run(receive(frame -> frame.snrDb(30)));
        Reception weak = run(receive(frame -> frame));
        decoded.addAll(List.of(strong, weak));
        assertThat(screening.residuePowerAt(strong.candidate())).isBetween(weak.power(), 10 * weak.power());
    }

    @Test
    void aRivalHasTheSamePeakAndIsStillInFlight() {
        Reception first = receive(frame -> frame.gain(t -> t < 12.25 * SYMBOL_SECONDS ? 1 : 0));
        open.add(first);
        first.step(screening);
        assertThat(screening.rivalOf(beside(first, CHIPS))).isSameAs(first);
        assertThat(screening.rivalOf(beside(first, CHIPS + 50))).isNull();
        run(first);
        assertThat(screening.rivalOf(beside(first, CHIPS))).isNull();
    }

    @Test
    void aLockOutranksAnyScore() {
        Reception first = receive(frame -> frame);
        open.add(first);
        Reception twin = air.reception(new Candidate(8, first.candidate().end(), 100, false, false, 0));
        assertThat(screening.isNeedless(twin)).isFalse();
        first.step(screening);
        assertThat(screening.isNeedless(twin)).isTrue();
    }

    @Test
    void aHigherScoreThatHasFoundNoLockKeepsNoOtherFromTrying() {
        Reception first = receive(frame -> frame.gain(t -> t < 8 * SYMBOL_SECONDS ? 1 : 0));
        open.add(first);
        assertThat(run(first).state()).isEqualTo(Reception.State.FAILED);
        assertThat(screening.isNeedless(beside(first, 0))).isFalse();
    }

    private Reception receive(UnaryOperator<Transmission.Builder> change) {
        Scene scene = new Scene(channel(8, 8));
        scene.add(change.apply(scene.next(8, 12).ppm(0).snrDb(0).startSeconds(0.1)));
        air = new OneChannel(scene);
        return air.reception(air.candidate());
    }

    private Reception onTheBinOfASymbol(int sf, int symbolsLater, boolean rescanned) {
        Observation symbol = decoded.getFirst().symbols().get(9);
        double end = symbol.time() - symbol.shift() - symbol.carrier() + (symbolsLater - 0.5) * (1 << sf);
        return air.reception(new Candidate(sf, end, 30, rescanned, false, 0));
    }

    private Reception beside(Reception other, int chips) {
        return air.reception(new Candidate(8, other.candidate().end() + chips, 30, false, false, 0));
    }

    private static Reception run(Reception reception) {
        while (reception.inFlight()) {
            reception.step(new Screening(List.of(), List.of()));
        }
        return reception;
    }
}

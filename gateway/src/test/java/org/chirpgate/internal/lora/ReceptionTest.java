package org.chirpgate.internal.lora;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.chirpgate.Scene.channel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.chirpgate.Scene;
import org.chirpgate.internal.lora.Reception.State;
import org.chirpgate.internal.lora.search.Candidate;
import org.chirpgate.internal.lora.sync.Observation;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A frame's states, and how a candidate is screened against the other receptions. */
class ReceptionTest {
    private final List<Reception> open = new ArrayList<>();
    private final List<Reception> decoded = new ArrayList<>();
    private final Screening screening = new Screening(open, decoded);
    private OneChannel air;

    @Test
    void aCleanFrameTakesOneStepForItsPreambleAndOneForEachBlock() {
        assertThat(run(receive(frame -> frame)))
                .containsExactly(State.HEADER, State.PAYLOAD, State.PAYLOAD, State.DECODED);
    }

    @Test
    void aFrameThatBreaksOffGetsASecondPassAndThenAFewMoreAttemptsButOnlyAfterASubtraction() {
        Reception reception = receive(frame -> frame.gain(t -> t < 20.25 * 256 / 125e3 ? 1 : 0));
        assertThat(run(reception))
                .containsSubsequence(State.PAYLOAD, State.HEADER)
                .endsWith(State.HEADER, State.PAYLOAD, State.FAILED);
        assertThat(reception.frame().payload().trusted()).isFalse();
        int attempts = 1;
        for (reception.interferenceRemoved(0); reception.inFlight(); reception.interferenceRemoved(0)) {
            assertThat(run(reception)).startsWith(State.HEADER).endsWith(State.FAILED);
            attempts++;
        }
        assertThat(attempts).isEqualTo(6);
    }

    @Test
    void onlyTheFirstPassReadsOnPastABlockThatIsLost() {
        Scene scene = new Scene(channel(8, 8));
        scene.add(scene.next(8, 60).snrDb(0).gain(t -> t < 20.25 * 256 / 125e3 ? 1 : 0));
        air = new OneChannel(scene);
        List<State> states = run(air.reception(air.candidate()));
        int blocks = scene.frames().getFirst().code().blocks();
        assertThat(states.subList(1, blocks)).containsOnly(State.PAYLOAD);
        assertThat(states.subList(states.lastIndexOf(State.HEADER), states.size()))
                .hasSizeLessThan(blocks / 2)
                .startsWith(State.HEADER, State.PAYLOAD)
                .endsWith(State.FAILED);
    }

    @ParameterizedTest
    @CsvSource({"8, -35, DISMISSED", "8, -15, HEADER", "40, -35, HEADER"})
    void aFarWeakerCandidateBesideADecodedPreambleIsItsResidue(int laterChips, double weakerDb, State expected) {
        Reception strong = receive(frame -> frame.startSeconds(0.1).ppm(0).snrDb(35));
        run(strong);
        open.clear();
        decoded.add(strong);
        Reception weak = receive(
                frame -> frame.startSeconds(0.1 + laterChips / 125e3).ppm(0).snrDb(35 + weakerDb));
        weak.step(screening);
        assertThat(weak.state()).isEqualTo(expected);
    }

    @Test
    void aSubtractionAfterThePreambleLeavesTheLocksAsTheyAre() {
        Reception reception = receive(frame -> frame.gain(t -> t < 20.25 * 256 / 125e3 ? 1 : 0));
        run(reception);
        reception.interferenceRemoved(reception.candidate().end() + 14 * 256);
        assertThat(reception.state()).isEqualTo(State.HEADER);
        run(reception);
        reception.interferenceRemoved(reception.candidate().end() + 3 * 256);
        assertThat(reception.state()).isEqualTo(State.DETECTED);
    }

    @Test
    void aSubtractionDuringAnAttemptEarnsAnotherWhenThatOneFails() {
        Reception reception = receive(frame -> frame.gain(t -> t < 12.25 * 256 / 125e3 ? 1 : 0));
        reception.interferenceRemoved(0);
        reception.step(screening);
        reception.interferenceRemoved(0);
        assertThat(run(reception)).containsOnlyOnce(State.DETECTED).endsWith(State.FAILED);
    }

    @Test
    void aCandidateInTheMiddleOfALongPreambleWaitsForItsEnd() {
        receive(frame -> frame.preambleSymbols(20));
        open.clear();
        Reception early = air.reception(air.candidate().movedBy(9 * 256));
        assertThat(run(early)).startsWith(State.DETECTED).endsWith(State.DECODED);
    }

    @Test
    void upchirpsWithoutDownchirpsFailButNoiseIsDismissed() {
        Reception reception = receive(frame -> frame.startSeconds(0.1).gain(t -> t < 8 * 256 / 125e3 ? 1 : 0));
        assertThat(run(reception)).endsWith(State.FAILED);
        assertThat(reception.power()).isZero();
        assertThat(run(air.reception(air.candidate().movedBy(30 * 256)))).containsExactly(State.DISMISSED);
    }

    @Test
    void onlyAFrameThatIsBeingReadAccountsForEnergyAndForSymbols() {
        Reception reception = receive(frame -> frame.gain(t -> t < 20.25 * 256 / 125e3 ? 1 : 0));
        long from = (long) reception.start() + 1;
        reception.step(screening);
        reception.step(screening);
        assertThat(reception.energyIn(from, from + 1000)).isPositive().isEqualTo(1000 * reception.power());
        assertThat(reception.symbols()).hasSize(8);
        run(reception);
        assertThat(reception.energyIn(from, from + 1000)).isZero();
        assertThat(reception.symbols()).isEmpty();
        reception.interferenceRemoved(0);
        assertThat(reception.energyIn(from, from + 1000)).isZero();
    }

    @Test
    void ofTwoCandidatesOnOnePeakTheOneWithTheLowerScoreGoes() {
        Reception peak = receive(frame -> frame);
        Reception lobe = beside(peak, 1, 30);
        assertThat(screening.isNeedless(lobe)).isTrue();
        assertThat(screening.isNeedless(peak)).isFalse();
    }

    @Test
    void aCandidateSomeSymbolsOnWaitsForTheHeaderOfTheFirstAndThenGoes() {
        Reception first = receive(frame -> frame);
        Reception later = beside(first, 2 * 256, 70);
        first.step(screening);
        later.step(screening);
        assertThat(later.state()).isEqualTo(State.DETECTED);
        assertThat(later.readyAt()).isGreaterThan(first.readyAt());
        first.step(screening);
        assertThat(run(later)).containsExactly(State.DISMISSED);
        assertThat(screening.isNeedless(beside(first, 2 * 256 + 9, 70))).isFalse();
    }

    @Test
    void aWeakCandidateOnTheBinOfAKnownDataSymbolIsAFalseAlarm() {
        Reception first = receive(frame -> frame);
        run(first);
        open.remove(first);
        decoded.add(first);
        Observation symbol = first.symbols().get(10);
        double end = symbol.time() - 128 - symbol.shift() - symbol.carrier() + 4 * 256;
        assertThat(screening.isNeedless(air.reception(new Candidate(8, end, 30, false, false, 0))))
                .isTrue();
        assertThat(screening.isNeedless(air.reception(new Candidate(8, end, 70, false, false, 0))))
                .isFalse();
        assertThat(screening.isNeedless(beside(first, 256, 70))).isTrue();
    }

    @Test
    void aSubtractionBeforeAnythingWasReadEarnsNoAttempt() {
        Reception reception = receive(frame -> frame.gain(t -> t < 12.25 * 256 / 125e3 ? 1 : 0));
        reception.interferenceRemoved(0);
        List<State> states = run(reception);
        open.clear();
        assertThat(states).isEqualTo(run(air.reception(air.candidate())));
    }

    @Test
    void upchirpsThatNeverHadALockAreSynchronizedAgainAfterAnySubtraction() {
        Reception reception = receive(frame -> frame.startSeconds(0.1).gain(t -> t < 8 * 256 / 125e3 ? 1 : 0));
        run(reception);
        reception.interferenceRemoved(Double.POSITIVE_INFINITY);
        assertThat(reception.state()).isEqualTo(State.DETECTED);
    }

    @Test
    void aSubtractionDuringAPassSparesTheOtherPassesAndTheFirstReadingIsKept() {
        Reception reception = receive(frame -> frame.gain(t -> t < 20.25 * 256 / 125e3 ? 1 : 0));
        reception.step(screening);
        reception.interferenceRemoved(0);
        while (reception.frame() == null) {
            reception.step(screening);
        }
        assertThat(reception.state()).isEqualTo(State.DETECTED);
        Frame first = reception.frame();
        assertThat(reception.end()).isEqualTo(first.end());
        run(reception);
        assertThat(reception.frame()).isSameAs(first);
    }

    @Test
    void aLockOnAFrameThatHasSinceBeenSubtractedIsDismissed() {
        Reception source = receive(frame -> frame.startSeconds(0.1));
        open.clear();
        Reception twin = air.reception(air.candidate());
        twin.step(screening);
        run(source);
        Frame frame = source.frame();
        List<Observation> head = frame.head();
        frame.estimate()
                .subtract(
                        head.subList(head.size() - 4, head.size()),
                        frame.payload().shifts());
        twin.interferenceRemoved(0);
        assertThat(run(twin)).endsWith(State.DISMISSED);
    }

    @Test
    void aFrameHasEnergyOnlyBetweenItsStartAndItsEnd() {
        Reception reception = receive(frame -> frame);
        run(reception);
        double whole = reception.power() * (reception.end() - reception.start());
        assertThat(reception.energyIn(-100_000, 100_000)).isCloseTo(whole, withinPercentage(1));
        assertThat(reception.energyIn(90_000, 100_000)).isZero();
        long middle = (long) (reception.start() + reception.end()) / 2;
        assertThat(reception.energyIn(middle, middle + 10)).isCloseTo(10 * reception.power(), withinPercentage(1));
    }

    @Test
    void aFrameThatHasLeftTheHistoryGetsNoFurtherAttempt() {
        Scene scene = new Scene(channel(8, 8));
        scene.add(scene.next(8, 6).snrDb(0).gain(t -> t < 20.25 * 256 / 125e3 ? 1 : 0));
        scene.add(scene.next(8, 1).startSeconds(1.3).snrDb(-100));
        new OneChannel(scene, now -> {
            if (open.isEmpty() && now.history().now() > 20_000) {
                open.add(now.reception(now.candidate()));
                run(open.getFirst());
            }
        });
        open.getFirst().interferenceRemoved(0);
        assertThat(open.getFirst().state()).isEqualTo(State.FAILED);
    }

    private Reception receive(UnaryOperator<Transmission.Builder> change) {
        Scene scene = new Scene(channel(8, 8));
        scene.add(change.apply(scene.next(8, 6).snrDb(0)));
        air = new OneChannel(scene);
        open.add(air.reception(air.candidate()));
        return open.getLast();
    }

    private Reception beside(Reception other, int chips, float score) {
        open.add(air.reception(new Candidate(8, other.candidate().end() + chips, score, false, false, 0)));
        return open.getLast();
    }

    private List<State> run(Reception reception) {
        List<State> states = new ArrayList<>();
        while (reception.inFlight()) {
            reception.step(screening);
            states.add(reception.state());
        }
        return states;
    }
}

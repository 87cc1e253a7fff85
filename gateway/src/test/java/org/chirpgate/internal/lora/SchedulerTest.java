package org.chirpgate.internal.lora;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.Scene.channel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.chirpgate.Packet;
import org.chirpgate.Scene;
import org.chirpgate.Statistics;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.PendingPacket;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.lora.search.Candidate;
import org.chirpgate.internal.simulate.Interferer;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the scheduler makes of candidates, as the blocks come. Only the lowest SF is searched for it. */
class SchedulerTest {
    private static final int CHIPS = 128;
    private static final double SYMBOL_SECONDS = CHIPS / 125e3;
    private static final Techniques NO_SUBTRACTION = new Techniques(true, true, true, true, true, false);

    /** Late enough for the noise floor to be known. */
    private static final double START_SECONDS = 0.1;

    private final Counters counters = new Counters();
    private final List<PendingPacket> packets = new ArrayList<>();
    private Scene scene = new Scene(channel(7, 7));
    private Scheduler scheduler;

    /** When the scheduler gets its last block. */
    private double endSeconds = Double.POSITIVE_INFINITY;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFrameIsReportedAsItEndsAndTakenOutOfTheHistory(boolean subtraction) {
        Transmission frame = scene.add(first(10));
        OneChannel air = run(subtraction ? Techniques.ALL : NO_SUBTRACTION, List::of);
        scene.assertExact(heard());
        assertThat(packets.getFirst().madeSeconds()).isBetween(frame.endSeconds(), frame.endSeconds() + 0.004);
        long preamble = (long) (START_SECONDS / SYMBOL_SECONDS);
        assertThat(air.history()
                                .search(List.of(new Search.Stretch(7, preamble, preamble + 9)))
                                .getFirst()
                                .size()
                        == 0)
                .isEqualTo(subtraction);
    }

    /** Subtraction is off, or it would hide a twin that was let through. */
    @ParameterizedTest
    @CsvSource({"0, 0", "1, -5", "1, 5", "-2, -5", "128, -5", "128, 5", "-128, -5", "257, 5"})
    void twinCandidatesOfOnePreambleGiveOneReception(int laterChips, float higherScore) {
        scene.add(first(5));
        run(
                NO_SUBTRACTION,
                found -> List.of(
                        found,
                        new Candidate(7, found.end() + laterChips, found.score() + higherScore, false, false, 0)));
        scheduler.drain();
        scene.assertExact(heard());
        assertThat(counts().candidates()).isGreaterThanOrEqualTo(2);
        assertThat(counts().synchronizedFrames()).isOne();
    }

    @Test
    void aTwinThatComesAfterTheFrameIsDecodedIsDropped() {
        scene.add(first(5));
        List<Candidate> all = new ArrayList<>();
        run(NO_SUBTRACTION, found -> {
            all.add(found);
            return List.of(found);
        });
        all.forEach(scheduler::add);
        scheduler.advance();
        scene.assertExact(heard());
    }

    @Test
    void twoPreamblesAtOnceOnDifferentBinsAreNoTwins() {
        scene.add(first(10));
        scene.add(at(7, 0.4, 10));
        run(Techniques.ALL, List::of);
        scene.assertExact(heard());
    }

    /** The weaker frame ends first, and has to be kept until the stronger one is gone. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFrameThatAStrongerOneSpoiltIsReadAgainAfterTheSubtraction(boolean subtraction) {
        scene.add(first(-5));
        Transmission strong = scene.add(at(7, 24.3, 25));
        run(subtraction ? Techniques.ALL : NO_SUBTRACTION, List::of);
        assertThat(Scene.good(heard()))
                .isEqualTo(Scene.payloads(subtraction ? scene.frames().reversed() : List.of(strong)));
        assertThat(heard()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"20, 2", "-6, 1"})
    void onlyAFrameAboveTheNoiseHasItsPlaceSearchedAgain(double snrDb, int frames) {
        scene = new Scene(channel(7, 8));
        scene.add(first(snrDb));
        scene.add(at(8, 10.5, -5));
        run(Techniques.ALL, List::of);
        assertThat(Scene.good(heard())).isEqualTo(Scene.payloads(scene.frames().subList(0, frames)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void thePlaceOfABurstIsSearchedAgain(boolean burst) {
        scene.add(first(0));
        if (burst) {
            scene.add(new Interferer.Fsk(START_SECONDS - 0.002, 0.015, 25, Scene.FREQ_HZ + 20e3, 4800, 5000));
        }
        run(Techniques.ALL, found -> List.of());
        assertThat(Scene.good(heard())).isEqualTo(burst ? Scene.payloads(scene.frames()) : List.of());
    }

    @Test
    void aFrameThatBreaksOffIsReportedOnceAsBadWithoutWaitingForTheEndOfTheStream() {
        Transmission frame = scene.add(first(5).gain(t -> t < 25 * SYMBOL_SECONDS ? 1 : 0));
        run(Techniques.ALL, List::of);
        assertThat(heard()).map(Packet::crc).containsExactly(Packet.Crc.BAD);
        assertThat(packets.getFirst().madeSeconds()).isLessThan(frame.endSeconds() + 0.004);
    }

    @Test
    void aPreambleWithoutAHeaderIsCounted() {
        scene.add(first(5).gain(t -> t < 12.25 * SYMBOL_SECONDS ? 1 : 0));
        run(Techniques.ALL, List::of);
        assertThat(heard()).isEmpty();
        assertThat(counts().badHeaders()).isOne();
    }

    @Test
    void aStreamThatEndsWithinAFrameCountsItAsTruncated() {
        scene.add(first(5));
        endSeconds = START_SECONDS + 30 * SYMBOL_SECONDS;
        run(Techniques.ALL, List::of);
        scheduler.drain();
        assertThat(heard()).isEmpty();
        assertThat(counts().truncatedFrames()).isOne();
        assertThat(counts().badHeaders()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPlannedRescanIsRunByADrainAndForgottenByAbandoning(boolean drain) {
        scene = new Scene(channel(7, 8));
        Transmission strong =
                scene.add(scene.next(7, 60).startSeconds(START_SECONDS).snrDb(20));
        scene.add(at(8, 10.5, -5));
        endSeconds = strong.endSeconds() + 0.004;
        run(Techniques.ALL, List::of);
        assertThat(heard()).hasSize(1);
        if (drain) {
            scheduler.drain();
        } else {
            scheduler.abandon();
            scheduler.advance();
        }
        assertThat(Scene.good(heard())).isEqualTo(Scene.payloads(scene.frames().subList(0, drain ? 2 : 1)));
    }

    @Test
    void aFailedFrameThatStillWaitsForHelpIsReportedWhenTheStreamEnds() {
        Transmission weak = scene.add(first(-5));
        scene.add(at(7, 24.3, 25));
        endSeconds = weak.endSeconds() + 0.01;
        run(Techniques.ALL, List::of);
        assertThat(heard()).isEmpty();
        scheduler.drain();
        assertThat(heard()).map(Packet::crc).containsExactly(Packet.Crc.BAD);
    }

    /** The search has not reported the stronger preamble by the time that the weak frame fails. */
    @Test
    void aFailedFrameIsKeptWhileTheChannelStaysLoud() {
        Transmission weak = scene.add(first(-7));
        scene.add(at(7, (weak.endSeconds() - START_SECONDS) / SYMBOL_SECONDS - 5.3, 30));
        run(Techniques.ALL, List::of);
        assertThat(Scene.good(heard())).isEqualTo(Scene.payloads(scene.frames().reversed()));
        assertThat(heard()).hasSize(2);
    }

    /** Nothing searches SF8 here, so that candidate comes from a scene of its own. */
    @Test
    void aFrameThatAnotherSfSpoiltIsReadAgainToo() {
        scene = new Scene(channel(7, 8));
        scene.add(first(-7));
        Transmission.Builder strong = at(8, 24.3, 30);
        scene.add(strong);
        Scene alone = new Scene(channel(8, 8));
        alone.add(strong);
        Candidate preamble = new OneChannel(alone).candidate();
        run(Techniques.ALL, found -> List.of(found, preamble));
        assertThat(Scene.good(heard())).isEqualTo(Scene.payloads(scene.frames().reversed()));
    }

    @Test
    void whatSubtractionLeavesOfAVeryStrongFrameIsCountedAndNotReported() {
        for (int i = 0; i < 6; i++) {
            scene.add(at(7, 60.3 * i, 70).linewidthHz(i));
        }
        run(Techniques.ALL, List::of);
        scheduler.drain();
        assertThat(heard()).map(Packet::payloadHex).isEqualTo(Scene.payloads(scene.frames()));
        assertThat(counts().badHeaders()).isZero();
        assertThat(counts().duplicates()).isPositive().isEqualTo(counts().synchronizedFrames() - 6);
    }

    @Test
    void falseCandidatesDoNotPileUp() {
        scene.add(first(5));
        run(Techniques.ALL, found -> List.of());
        Candidate real = new OneChannel(scene).candidate();
        for (int i = 0; i < 300; i++) {
            scheduler.add(real.movedBy(3000 + 20 * i));
            scheduler.advance();
        }
        assertThat(counts().overflows()).isZero();
    }

    @Test
    void candidatesBeyondTheLimitAreCounted() {
        scene.add(first(5));
        run(Techniques.ALL, found -> List.of());
        for (int i = 0; i < 300; i++) {
            scheduler.add(new Candidate(7, 1e9 + i, 30, false, false, 0));
        }
        assertThat(counts().overflows()).isEqualTo(300 - 256);
        scheduler.abandon();
        scheduler.add(new Candidate(7, 1e9, 30, false, false, 0));
        assertThat(counts()).isEqualTo(new Statistics(0, 0, 301, 0, 0, 0, 0, 0, 0, 300 - 256));
    }

    @ParameterizedTest
    @ValueSource(doubles = {25, 1000})
    void aCandidateThatLiesAheadHoldsUpNoFrameGoodOrBad(double symbolsSent) {
        Transmission frame = scene.add(first(5).gain(t -> t < symbolsSent * SYMBOL_SECONDS ? 1 : 0));
        run(Techniques.ALL, found -> List.of(found, new Candidate(7, 1e9, 30, false, false, 0)));
        assertThat(packets.getFirst().madeSeconds()).isLessThan(frame.endSeconds() + 0.004);
    }

    /** The rescan at SF10 has its samples some 15 ms after the frame has ended. */
    @Test
    void aPlannedRescanHoldsUpNoFrame() {
        scene = new Scene(channel(7, 10));
        Transmission frame = scene.add(scene.next(7, 30).startSeconds(0.03).snrDb(-3));
        scene.add(new Interferer.Fsk(0.05, 0.027, 25, Scene.FREQ_HZ + 20e3, 1200, 2000));
        run(Techniques.ALL, found -> found.end() < 0.045 * 125e3 ? List.of(found) : List.of());
        assertThat(Scene.good(heard())).hasSize(1);
        assertThat(packets.getFirst().madeSeconds()).isLessThan(frame.endSeconds() + 0.004);
    }

    @Test
    void withoutSubtractionAFailedFrameWaitsForNoOther() {
        scene.add(first(-5));
        scene.add(at(7, 24.3, 25));
        run(NO_SUBTRACTION, List::of);
        assertThat(heard()).map(Packet::crc).containsExactly(Packet.Crc.BAD, Packet.Crc.OK);
    }

    @Test
    void loudNoiseKeepsAFailedFrameOnlyUntilAPreambleWouldHaveBeenFound() {
        Transmission frame = scene.add(first(0));
        scene.add(new Interferer.Noise(START_SECONDS + 25 * SYMBOL_SECONDS, 0.1, 20));
        scene.add(at(7, 100, -100));
        run(Techniques.ALL, List::of);
        assertThat(packets.getFirst().madeSeconds()).isLessThan(frame.endSeconds() + 25 * SYMBOL_SECONDS);
    }

    /** The strongest frame hides the one at SF8, which spoils the weakest as well. */
    @Test
    void aFailedFrameIsKeptForWhatAPlannedRescanMayFind() {
        scene = new Scene(channel(7, 8));
        scene.add(first(-7));
        scene.add(at(8, 24.3, 28));
        scene.add(scene.next(7, 40)
                .startSeconds(START_SECONDS + 22.6 * SYMBOL_SECONDS)
                .snrDb(38));
        scene.add(at(7, 100, -100));
        run(Techniques.ALL, List::of);
        assertThat(Scene.good(heard()))
                .isEqualTo(Scene.payloads(scene.frames().subList(0, 3).reversed()));
    }

    /** The frame at SF9 is in flight for longer than the history lasts. */
    @Test
    void aFailedFrameIsReportedOnceItHasLeftTheHistory() {
        scene = new Scene(channel(7, 9));
        scene.add(first(5).gain(t -> t < 25 * SYMBOL_SECONDS ? 1 : 0));
        Transmission longer =
                scene.add(scene.next(9, 255).startSeconds(0.09).ppm(0).snrDb(-8));
        Candidate preamble = new Candidate(9, longer.startSeconds() * 125e3 + 8 * 512, 70, false, false, 0);
        run(Techniques.ALL, found -> counts().candidates() == 0 ? List.of(found, preamble) : List.of(found));
        assertThat(heard()).map(Packet::crc).containsExactly(Packet.Crc.BAD, Packet.Crc.OK);
    }

    @Test
    void aPreambleWithoutAHeaderThatStillWaitsForHelpIsNotCountedAsCutOff() {
        scene.add(first(5).gain(t -> t < 12.25 * SYMBOL_SECONDS ? 1 : 0));
        scene.add(at(7, 14.3, 10));
        endSeconds = START_SECONDS + 45 * SYMBOL_SECONDS;
        run(Techniques.ALL, List::of);
        assertThat(counts().badHeaders()).isZero();
        scheduler.abandon();
        assertThat(List.of(counts().badHeaders(), counts().truncatedFrames())).containsExactly(1L, 1L);
    }

    /** These candidates are just too far apart to be twins, and both lock on the frame between them. */
    @Test
    void aLockThatGoesWithAnotherFramesSubtractionIsADuplicate() {
        scene.add(first(0).ppm(0));
        double end = START_SECONDS * 125e3 + 8 * CHIPS;
        List<Candidate> both = List.of(
                new Candidate(7, end - 1.6, 70, false, true, 0), new Candidate(7, end + 1.6, 70, false, true, 0));
        run(Techniques.ALL, found -> found.matches(both.getFirst(), 1) ? both : List.of());
        scene.assertExact(heard());
        assertThat(counts().duplicates()).isOne();
    }

    /** The stronger frame is too weak to disturb other SFs, and is the last to end. */
    @Test
    void aFrameOfTheSameSfIsReadAgainHoweverWeakTheOneThatSpoiltIt() {
        scene = new Scene(channel(10, 10));
        for (int i = 0; i < 8; i++) {
            double start = scene.add(scene.next(10, 12).snrDb(-18)).startSeconds();
            scene.add(scene.next(10, 12).snrDb(-9).startSeconds(start + 0.11 + i * 1.3e-3));
        }
        run(Techniques.ALL, List::of);
        assertThat(Scene.good(heard())).hasSizeGreaterThanOrEqualTo(13);
    }

    private Transmission.Builder first(double snrDb) {
        return at(7, 0, snrDb);
    }

    private Transmission.Builder at(int sf, double symbolsLater, double snrDb) {
        return scene.next(sf, 16)
                .startSeconds(START_SECONDS + symbolsLater * SYMBOL_SECONDS)
                .snrDb(snrDb);
    }

    /** Gives a scheduler the scene, and in place of each candidate of the search those that a function makes of it. */
    private OneChannel run(Techniques techniques, Function<Candidate, List<Candidate>> candidates) {
        return new OneChannel(scene, air -> {
            scheduler = scheduler == null ? air.scheduler(techniques, counters, packets::add) : scheduler;
            if (air.history().now() < endSeconds * 125e3) {
                air.candidates().forEach(found -> candidates.apply(found).forEach(scheduler::add));
                air.candidates().clear();
                scheduler.advance();
            }
        });
    }

    private List<Packet> heard() {
        return packets.stream().map(pending -> (Packet) pending.packet()).toList();
    }

    private Statistics counts() {
        return counters.snapshot();
    }
}

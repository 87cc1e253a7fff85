package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.chirpgate.Scene.channel;
import static org.chirpgate.Scene.floorDb;

import java.util.List;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.Scene;
import org.chirpgate.internal.lora.OneChannel;
import org.chirpgate.internal.lora.search.Candidate;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SynchronizerTest {
    @Property(seed = "1", tries = 60)
    void timingAndCarrierAreFoundToATenthOfABin(
            @ForAll @IntRange(min = 5, max = 11) int sf,
            @ForAll @IntRange(min = -28_000, max = 28_000) int cfoHz,
            @ForAll @IntRange(max = 9999) int startMicros,
            @ForAll @IntRange(min = 6, max = 20) int preamble) {
        Scene scene = new Scene(channel(sf, sf));
        Transmission frame = scene.add(scene.next(sf, 1)
                .ppm(0)
                .cfoHz(cfoHz)
                .preambleSymbols(preamble)
                .startSeconds(0.05 + startMicros * 1e-6)
                .snrDb(floorDb(sf) + 15));
        OneChannel air = new OneChannel(scene);
        Lock lock = air.lock();
        assertLocks(lock, frame, 0.1);
        assertThat(lock.whole()).isTrue();
        assertThat(PreambleStart.earlierUpchirps(lock)).hasSize(preamble - Lock.MIN_PREAMBLE);
    }

    @ParameterizedTest
    @ValueSource(ints = {-9, -4, -3, 0, 3, 4})
    void aCandidateThatIsEarlyOrLateLeadsToTheSameLock(int symbols) {
        Scene scene = new Scene(channel(8, 8));
        Transmission frame = scene.add(scene.next(8, 1).preambleSymbols(20).snrDb(0));
        OneChannel air = new OneChannel(scene);
        double end = air.candidate().end() + symbols * 256;
        assertLocks(
                air.synchronize(new Candidate(8, end, 70, false, false, 0))
                        .locks()
                        .getFirst(),
                frame,
                0.1);
    }

    @ParameterizedTest
    @ValueSource(ints = {-7, -2, 3, 11})
    void aCandidateOnASideLobeIsMovedToThePeak(int bins) {
        Scene scene = new Scene(channel(9, 9));
        scene.add(scene.next(9, 1).ppm(0).snrDb(30).startSeconds(1024.3 / 125e3));
        OneChannel air = new OneChannel(scene);
        Candidate lobe = new Candidate(9, 10 * 512 + bins, 70, false, false, 0);
        assertThat(air.synchronizer().synchronize(lobe, 0).instead())
                .isEqualTo(new Candidate(9, 10 * 512, 70, false, true, 0));
    }

    @Test
    void noiseIsNoPreamble() {
        Scene scene = new Scene(channel(7, 7));
        scene.add(scene.next(7, 1).startSeconds(0.5));
        OneChannel air = new OneChannel(scene);
        for (int end = 2000; end < 60_000; end += 301) {
            assertThat(air.synchronize(new Candidate(7, end, 30, false, false, 0))
                            .upchirps())
                    .isFalse();
        }
    }

    /** The carrier says nothing of this clock, which moves the downchirps by a whole chip. */
    @ParameterizedTest
    @ValueSource(doubles = {-55, 55})
    void aClockThatIsFarFromItsCarrier(double ppm) {
        Scene scene = new Scene(channel(12, 12));
        Transmission frame =
                scene.add(scene.next(12, 1).ppm(ppm).cfoHz(-868.1 * ppm).snrDb(-12));
        assertLocks(new OneChannel(scene).lock(), frame, 0.3);
    }

    /** So weak a preamble needs a lock at its own slip beside that at the carrier's, and the better of the two. */
    @Test
    void aWeakSenderWhoseClockIsFarFromItsCarrier() {
        assertThat(rightFirstLocks(
                        20, 12, frame -> frame.ppm(55).cfoHz(-868.1 * 55).snrDb(-24)))
                .isGreaterThanOrEqualTo(18);
    }

    /** Fades make the likeliest reading of the downchirps wrong about once in twelve times. */
    @Test
    void inFastFadingTheBestOfSeveralLocksComesFirst() {
        assertThat(rightFirstLocks(120, 9, frame -> frame.snrDb(5).fading(80))).isGreaterThanOrEqualTo(115);
    }

    private static int rightFirstLocks(int trials, int sf, UnaryOperator<Transmission.Builder> sender) {
        int right = 0;
        for (int seed = 0; seed < trials; seed++) {
            Scene scene = new Scene(channel(sf, sf)).seed(seed);
            Transmission frame = scene.add(sender.apply(scene.next(sf, 1).startSeconds(0.05 + seed * 1.37e-3)));
            OneChannel air = new OneChannel(scene);
            List<Lock> locks = air.synchronize(air.candidate()).locks();
            right += !locks.isEmpty()
                            && Math.abs(locks.getFirst().tracker().timeOf(0) - OneChannel.downchirpTime(frame)) < 0.5
                    ? 1
                    : 0;
        }
        return right;
    }

    /** These upchirps cancel when they are added in phase. */
    @Test
    void aGainThatChangesItsSignInThePreamble() {
        Scene scene = new Scene(channel(9, 9));
        Transmission frame = scene.add(scene.next(9, 1).snrDb(-3).gain(t -> Math.cos(2 * Math.PI * 30 * t)));
        assertLocks(new OneChannel(scene).lock(), frame, 0.3);
    }

    @Test
    void anUpchirpUnderAnotherFramesSymbolDoesNotPullTheEstimates() {
        Scene scene = new Scene(channel(9, 9));
        Transmission frame = scene.add(scene.next(9, 1).ppm(0).snrDb(-10).startSeconds(0.1));
        double late = 0.1 + (3 * 512 + 0.6) / 125e3;
        scene.add(scene.next(9, 1).ppm(0).snrDb(5).startSeconds(late).gain(t -> t < 512 / 125e3 ? 1 : 0));
        assertLocks(new OneChannel(scene).lock(), frame, 0.15);
    }

    @Test
    void aCandidateIsMovedOnlyOnceAndPutOffOnlyThreeTimes() {
        Scene scene = new Scene(channel(9, 9));
        scene.add(scene.next(9, 1).ppm(0).snrDb(30).preambleSymbols(40).startSeconds(1024.3 / 125e3));
        Synchronizer synchronizer = new OneChannel(scene).synchronizer();
        assertThat(synchronizer
                        .synchronize(new Candidate(9, 10 * 512, 70, false, false, 2), 0)
                        .instead()
                        .extensions())
                .isEqualTo(3);
        assertThat(synchronizer
                        .synchronize(new Candidate(9, 10 * 512, 70, false, false, 3), 0)
                        .instead())
                .isNull();
        assertThat(synchronizer
                        .synchronize(new Candidate(9, 10 * 512 + 7, 70, false, true, 3), 0)
                        .instead())
                .isNull();
    }

    @ParameterizedTest
    @ValueSource(ints = {0x34, 0x00})
    void aCleanPreambleGivesOneLockAndIsNotPutOff(int syncWord) {
        Scene scene = new Scene(channel(8, 8));
        Transmission frame =
                scene.add(scene.next(8, 1).ppm(0).snrDb(-5).syncWord(syncWord).startSeconds(0.1));
        Synchronizer.Result result = new OneChannel(scene)
                .synchronizer()
                .synchronize(new Candidate(8, 12_500 + 8 * 256, 70, false, false, 0), 0);
        assertThat(result.locks()).hasSize(1);
        assertThat(result.instead()).isNull();
        assertLocks(result.locks().getFirst(), frame, 0.1);
    }

    /** Hardly any of these upchirps is clear by itself. */
    @Test
    void aWeakPreambleIsFoundByAddingItsUpchirpsInPhase() {
        int right = 0;
        for (int seed = 0; seed < 20; seed++) {
            Scene scene = new Scene(channel(7, 7)).seed(seed);
            scene.add(scene.next(7, 1).ppm(0).snrDb(-13).startSeconds(0.02));
            List<Lock> locks = new OneChannel(scene)
                    .synchronize(new Candidate(7, 2500 + 8 * 128, 30, false, false, 0))
                    .locks();
            right +=
                    locks.stream().anyMatch(lock -> Math.abs(lock.tracker().timeOf(0) - 2500 - 10 * 128) < 0.5) ? 1 : 0;
        }
        assertThat(right).isGreaterThanOrEqualTo(15);
    }

    @Test
    void thePapersReceiverTriesOneReadingAndWeighsThreeUpchirps() {
        Scene scene = new Scene(channel(8, 8));
        scene.add(scene.next(8, 1).snrDb(0).gain(t -> Math.floor(t * 125e3 / 256) == 11 ? 0 : 1));
        OneChannel air = new OneChannel(scene);
        Beam beam = Beam.of(List.of(air.history()), 8);
        List<Lock> all = air.synchronize(air.candidate()).locks();
        assertThat(all).hasSizeGreaterThan(1);
        assertThat(new Synchronizer(beam, hz -> 0, true, false)
                        .synchronize(air.candidate(), 0)
                        .locks())
                .hasSize(1);
        assertThat(new Synchronizer(beam, hz -> 0, false, true)
                        .synchronize(air.candidate(), 0)
                        .locks()
                        .getFirst()
                        .evidence())
                .isLessThan(0.8 * all.getFirst().evidence());
    }

    /** This carrier turns by half a cycle from the first upchirp to the sync word. */
    @Test
    void aWeakSyncWordIsReadInPhaseWithItsCarrier() {
        int right = 0;
        for (int seed = 0; seed < 40; seed++) {
            Scene scene = new Scene(channel(7, 7)).seed(seed);
            scene.add(scene.next(7, 1)
                    .ppm(0)
                    .cfoHz(125e3 / 128 / 17)
                    .syncWord(0x57)
                    .snrDb(-11)
                    .startSeconds(0.02));
            List<Lock> locks = new OneChannel(scene)
                    .synchronize(new Candidate(7, 2500 + 8 * 128, 30, false, false, 0))
                    .locks();
            right += !locks.isEmpty() && locks.getFirst().syncWord() == 0x57 ? 1 : 0;
        }
        assertThat(right).isGreaterThanOrEqualTo(33);
    }

    /** The upchirps then seem to end a symbol early, and one of the downchirps still fits there. */
    @Test
    void whereTheLastUpchirpIsMissingNoLockRulesOutTheOthers() {
        Scene scene = new Scene(channel(8, 8));
        Transmission frame = scene.add(scene.next(8, 1).snrDb(0).gain(t -> Math.floor(t * 125e3 / 256) == 7 ? 0 : 1));
        OneChannel air = new OneChannel(scene);
        List<Lock> locks = air.synchronize(air.candidate()).locks();
        assertThat(locks).hasSizeGreaterThan(1).noneMatch(Lock::whole);
        assertLocks(locks.getFirst(), frame, 0.1);
    }

    private static void assertLocks(Lock lock, Transmission frame, double bins) {
        double cfoBins = frame.carrierOffsetHz() / 125e3 * (1 << frame.sf());
        assertThat(lock.tracker().timeOf(0)).isCloseTo(OneChannel.downchirpTime(frame), within(bins));
        assertThat(lock.cfoBins()).isCloseTo(cfoBins, within(bins));
    }
}

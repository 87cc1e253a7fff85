package org.chirpgate.internal.lora.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.chirpgate.Scene.channel;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.chirpgate.Scene;
import org.chirpgate.internal.lora.OneChannel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One hypothesis on a frame of SF8 whose first downchirp is known to be symbol 2 of the alignment. */
class FineSyncTest {
    private static final int CHIPS = 256;
    private static final double START = 10_000;

    @ParameterizedTest
    @ValueSource(ints = {-30, 30})
    void aCarrierToEitherSideKeepsTheSymbolsInTheirPlace(int cfo) {
        Lock lock = lock(cfo, 0, symbol -> 1);
        assertThat(lock.tracker().timeOf(0)).isCloseTo(START + 10 * CHIPS, within(0.1));
        assertThat(lock.whole()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"4, true", "7, false", "9, false", "11, false"})
    void aLockIsWholeIfNothingIsMissingFromTheLastUpchirpOn(int missing, boolean whole) {
        Lock lock = lock(0, 0, symbol -> symbol == missing ? 0 : 1);
        assertThat(lock.whole()).isEqualTo(whole);
        assertThat(lock.tracker().timeOf(0)).isCloseTo(START + 10 * CHIPS, within(0.1));
    }

    @Test
    void thereIsNoLockWithoutDownchirpsOrWithoutUpchirps() {
        assertThat(lock(0, 0, symbol -> symbol < 10 ? 1 : 0)).isNull();
        assertThat(lock(0, 0, symbol -> symbol < 10 ? 0 : 1)).isNull();
    }

    @Test
    void theTwoUpchirpsThatAPreambleMayLackCountOnlyInItsFavour() {
        double full = lock(0, 0, symbol -> 1).evidence();
        Lock shortest = lock(0, 0, symbol -> symbol < 2 ? 0 : 1);
        double spoilt = lock(0, 0, symbol -> symbol == 0 || symbol == 2 ? 0 : 1).evidence();
        assertThat(shortest.evidence()).isBetween(spoilt + 2.5, full - 20);
        assertThat(shortest.tracker().hasFaded()).isFalse();
    }

    @Test
    void oneFarStrongerUpchirpDoesNotPullTheFirstGain() {
        Lock clean = lock(0, 0, symbol -> 1);
        Lock spoilt = lock(0, 0, symbol -> symbol == 4 ? -12 : 1);
        assertThat(spoilt.tracker().amplitude()).isCloseTo(clean.tracker().amplitude(), withinPercentage(10));
        assertThat(spoilt.cfoBins()).isCloseTo(0, within(0.02));
        assertThat(spoilt.evidence()).isGreaterThan(clean.evidence() - 25);
    }

    @Test
    void aGainThatChangesFromUpchirpToUpchirpIsExpectedToGoOnChanging() {
        Lock lock = lock(0, 10, symbol -> symbol % 2 == 0 ? 1 : 0.4);
        assertThat(lock.tracker().hasFaded()).isTrue();
        assertThat(lock.whole()).isTrue();
    }

    @Test
    void silenceGivesNoLock() {
        Scene scene = new Scene(channel(8, 8));
        scene.add(scene.next(8, 1).startSeconds(START / 125e3));
        assertThat(lock(new OneChannel(scene, OneChannel.scaled(scene, t -> 0)), 0))
                .isNull();
    }

    /** Gives each symbol a gain, counted from the first upchirp. */
    private static Lock lock(int cfo, double snrDb, IntToDoubleFunction gains) {
        Scene scene = new Scene(channel(8, 8));
        scene.add(scene.next(8, 1)
                .ppm(0)
                .cfoHz(cfo * 125e3 / CHIPS)
                .snrDb(snrDb)
                .startSeconds(START / 125e3)
                .gain(t -> gains.applyAsDouble((int) (t * 125e3 / CHIPS))));
        return lock(new OneChannel(scene), cfo);
    }

    private static Lock lock(OneChannel air, int cfo) {
        Beam beam = Beam.of(List.of(air.history()), 8);
        Alignment grid = new Alignment(8, START + 4 * CHIPS - cfo, 0, 0, 0, 0, 0, new double[0], new double[0], true);
        return FineSync.lock(beam, grid, new Downchirps.Hypothesis(2, cfo, 0, 0), 0, 0, Upchirps.COUNT);
    }
}

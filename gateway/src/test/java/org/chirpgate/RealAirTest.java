package org.chirpgate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.Scene.FREQ_HZ;
import static org.chirpgate.Scene.channel;
import static org.chirpgate.Scene.floorDb;
import static org.chirpgate.Scene.good;
import static org.chirpgate.Scene.payloads;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.internal.simulate.Interferer;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Senders that move, levels that jump, and neighbours in the band. */
class RealAirTest {
    private final Random random = new Random(3);

    @ParameterizedTest
    @CsvSource({"7, 10, 15, 54", "7, 40, 15, 56", "10, 10, 15, 57", "10, 10, 30, 60"})
    void movingSenders(int sf, double dopplerHz, double overDb, int least) {
        Scene scene = scene(sf, 60, frame -> frame.snrDb(floorDb(sf) + overDb).fading(dopplerHz));
        assertThat(good(scene.receive())).isSubsetOf(payloads(scene.frames())).hasSizeGreaterThanOrEqualTo(least);
    }

    @Test
    void aSlowWalkAtSf12() {
        assertAllHeard(scene(12, 6, frame -> frame.snrDb(0).fading(2)));
    }

    @Test
    void anOscillatorWhosePeaksWanderIntoTheNextBin() {
        Scene scene = scene(10, 40, frame -> frame.snrDb(-10).linewidthHz(30));
        assertThat(good(scene.receive())).isSubsetOf(payloads(scene.frames())).hasSizeGreaterThanOrEqualTo(34);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-20, -9, 9, 20})
    void aLevelThatJumpsAnywhere(double db) {
        Scene scene = new Scene(channel(8, 8));
        for (double symbols = 0.5; symbols < 26; symbols += 0.83) {
            double at = symbols * 256 / 125e3;
            scene.add(scene.next(8, 12).snrDb(18).gain(t -> t < at ? 1 : Math.pow(10, db / 20)));
        }
        assertAllHeard(scene);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 15, 35})
    void anyOneSymbolMissing(double snrDb) {
        Scene scene = new Scene(channel(8, 8));
        for (int symbol = 0; symbol < 28; symbol++) {
            double from = (symbol < 12 ? symbol : symbol + 0.25) * 256 / 125e3;
            scene.add(scene.next(8, 12).snrDb(snrDb).gain(t -> t > from && t < from + 256 / 125e3 ? 0 : 1));
        }
        assertAllHeard(scene);
        assertThat(scene.receive()).hasSize(28).allMatch(packet -> packet.syncWord() == 0x34);
    }

    /** A bin is 61 Hz. The frames are too long for a second pass. */
    @ParameterizedTest
    @ValueSource(doubles = {-70, 35, 60})
    void aCarrierThatStepsEveryHalfSecond(double stepHz) {
        Scene scene = new Scene(channel(11, 11));
        scene.add(scene.next(11, 140).snrDb(-5).phase(t -> {
            double steps = Math.floor(2 * t);
            return stepHz * steps * (t - (steps + 1) / 4);
        }));
        assertAllHeard(scene);
    }

    /** Slow fades put three or four symbols into the noise. Without the gain in hindsight, 42 of these frames are lost. */
    @Test
    void slowFadesAreBridgedFromBothSides() {
        Scene scene = new Scene(channel(7, 7));
        for (int i = 0; i < 400; i++) {
            scene.add(scene.next(7, 20).snrDb(2).fading(10));
        }
        assertThat(lostFrames(scene)).isLessThan(37);
    }

    /** At 50 km/h the peak of SF12 wanders by a bin. Without a pass at nominal rates, 15 of these frames are lost. */
    @Test
    void aWanderingPeakIsNeitherADriftNorAClockError() {
        Scene scene = new Scene(channel(12, 12));
        for (int i = 0; i < 50; i++) {
            scene.add(scene.next(12, 4).snrDb(-5).fading(40));
        }
        assertThat(lostFrames(scene)).isLessThan(4);
    }

    /** The first ray fades out as one that is a chip late fades in, and then back. */
    @Test
    void echoesThatChangePlaces() {
        Scene scene = new Scene(channel(8, 8));
        List<String> sent = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            Transmission.Builder frame = scene.next(8, 30).snrDb(-8);
            Transmission direct = scene.add(frame.gain(t -> Math.cos(25 * t)));
            scene.add(frame.startSeconds(direct.startSeconds() + 1.1 / 125e3).gain(t -> Math.sin(25 * t)));
            sent.addAll(payloads(List.of(direct)));
        }

        assertThat(good(scene.receive())).isEqualTo(sent);
    }

    @Test
    void aLowSatellite() {
        assertAllHeard(scene(12, 6, frame -> frame.snrDb(-15).driftHzPerSecond(random.nextDouble(-380, -250))));
    }

    /** The same frames in the same fades and the same noise, only stronger. */
    @Property(seed = "1", tries = 25)
    void moreSnrNeverGivesFewerPackets(
            @ForAll @IntRange(min = 7, max = 9) int sf,
            @ForAll @IntRange(max = 30) int dopplerHz,
            @ForAll @IntRange(min = -12, max = 12) int stepDb,
            @ForAll @IntRange(max = 40) int stepSymbol) {
        int before = 0;
        for (int overDb = 2; overDb < 60; overDb += 12) {
            double snrDb = floorDb(sf) + overDb;
            Scene scene = scene(
                    sf,
                    4,
                    frame -> frame.snrDb(snrDb)
                            .fading(dopplerHz)
                            .gain(t -> t * 125e3 < stepSymbol << sf ? 1 : Math.pow(10, stepDb / 20.0)));
            List<String> heard = good(scene.receive());
            assertThat(heard)
                    .as("%d dB over", overDb)
                    .isSubsetOf(payloads(scene.frames()))
                    .hasSizeGreaterThanOrEqualTo(before);
            before = heard.size();
        }
        assertThat(before).isEqualTo(4);
    }

    /** The first bursts hide the whole preamble from the front end's search. */
    @Test
    void aNarrowBurstAnywhere() {
        Scene scene = new Scene(channel(9, 9));
        for (int i = 0; i < 12; i++) {
            double start = scene.add(scene.next(9, 20).snrDb(-7.5).startSeconds(0.2 + 0.3 * i))
                    .startSeconds();
            double hz = FREQ_HZ + random.nextDouble(-50e3, 50e3);
            scene.add(new Interferer.Fsk(start - 0.012 + 0.001 * i * i, 0.05, 25, hz, 1200, 2e3));
        }
        assertAllHeard(scene);
    }

    @Test
    void shortBurstsInEverySymbol() {
        Scene scene = new Scene(channel(9, 9));
        for (int i = 0; i < 4; i++) {
            scene.add(scene.next(9, 20).snrDb(-7.5).startSeconds(0.2 + 0.3 * i));
            for (double at = 0.19 + 0.3 * i; at < 0.4 + 0.3 * i; at += 0.003) {
                scene.add(new Interferer.Noise(at, 200e-6, 35));
            }
        }
        assertAllHeard(scene);
    }

    @Test
    void theTailOfAFrameUnderAStrongerPreamble() {
        Scene scene = new Scene(channel(7, 7));
        for (int symbols = 2; symbols < 14; symbols++) {
            double end = scene.add(scene.next(7, 20).snrDb(3).startSeconds(0.15 * symbols))
                    .endSeconds();
            scene.add(scene.next(7, 20).snrDb(25).startSeconds(end - (symbols + 0.3) * 128 / 125e3));
        }
        assertAllHeard(scene);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void framesUnderAStrongOneThatFadesOrJumps(boolean jumps) {
        Scene scene = new Scene(channel(7, 9));
        for (int i = 0; i < 6; i++) {
            Transmission.Builder strong = scene.next(9, 30).snrDb(22).startSeconds(0.2 + 0.4 * i);
            scene.add(jumps ? strong.gain(t -> t % 0.02 < 0.01 ? 1 : 0.3) : strong.fading(15));
            scene.add(scene.next(7, 20).snrDb(0).startSeconds(0.27 + 0.4 * i));
        }
        assertAllHeard(scene);
    }

    @ParameterizedTest
    @CsvSource({"0x2B, true", "0x2B, false", "0xAB, true", "0xB4, true", "0x3C, true", "0xF8, true", "0x8F, false"})
    void syncNibblesFromEightUpInBothForms(int word, boolean signed) {
        Scene scene = scene(9, 3, frame -> frame.snrDb(-5).syncWord(word).signedSync(signed));
        scene.assertExact(scene.receive());
    }

    @Test
    void veryStrongFramesLeaveNoPhantoms() {
        Scene scene = new Scene(channel(7, 10));
        for (int i = 0; i < 24; i++) {
            scene.add(scene.next(7 + i % 4, 20).snrDb(35 + 2 * i).linewidthHz(i % 3));
        }
        Statistics counts = scene.statistics();
        assertThat(List.of(counts.goodPackets(), counts.badPackets(), counts.badHeaders()))
                .containsExactly(24L, 0L, 0L);
    }

    /** To the higher SFs it is a comb of steady peaks. */
    @Test
    void aVeryLongPreambleFloodsNoOtherSf() {
        Scene scene = new Scene(channel(5, 12));
        scene.add(scene.next(7, 20).snrDb(20).ppm(0).preambleSymbols(4000).startSeconds(0.2));
        Statistics counts = scene.statistics();
        assertThat(List.of(counts.goodPackets(), counts.badPackets(), counts.overflows(), counts.badHeaders()))
                .containsExactly(1L, 0L, 0L, 0L);
    }

    @ParameterizedTest
    @CsvSource({"5, 15", "5, 0", "6, 15", "8, 15"})
    void aFrameWithoutCrcThatLostASymbolsSamplesIsNeverPassedWrong(int codingRate, double snrDb) {
        int bad = 0;
        for (int i = 0; i < 60; i++) {
            Scene scene = new Scene(channel(7, 7));
            byte[] payload = new byte[8 + i % 7];
            random.nextBytes(payload);
            Transmission frame = scene.add(Transmission.of(7, payload)
                    .crc(false)
                    .codingRate(codingRate)
                    .snrDb(snrDb)
                    .ppm(random.nextDouble(-20, 20))
                    .startSeconds(0.01));
            scene.add(scene.next(7, 1).snrDb(-60));
            ByteBuffer samples = scene.samples();
            int cut = 8 * ((int) (frame.endSeconds() * 250e3) - random.nextInt(256, 16 * 256));
            int dropped = 8 * (256 + (i % 2) * random.nextInt(-8, 9));
            List<Packet> packets = scene.receive(1, receiver -> {
                receiver.push(0, samples.slice(0, cut));
                receiver.push(0, samples.position(cut + dropped));
            });
            assertThat(good(packets)).isSubsetOf(payloads(List.of(frame)));
            bad += packets.size() - good(packets).size();
        }
        assertThat(bad).isGreaterThan(30);
    }

    private static Scene scene(int sf, int count, UnaryOperator<Transmission.Builder> change) {
        Scene scene = new Scene(channel(sf, sf));
        for (int i = 0; i < count; i++) {
            scene.add(change.apply(scene.next(sf, 20)));
        }
        return scene;
    }

    private static void assertAllHeard(Scene scene) {
        assertThat(good(scene.receive())).containsExactlyInAnyOrderElementsOf(payloads(scene.frames()));
    }

    /** Requires that all that is heard was sent. */
    private static int lostFrames(Scene scene) {
        List<String> heard = good(scene.receive());
        assertThat(payloads(scene.frames())).containsAll(heard);
        return scene.frames().size() - heard.size();
    }
}

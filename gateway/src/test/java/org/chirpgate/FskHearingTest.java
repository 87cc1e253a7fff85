package org.chirpgate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.chirpgate.FskScene.CHANNEL;
import static org.chirpgate.FskScene.good;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.chirpgate.internal.fsk.phy.FskFrame;
import org.chirpgate.internal.simulate.FskTransmission;
import org.chirpgate.internal.simulate.Interferer;
import org.chirpgate.internal.simulate.SimulatedFrame;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the FSK receiver hears, and what it must not. */
class FskHearingTest {
    private final FskScene scene = new FskScene();

    @Test
    void describesFramesTruly() {
        FskScene wide = new FskScene(1_000_003, 868.61e6, CHANNEL);
        for (int length : new int[] {0, 1, 23, 255}) {
            wide.add(wide.next(length).snrDb(20));
        }
        List<AnyPacket> packets = wide.receive();
        assertThat(good(packets)).isEqualTo(wide.sent()).hasSameSizeAs(packets);
        for (int i = 0; i < packets.size(); i++) {
            AnyPacket packet = packets.get(i);
            SimulatedFrame frame = wide.frames.get(i);
            assertThat(packet).isInstanceOf(FskPacket.class);
            assertThat(packet.channel()).isEqualTo(FskChannel.of(868_800_000));
            assertThat(packet.startSeconds()).isCloseTo(frame.startSeconds(), within(1e-6));
            assertThat(packet.endSeconds()).isCloseTo(frame.endSeconds(), within(1e-6));
            assertThat(packet.cfoHz()).isCloseTo(frame.carrierOffsetHz(), within(40.0));
            assertThat(packet.snrDb()).isCloseTo(20, within(0.5));
            assertThat(packet.rssiDbfs()).isCloseTo(-60 + 20 - 10 * Math.log10(8), within(0.3));
        }
    }

    /** Crystals 20 ppm off at both ends are 40 ppm apart. Each row has a bound of its own on the loss. */
    @ParameterizedTest
    @CsvSource({"1, 255, 20, 0.1", "0.5, 255, 40, 0.1", "1, 20, 40, 0.03", "1, 0, 40, 0.03"})
    void losesFewFramesAt12Db(double bt, int length, double ppm, double share) {
        for (int i = 0; i < 300; i++) {
            scene.add(scene.next(length).bt(bt).ppm(i % 2 == 0 ? ppm : -ppm).snrDb(FskScene.snrDb(12)));
        }
        List<String> heard = good(scene.receive());
        assertThat(heard).isSubsetOf(scene.sent()).hasSizeGreaterThanOrEqualTo((int) (300 * (1 - share)));
    }

    @Test
    void theShortestWeakFrameOpensTheGateWhereverItFallsInABlock() {
        int heard = 0;
        for (int i = 0; i < 40; i++) {
            FskScene lone = new FskScene();
            lone.add(lone.next(0)
                    .preambleBytes(3)
                    .startSeconds(0.05 + i * 448 / 125e3 / 40)
                    .snrDb(FskScene.snrDb(13)));
            lone.endSeconds += 0.02;
            heard += good(lone.receive()).size();
        }
        assertThat(heard).isEqualTo(40);
    }

    static Stream<Named<UnaryOperator<FskTransmission.Builder>>> flaws() {
        return Stream.of(
                Named.of("a bit clock 500 ppm off", frame -> frame.ppm(500).cfoHz(-434_400)),
                Named.of("too little deviation", frame -> frame.deviationHz(21_000)),
                Named.of("too much deviation", frame -> frame.deviationHz(29_000)),
                Named.of("no Gaussian filter", frame -> frame.bt(100)),
                Named.of("a drifting carrier", frame -> frame.driftHzPerSecond(100_000)),
                Named.of("phase noise", frame -> frame.linewidthHz(50)),
                Named.of("a car's fading", frame -> frame.fading(80).snrDb(50)),
                Named.of("a very strong signal", frame -> frame.snrDb(90)),
                Named.of("a long preamble", frame -> frame.preambleBytes(255)));
    }

    @ParameterizedTest
    @MethodSource("flaws")
    void survives(UnaryOperator<FskTransmission.Builder> flaw) {
        for (int i = 0; i < 10; i++) {
            scene.add(flaw.apply(scene.next(255)));
        }
        assertThat(good(scene.receive())).isEqualTo(scene.sent());
    }

    @Test
    void framesWithoutAPauseDoNotBecomeTheNoiseFloorOrANotch() {
        scene.endSeconds = 0;
        for (int i = 0; i < 60; i++) {
            scene.add(scene.next(100).startSeconds(scene.endSeconds + 1e-4).ppm(3));
        }
        assertThat(good(scene.receive())).isEqualTo(scene.sent());
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 25e3, -41_234})
    void takesOffASpikeAtTheRadiosCentre(double offsetHz) {
        FskScene close = new FskScene(250e3, CHANNEL.freqHz() + offsetHz, CHANNEL);
        for (int i = 0; i < 20; i++) {
            close.add(close.next(30).snrDb(i % 2 == 0 ? 65 : 12));
        }
        ByteBuffer samples = close.samples();
        for (int at = 0; at < samples.limit(); at += 8) {
            samples.putFloat(at, samples.getFloat(at) + (float) (10 * FskScene.NOISE_RMS));
        }
        assertThat(good(close.receive(samples))).isEqualTo(close.sent());
    }

    @Test
    void aStrongerFrameIsFoundWithinOneThatItSpoils() {
        SimulatedFrame weak = scene.add(scene.next(200));
        scene.add(scene.next(20).startSeconds(weak.startSeconds() + 0.01).snrDb(30));
        List<AnyPacket> packets = scene.receive();
        assertThat(packets).map(AnyPacket::crc).containsExactly(Packet.Crc.BAD, Packet.Crc.OK);
        assertThat(good(packets)).containsExactly(scene.sent().getLast());
    }

    @Test
    void aPayloadThatLooksLikeAFrameOnTheAirIsNoPacket() {
        byte[] inner = FskFrame.encode(new byte[] {1, 2, 3}, 5, true);
        byte[] whitened = FskFrame.encode(inner, 5, true);
        byte[] payload = new byte[inner.length];
        System.arraycopy(whitened, 9, payload, 0, payload.length);
        scene.add(FskTransmission.of(CHANNEL, payload).startSeconds(0.05).snrDb(20));
        assertThat(scene.receive())
                .map(AnyPacket::payloadHex)
                .containsExactly(HexFormat.of().formatHex(payload));
    }

    @Test
    void noiseIsNotEvenSearched() {
        scene.endSeconds = 20;
        assertThat(scene.receive()).isEmpty();
        assertThat(scene.counts.candidates()).isZero();
    }

    @Test
    void loraAndOtherPeoplesFskGiveNoPacket() {
        for (int sf = 5; sf <= 10; sf++) {
            scene.add(Transmission.of(sf, new byte[40])
                    .channel(CHANNEL.freqHz(), 125e3)
                    .startSeconds(scene.endSeconds)
                    .snrDb(20));
        }
        for (double[] mode : new double[][] {{50e3, 25e3}, {50e3, 12.5e3}, {100e3, 50e3}, {4800, 5000}, {1, 0}}) {
            scene.bursts.add(new Interferer.Fsk(scene.endSeconds, 1, 60, CHANNEL.freqHz() + 9e3, mode[0], mode[1]));
            scene.endSeconds += 1;
        }
        assertThat(scene.receive()).isEmpty();
        assertThat(scene.counts.candidates()).isBetween(1L, 100L);
    }
}

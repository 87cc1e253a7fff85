package org.chirpgate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.chirpgate.Scene.FREQ_HZ;
import static org.chirpgate.Scene.channel;
import static org.chirpgate.Scene.good;
import static org.chirpgate.Scene.payloads;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How samples arrive: in pieces, with gaps, damaged, or from several radios. */
class ReceiverStreamTest {
    private static Scene threeFrames() {
        Scene scene = new Scene(channel(7, 9));
        for (int sf = 7; sf <= 9; sf++) {
            scene.add(scene.next(sf, 20).snrDb(0).startSeconds(0.3 * (sf - 7)));
        }
        return scene;
    }

    @Test
    void packetsDoNotDependOnPiecesFlushesOrThreads() {
        Scene scene = new Scene(
                600e3, SampleFormat.CF32, Channel.of(FREQ_HZ - 100_000, 125e3), Channel.of(FREQ_HZ + 100_000, 125e3));
        Random random = new Random(5);
        for (int i = 0; i < 24; i++) {
            scene.add(scene.next(7 + i % 3, 15)
                    .channel(FREQ_HZ + (i % 2 == 0 ? 100_000 : -100_000), 125e3)
                    .snrDb(random.nextDouble(-12, 12))
                    .startSeconds(random.nextDouble(1.5)));
        }
        ByteBuffer samples = scene.samples();
        List<Packet> whole = scene.receive(samples.duplicate());
        assertThat(good(whole)).hasSizeGreaterThan(18);
        for (int largest : new int[] {3000, 700_000}) {
            assertThat(scene.receive(3, receiver -> {
                        for (int at = 0, size; at < samples.limit(); at += size) {
                            size = Math.min(random.nextInt(largest), samples.limit() - at);
                            receiver.push(0, samples.slice(at, size));
                            receiver.flush();
                        }
                    }))
                    .isEqualTo(whole);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void withoutFlushesPacketsLagByAtMostHalfASecondAndSurviveTheRingsWrapping(int threads) {
        Scene scene = new Scene(channel(7, 8));
        for (int i = 0; i < 30; i++) {
            scene.add(scene.next(7 + i % 2, 12).snrDb(3).startSeconds(0.17 * i));
        }
        ByteBuffer samples = scene.samples();
        double bytesPerSecond =
                scene.radio().sampleRateHz() * scene.radio().format().bytesPerSample();
        List<Packet> packets = new ArrayList<>();
        try (Receiver receiver = Receiver.builder()
                .radio(scene.radio())
                .backend("vector")
                .threads(threads)
                .build(packets::add)) {
            for (int at = 0; at < samples.limit(); at += 4000) {
                receiver.push(0, samples.slice(at, Math.min(4000, samples.limit() - at)));
                double due = at / bytesPerSecond - 0.5;
                assertThat((long) packets.size())
                        .isGreaterThanOrEqualTo(scene.frames().stream()
                                .filter(frame -> frame.endSeconds() < due)
                                .count());
            }
        }
        scene.assertExact(packets);
        assertThat(packets).isEqualTo(scene.receive(samples));
    }

    @ParameterizedTest
    @ValueSource(longs = {100, 20_000, 1L << 40})
    void timeStaysTrueOverAGap(long missing) {
        Scene scene = threeFrames();
        ByteBuffer samples = scene.samples();
        int cut = 8 * 50_000;
        List<Packet> packets = scene.receive(1, receiver -> {
            receiver.push(0, samples.slice(0, cut));
            receiver.skip(0, missing);
            receiver.push(0, samples.slice(cut, samples.limit() - cut));
            assertThat(receiver.statistics().skippedSamples()).isEqualTo(missing);
        });
        assertThat(good(packets)).isEqualTo(payloads(scene.frames()));
        assertThat(packets.getFirst().endSeconds())
                .isCloseTo(scene.frames().getFirst().endSeconds(), within(2e-6));
        assertThat(packets.getLast().endSeconds() - missing / 250e3)
                .isCloseTo(scene.frames().getLast().endSeconds(), within(2e-6));
    }

    @Test
    void aFrameSurvivesAShortGap() {
        Scene scene = threeFrames();
        ByteBuffer samples = scene.samples();
        int cut = samples.limit() - 8 * 10_000;
        scene.assertExact(scene.receive(1, receiver -> {
            receiver.push(0, samples.slice(0, cut + 3));
            receiver.skip(0, 360);
            receiver.push(0, samples.position(cut + 8 * 360));
        }));
    }

    @Test
    void aStreamCutShortGivesEveryCompleteFrameAndCountsTheOther() {
        Scene scene = threeFrames();
        ByteBuffer samples = scene.samples();
        List<Packet> packets = scene.receive(1, receiver -> {
            receiver.push(0, samples.limit(samples.limit() - 8 * 15_000 - 5));
            receiver.drain(0);
            assertThat(receiver.statistics().truncatedFrames()).isEqualTo(1);
        });
        assertThat(packets)
                .map(Packet::payloadHex)
                .isEqualTo(payloads(scene.frames().subList(0, 2)));
    }

    @ParameterizedTest
    @ValueSource(floats = {1e-30f, 1e-6f, 32768, 1e30f})
    void floatsOfAnyScaleDecodeAlike(float scale) {
        Scene scene = threeFrames();
        ByteBuffer samples = scene.samples();
        double rssiDbfs = scene.receive(samples.duplicate()).getFirst().rssiDbfs();
        for (int at = 0; at < samples.limit(); at += Float.BYTES) {
            samples.putFloat(at, scale * samples.getFloat(at));
        }
        List<Packet> packets = scene.receive(samples);
        scene.assertExact(packets);
        assertThat(packets.getFirst().rssiDbfs()).isCloseTo(rssiDbfs + 20 * Math.log10(scale), within(0.01));
    }

    @ParameterizedTest
    @ValueSource(floats = {Float.NaN, Float.POSITIVE_INFINITY, 0, 1e4f, -3e38f})
    void damagedSamplesCostOnlyTheFrameThatTheyTouch(float damage) {
        Scene scene = threeFrames();
        ByteBuffer samples = scene.samples();
        for (int at = 8 * 70_000; at < 8 * 110_000; at += Float.BYTES) {
            samples.putFloat(at, damage);
        }
        List<Transmission> untouched =
                List.of(scene.frames().getFirst(), scene.frames().getLast());
        assertThat(good(scene.receive(samples))).isEqualTo(payloads(untouched));
    }

    @Test
    void aStallInTheMiddleOfASampleChangesNothing() {
        Scene scene = threeFrames();
        ByteBuffer samples = scene.samples();
        scene.assertExact(scene.receive(1, receiver -> {
            receiver.push(0, samples.slice(0, 8 * 50_000 + 3));
            receiver.drain(0);
            receiver.push(0, samples.position(8 * 50_000 + 3));
        }));
    }

    @Test
    void aListenerThatThrowsLosesNothingElse() {
        Scene scene = threeFrames();
        List<Packet> packets = new ArrayList<>();
        try (Receiver receiver = Receiver.builder()
                .radio(scene.radio())
                .backend("vector")
                .build(packet -> {
                    packets.add(packet);
                    if (packets.size() == 1) {
                        throw new ArithmeticException("mine");
                    }
                })) {
            assertThatThrownBy(() -> receiver.push(0, scene.samples())).hasMessage("mine");
        }
        scene.assertExact(packets);
    }

    @Test
    void silenceInAFrameWithoutCrcIsNotReadAsZeros() {
        Scene scene = new Scene(channel(7, 7));
        scene.add(scene.next(7, 60).crc(false));
        ByteBuffer samples = scene.samples();
        int cut = samples.limit() - 8 * 20 * 256;
        for (int at = cut; at < samples.limit(); at += Float.BYTES) {
            samples.putFloat(at, 0);
        }
        assertThat(scene.receive(samples)).map(Packet::crc).containsExactly(Packet.Crc.BAD);
    }

    @Test
    void gapsInUnsignedSamplesDoNotLowerTheNoiseFloor() {
        Scene scene = new Scene(300e3, SampleFormat.CU8, channel(7, 7));
        scene.add(scene.next(7, 20).startSeconds(0.2));
        ByteBuffer samples = scene.samples();
        scene.assertExact(scene.receive(1, receiver -> {
            receiver.push(0, samples.slice(0, 20_000));
            receiver.skip(0, 14_000);
            receiver.push(0, samples.position(48_000));
        }));
    }

    @Test
    void radiosKeepTheirOwnTime() {
        Scene first = threeFrames();
        Scene second = new Scene(1.024e6, SampleFormat.CU8, channel(7, 8));
        second.add(second.next(8, 5).startSeconds(0.1));
        List<Packet> packets = new ArrayList<>();
        try (Receiver receiver = Receiver.builder()
                .radio(first.radio())
                .radio(second.radio())
                .backend("reference")
                .build(packets::add)) {
            receiver.push(1, second.samples());
            receiver.push(0, first.samples());
        }
        first.assertExact(packets.stream().filter(packet -> packet.radio() == 0).toList());
        second.assertExact(
                packets.stream().filter(packet -> packet.radio() == 1).toList());
    }

    @Test
    void wrongArgumentsAreNamed() {
        assertThatThrownBy(() -> Channel.of(0, 100e3)).hasMessageContaining("100000 Hz is not a LoRa bandwidth");
        assertThatThrownBy(() -> channel(7, 13)).hasMessageContaining("from 5 to 12");
        assertThatThrownBy(() -> new Scene(1e6, SampleFormat.CU8, Channel.of(FREQ_HZ + 450_000, 125e3)))
                .hasMessageContaining("outside the band");
        assertThatThrownBy(() -> new Scene(Double.NaN, SampleFormat.CU8, channel(7, 7)))
                .hasMessageContaining("sample rate");
        assertThatThrownBy(() -> Receiver.builder().build(packet -> {})).hasMessageContaining("0 radios");
        assertThatThrownBy(() -> threeFrames().receive(1, receiver -> receiver.skip(1, 5)))
                .hasMessageContaining("no radio 1");
    }
}

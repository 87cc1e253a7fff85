package org.chirpgate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.AntennaArray;
import org.chirpgate.internal.simulate.Interferer;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** LoRa frames are found, synchronized, decoded and subtracted with all antennas together. */
class CombiningTest {
    private static final double RATE_HZ = 250e3;
    private static final double PERIOD_SECONDS = 0.08;

    /** At SF7 one antenna loses 10 % of its frames at this SNR. */
    private static final double LIMIT_DB = -11.5;

    private final List<List<AntennaLevel>> levels = new ArrayList<>();

    /** Together they have 2 or 3 dB more than the limit. */
    @ParameterizedTest
    @CsvSource({"2, -1, 37", "4, -4, 37", "8, -6, 36"})
    void theirPowersAdd(int antennas, double marginDb, int least) {
        List<Packet> packets = receive(40, antennas, a -> air(a, 40, frame -> frame.snrDb(LIMIT_DB + marginDb)));

        assertThat(Scene.good(packets)).isSubsetOf(payloads(40)).hasSizeGreaterThanOrEqualTo(least);
    }

    /** The first antenna is silent, only noise, or under strong bursts for half of the time. */
    @ParameterizedTest
    @ValueSource(strings = {"silent", "deaf", "jammed"})
    void aUselessAntennaCostsNothing(String fault) {
        UnaryOperator<Transmission.Builder> weak = frame -> frame.snrDb(LIMIT_DB + 1.5);
        List<Interferer> bursts = IntStream.range(0, 200)
                .<Interferer>mapToObj(i -> new Interferer.Noise(0.017 * i, 0.008, 30))
                .toList();
        Air useless = switch (fault) {
            case "silent" -> new Air(RATE_HZ, Scene.FREQ_HZ, 0, List.of(), 0);
            case "deaf" -> new Air(RATE_HZ, Scene.FREQ_HZ, 0.2, List.of(), 0);
            default -> new Air(RATE_HZ, Scene.FREQ_HZ, 0.01, frames(40, weak), bursts, 0);
        };
        int alone = Scene.good(receive(40, 1, a -> air(1, 40, weak))).size();

        List<Packet> packets = receive(40, 2, a -> a == 0 ? useless : air(1, 40, weak));

        assertThat(alone).isGreaterThan(36);
        assertThat(Scene.good(packets)).isSubsetOf(payloads(40)).hasSizeGreaterThanOrEqualTo(alone);
    }

    /** The antennas change places twice within each frame, so a beam that stayed on the preamble would lose them all. */
    @Test
    void theBeamFollowsTheFrame() {
        List<Packet> packets = receive(
                10,
                2,
                a -> air(
                        a,
                        10,
                        frame -> frame.snrDb(-3)
                                .gain(t -> Math.abs(Math.cos(Math.PI * (t / 0.09 + a / 2.0))))
                                .phase(t -> a * 20 * t)));

        assertThat(Scene.good(packets)).isEqualTo(payloads(10));
    }

    @Test
    void eachAntennaHasItsOwnLevelAndThePacketTheirSum() {
        List<Packet> packets = receive(3, 3, a -> air(a, 3, frame -> frame.snrDb(new double[] {0, 10, 10}[a])));

        assertThat(levels.getLast()).map(AntennaLevel::antenna).containsExactly(0, 1, 2);
        assertThat(levels.getLast().getFirst().snrDb()).isCloseTo(0, within(0.6));
        assertThat(levels.getLast().getLast().snrDb()).isCloseTo(10, within(0.6));
        assertThat(packets.getLast().snrDb()).isCloseTo(13.2, within(0.6));
        assertThat(packets.getLast().rssiDbfs())
                .isCloseTo(levels.getLast().getLast().rssiDbfs(), within(0.3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 8})
    void aStrongFrameIsSubtractedFromEveryAntenna(double turnHz) {
        List<Packet> packets = receive(2, 2, a -> {
            Transmission strong =
                    frame(0).snrDb(25 - 4 * a).phase(t -> a * turnHz * t).build();
            Transmission weak = frame(1).startSeconds(0.1213).snrDb(-6).build();
            return new Air(RATE_HZ, Scene.FREQ_HZ, 0.01, List.of(strong, weak), a);
        });

        assertThat(Scene.good(packets)).containsExactlyInAnyOrderElementsOf(payloads(2));
    }

    private List<Packet> receive(int frames, int antennas, IntFunction<Air> air) {
        List<Packet> packets = new ArrayList<>();
        AntennaArray array =
                new AntennaArray(IntStream.range(0, antennas).mapToObj(air).toList());
        try (Receiver receiver = Receiver.builder()
                .radio(RATE_HZ, Scene.FREQ_HZ, SampleFormat.CF32, antennas, List.of(Scene.channel(7, 7)))
                .backend("vector")
                .threads(1)
                .buildWithAntennas((packet, heard) -> {
                    packets.add((Packet) packet);
                    levels.add(heard);
                })) {
            receiver.push(0, array.next((int) ((0.1 + frames * PERIOD_SECONDS) * RATE_HZ), SampleFormat.CF32));
        }
        return packets;
    }

    private static Air air(int seed, int count, UnaryOperator<Transmission.Builder> change) {
        return new Air(RATE_HZ, Scene.FREQ_HZ, 0.01, frames(count, change), seed);
    }

    private static List<Transmission> frames(int count, UnaryOperator<Transmission.Builder> change) {
        return IntStream.range(0, count)
                .mapToObj(i -> change.apply(frame(i)).build())
                .toList();
    }

    private static Transmission.Builder frame(int index) {
        Random random = new Random(index);
        byte[] payload = new byte[20];
        random.nextBytes(payload);
        return Transmission.of(7, payload)
                .channel(Scene.FREQ_HZ, 125e3)
                .startSeconds(0.1 + index * PERIOD_SECONDS + random.nextDouble(0.002))
                .ppm(random.nextDouble(-20, 20));
    }

    private static List<String> payloads(int count) {
        return frames(count, frame -> frame).stream()
                .map(frame -> HexFormat.of().formatHex(frame.payload()))
                .toList();
    }
}

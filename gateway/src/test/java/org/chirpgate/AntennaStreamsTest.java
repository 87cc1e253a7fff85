package org.chirpgate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.chirpgate.internal.channel.FskCounts;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.AntennaArray;
import org.chirpgate.internal.simulate.FskTransmission;
import org.chirpgate.internal.simulate.SimulatedFrame;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each antenna's samples reach its own history, in step with the others', and a frame comes out once. */
class AntennaStreamsTest {
    private static final double RATE_HZ = 500e3;
    private static final long CENTER_HZ = 868_675_000;
    private static final Channel LORA = Channel.of(868_550_000, 125e3).withSpreadingFactors(7, 7);
    private static final double NOISE_RMS = 0.03;
    private static final int SAMPLES = 150_000;

    private record Heard(AnyPacket packet, List<AntennaLevel> antennas) {}

    private FskStatistics counts = FskCounts.NONE;

    @ParameterizedTest
    @EnumSource
    void eachAntennaHearsItsOwnFrames(SampleFormat format) {
        ByteBuffer samples = array(
                        air(0, fsk(1, 0.06, 12), fsk(4, 0.2, 10)),
                        air(1, fsk(2, 0.1, 15), fsk(4, 0.2, 18)),
                        air(2, fsk(3, 0.15, 12)))
                .next(SAMPLES, format);
        List<Heard> heard = receive(format, 3, 1, receiver -> receiver.push(0, samples));

        assertThat(heard).map(one -> one.packet().payloadHex()).containsExactly(hex(1), hex(2), hex(3), hex(4));
        assertThat(heard)
                .map(one -> one.antennas().stream().map(AntennaLevel::antenna).toList())
                .containsExactly(List.of(0), List.of(1), List.of(2), List.of(0, 1));
        Heard both = heard.getLast();
        assertThat(both.antennas().getFirst().snrDb()).isCloseTo(10, within(1.0));
        assertThat(both.antennas().getLast().snrDb()).isCloseTo(18, within(1.0));
        assertThat(both.packet().rssiDbfs()).isEqualTo(both.antennas().getLast().rssiDbfs());
        assertThat(counts.duplicates()).isEqualTo(1);
    }

    @Test
    void aStrongerReadingThatIsDamagedLosesToAGoodOne() {
        Air jammed = air(0, fsk(1, 0.06, 20), fsk(2, 0.0625, 26));
        ByteBuffer samples = array(jammed, air(1, fsk(1, 0.06, 12))).next(SAMPLES, SampleFormat.CS16);
        List<Heard> heard = receive(SampleFormat.CS16, 2, 1, receiver -> receiver.push(0, samples));

        assertThat(heard).map(one -> one.packet().payloadHex()).containsExactly(hex(1), hex(2));
        assertThat(heard).map(one -> one.packet().crc()).containsOnly(Packet.Crc.OK);
        assertThat(heard.getFirst().antennas()).hasSize(2);
    }

    /** The second antenna's floats change their scale on the way, which ends a batch for both. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void packetsDoNotDependOnCutsOrThreads(int threads) {
        SimulatedFrame[] frames = {fsk(1, 0.06, 15), lora(2, 0.07), fsk(3, 0.22, 15)};
        ByteBuffer samples = array(air(0, frames), air(1, frames)).next(SAMPLES, SampleFormat.CF32);
        for (int at = 16 * SAMPLES / 2 + 8; at < samples.limit(); at += 16) {
            samples.putFloat(at, samples.getFloat(at) * 1e-9f).putFloat(at + 4, samples.getFloat(at + 4) * 1e-9f);
        }
        List<Heard> whole = receive(SampleFormat.CF32, 2, 1, receiver -> receiver.push(0, samples.duplicate()));
        Random random = new Random(threads);
        List<Heard> cut = receive(SampleFormat.CF32, 2, threads, receiver -> {
            for (int at = 0, count; at < samples.limit(); at += count) {
                count = Math.min(samples.limit() - at, 1 + random.nextInt(40_000));
                receiver.push(0, samples.slice(at, count));
                if (random.nextBoolean()) {
                    receiver.flush();
                }
            }
        });

        assertThat(whole).map(one -> one.packet().payloadHex()).containsExactly(hex(1), hex(2), hex(3));
        List<AntennaLevel> last = whole.getLast().antennas();
        assertThat(last.getFirst().rssiDbfs() - last.getLast().rssiDbfs()).isCloseTo(180, within(1.0));
        assertThat(cut).isEqualTo(whole);
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, 100_000})
    void aGapCountsTheSamplesOfOneAntenna(int gap) {
        ByteBuffer samples = array(air(0), air(1, fsk(1, 0.2, 15))).next(SAMPLES, SampleFormat.CS16);
        List<Heard> heard = receive(SampleFormat.CS16, 2, 1, receiver -> {
            // Part of a sample is lost with the gap.
            receiver.push(0, samples.slice(0, 8 * 30_000 + 5));
            receiver.skip(0, gap);
            receiver.push(0, samples.position(8 * 30_000));
            assertThat(receiver.statistics().samples()).isEqualTo(SAMPLES);
        });

        assertThat(heard).hasSize(1);
        assertThat(heard.getFirst().antennas().getFirst().antenna()).isEqualTo(1);
        assertThat(heard.getFirst().packet().startSeconds()).isCloseTo(0.2 + gap / RATE_HZ, within(1e-5));
    }

    @Test
    void radiosWithOneAndWithSeveralAntennasShareAReceiver() {
        List<Heard> heard = new ArrayList<>();
        List<AnyChannel> channels = List.of(LORA, FskScene.CHANNEL);
        try (Receiver receiver = Receiver.builder()
                .radio(RATE_HZ, CENTER_HZ, SampleFormat.CS16, 2, channels)
                .radio(RATE_HZ, CENTER_HZ, SampleFormat.CS16, channels)
                .backend("vector")
                .buildWithAntennas((packet, antennas) -> heard.add(new Heard(packet, antennas)))) {
            receiver.push(0, array(air(0), air(1, fsk(1, 0.1, 15))).next(SAMPLES, SampleFormat.CS16));
            receiver.drain(0);
            receiver.push(1, air(2, lora(2, 0.05), fsk(3, 0.2, 15)).next(SAMPLES, SampleFormat.CS16));
        }

        assertThat(heard)
                .map(one -> one.packet().radio() + " " + one.antennas().size() + " "
                        + one.packet().payloadHex())
                .containsExactly("0 1 " + hex(1), "1 0 " + hex(2), "1 0 " + hex(3));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 9})
    void theLimitOnAntennasIsNamed(int antennas) {
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> Receiver.builder().radio(RATE_HZ, CENTER_HZ, SampleFormat.CU8, antennas, List.of(LORA)))
                .withMessage(antennas + " antennas on one radio: give 1 to 8");
    }

    private List<Heard> receive(SampleFormat format, int antennas, int threads, Consumer<Receiver> feed) {
        List<Heard> heard = new ArrayList<>();
        try (Receiver receiver = Receiver.builder()
                .radio(RATE_HZ, CENTER_HZ, format, antennas, List.of(LORA, FskScene.CHANNEL))
                .backend("vector")
                .threads(threads)
                .buildWithAntennas((packet, levels) -> heard.add(new Heard(packet, levels)))) {
            feed.accept(receiver);
            receiver.drain(0);
            counts = receiver.fskStatistics();
        }
        return heard;
    }

    private static AntennaArray array(Air... antennas) {
        return new AntennaArray(List.of(antennas));
    }

    private static Air air(int seed, SimulatedFrame... frames) {
        return new Air(RATE_HZ, CENTER_HZ, NOISE_RMS, List.of(frames), seed);
    }

    private static SimulatedFrame fsk(int id, double startSeconds, double snrDb) {
        return FskTransmission.of(FskScene.CHANNEL, payload(id))
                .startSeconds(startSeconds)
                .snrDb(snrDb)
                .build();
    }

    private static SimulatedFrame lora(int id, double startSeconds) {
        return Transmission.of(7, payload(id))
                .channel(LORA.freqHz(), 125e3)
                .startSeconds(startSeconds)
                .snrDb(0)
                .build();
    }

    private static byte[] payload(int id) {
        byte[] payload = new byte[20];
        new Random(id).nextBytes(payload);
        return payload;
    }

    private static String hex(int id) {
        return HexFormat.of().formatHex(payload(id));
    }
}

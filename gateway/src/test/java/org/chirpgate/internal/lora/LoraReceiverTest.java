package org.chirpgate.internal.lora;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.chirpgate.Scene.channel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.chirpgate.AntennaLevel;
import org.chirpgate.Packet;
import org.chirpgate.Scene;
import org.chirpgate.internal.channel.ChannelContext;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.ChannelPlacement;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.PendingPacket;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.simulate.Interferer;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One channel of SF7 and SF8 from its peaks to its packets: what several antennas change, and what is measured. */
class LoraReceiverTest {
    private static final double START_SECONDS = 0.1;
    private static final double SYMBOL_SECONDS = 128 / 125e3;

    /** The simulated noise is -40 dBFS in twice the bandwidth. */
    private static final double NOISE_DBFS = -43;

    private final List<Replay> antennas = new ArrayList<>();
    private final List<PendingPacket> packets = new ArrayList<>();
    private final Counters counters = new Counters();
    private boolean searched = true;
    private double endSeconds = Double.POSITIVE_INFINITY;

    @Test
    void eachSfHasItsOwnPeaksAndOneAntennaNoLevels() {
        Scene scene = scene(frame -> frame.snrDb(0));
        scene.add(scene.next(8, 10).snrDb(-5).crc(false));
        add(scene, t -> 1);
        receive();
        scene.assertExact(heard());
        assertThat(packets).allMatch(packet -> packet.antennas().isEmpty());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFrameInFlightIsCutOffWhenTheStreamEndsOrBreaks(boolean drain) {
        add(scene(frame -> frame.snrDb(0)), t -> 1);
        endSeconds = START_SECONDS + 30 * SYMBOL_SECONDS;
        LoraReceiver receiver = receive();
        if (drain) {
            receiver.drain();
        } else {
            receiver.abandon();
        }
        assertThat(counters.snapshot().truncatedFrames()).isOne();
    }

    @Test
    void aPacketHasTheSumOfTheLiveAntennasSnrsAndTheirHighestRssi() {
        add(scene(frame -> frame.snrDb(0)), t -> 1);
        add(scene(frame -> frame.snrDb(10)), t -> 1);
        add(scene(frame -> frame.snrDb(10)), t -> 0);
        add(scene(frame -> frame.snrDb(3)), t -> 1);
        receive();
        assertThat(packets.getFirst().antennas()).map(AntennaLevel::antenna).containsExactly(0, 1, 3);
        assertThat(heard().getFirst().snrDb()).isCloseTo(10 * Math.log10(13), within(0.7));
        assertThat(heard().getFirst().rssiDbfs()).isCloseTo(NOISE_DBFS + 10, within(0.7));
    }

    /** The floor is then unknown or the frame's own power, and the frame's side lobes are above the noise. */
    @Test
    void theNoiseUnderAFrameThatFillsTheWholeStreamIsWhatItsSubtractionLeaves() {
        add(scene(frame -> frame.snrDb(22).startSeconds(0)), t -> 1);
        receive();
        assertThat(heard().getFirst().snrDb()).isCloseTo(22, within(1.5));
    }

    @Test
    void theFloorOfARadioThatWasMutedIsNotBelieved() {
        add(scene(frame -> frame.snrDb(0).startSeconds(0.4)), t -> t < 0.35 ? 1e-4 : 1);
        receive();
        assertThat(heard().getFirst().snrDb()).isLessThan(32);
    }

    /** Nothing but a rescan can find this frame. An antenna is jammed, clear or silent. */
    @ParameterizedTest
    @CsvSource({"JJ, 1", "JC, 0", "CJ, 0", "SJ, 1", "JS, 1"})
    void aBurstIsSearchedAgainOnlyIfEveryLiveAntennaHearsIt(String kinds, int frames) {
        for (char kind : kinds.toCharArray()) {
            Scene scene = scene(frame -> frame.snrDb(0));
            if (kind == 'J') {
                scene.add(new Interferer.Fsk(START_SECONDS - 0.002, 0.015, 25, Scene.FREQ_HZ + 20e3, 4800, 5000));
            }
            add(scene, t -> kind == 'S' && t > 0.05 ? 0 : 1);
        }
        searched = false;
        receive();
        assertThat(Scene.good(heard())).hasSize(frames);
    }

    @Test
    void aPeakOfEachBatchGivesOneCandidateAtItsOwnSfUnlessTheStreamEndsFirst() {
        add(scene(frame -> frame.snrDb(-100)), t -> 1);
        LoraReceiver receiver = receiver();
        Replay antenna = antennas.getFirst();
        for (int batch = 0; batch < 3; batch++) {
            Peaks peaks = new Peaks();
            peaks.add(antenna.history().now() >> 7, 40 * batch, 30);
            receiver.begin(List.of(List.of(peaks, new Peaks())));
            for (int block = 0; block < 12; block++) {
                antenna.next();
                receiver.advance();
                if (batch == 2) {
                    receiver.drain();
                }
            }
        }
        antenna.close();
        assertThat(counters.snapshot().candidates()).isEqualTo(2);
    }

    private Scene scene(UnaryOperator<Transmission.Builder> change) {
        Scene scene = new Scene(channel(7, 8)).seed(antennas.size());
        scene.add(change.apply(scene.next(7, 16).startSeconds(START_SECONDS)));
        return scene;
    }

    private void add(Scene scene, DoubleUnaryOperator scale) {
        antennas.add(new Replay(scene.radio(), OneChannel.scaled(scene, scale)));
    }

    private LoraReceiver receiver() {
        List<ChannelHistory> histories = antennas.stream().map(Replay::history).toList();
        return new LoraReceiver(
                new ChannelContext(
                        new ChannelPlacement(0, 0, channel(7, 8), 0),
                        histories,
                        chips -> chips / 125e3,
                        counters,
                        packets::add),
                Techniques.ALL);
    }

    private LoraReceiver receive() {
        LoraReceiver receiver = receiver();
        while (antennas.getFirst().history().now() < endSeconds * 125e3
                && antennas.stream().allMatch(Replay::next)) {
            if (searched) {
                receiver.begin(antennas.stream().map(Replay::peaks).toList());
            }
            receiver.advance();
        }
        antennas.forEach(Replay::close);
        return receiver;
    }

    private List<Packet> heard() {
        return packets.stream().map(pending -> (Packet) pending.packet()).toList();
    }
}

package org.chirpgate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.chirpgate.FskScene.CHANNEL;
import static org.chirpgate.FskScene.good;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.chirpgate.internal.simulate.SimulatedFrame;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;

/** FSK channels in the public API: beside LoRa, and in streams that are cut, damaged or end. */
class FskStreamTest {
    private static final Channel LORA = Channel.of(868_500_000, 125e3).withSpreadingFactors(7, 7);

    private final FskScene scene = new FskScene();

    private static FskScene mixed() {
        FskScene mixed = new FskScene(500e3, 868.65e6, LORA, CHANNEL);
        for (int i = 0; i < 12; i++) {
            mixed.add(mixed.next(20 * i).snrDb(5 + i));
        }
        mixed.add(mixed.next(20).crc(false));
        mixed.add(Transmission.of(7, new byte[12]).channel(LORA.freqHz(), 125e3).startSeconds(0.06));
        return mixed;
    }

    @Property(tries = 5, seed = "1")
    void packetsDoNotDependOnPushesOrThreads(
            @ForAll @IntRange(min = 999, max = 200_000) int bytes, @ForAll @IntRange(min = 1, max = 3) int threads) {
        FskScene mixed = mixed();
        ByteBuffer samples = mixed.samples();
        List<AnyPacket> cut = mixed.receive(threads, receiver -> {
            for (int at = 0; at < samples.limit(); at += bytes) {
                receiver.push(0, samples.slice(at, Math.min(bytes, samples.limit() - at)));
                receiver.flush();
            }
        });
        FskStatistics counts = mixed.counts;
        assertThat(cut).hasSizeGreaterThan(10).isEqualTo(mixed.receive());
        assertThat(counts).isEqualTo(mixed.counts);
    }

    @Test
    void loraPacketsAndCountsAreThoseOfAReceiverWithoutFsk() {
        ByteBuffer samples = mixed().samples();
        List<Packet> before = new ArrayList<>();
        List<Packet> after = new ArrayList<>();
        List<FskPacket> fsk = new ArrayList<>();
        Receiver plain = Receiver.builder()
                .radio(new Radio(500e3, 868.65e6, SampleFormat.CF32, List.of(LORA)))
                .backend("vector")
                .build(before::add);
        Receiver both = Receiver.builder()
                .radio(500e3, 868.65e6, SampleFormat.CF32, List.of(LORA, CHANNEL))
                .backend("vector")
                .build(after::add, fsk::add);
        try (plain;
                both) {
            plain.push(0, samples.duplicate());
            both.push(0, samples.duplicate());
        }
        assertThat(after).hasSize(1).isEqualTo(before);
        assertThat(both.statistics()).isEqualTo(plain.statistics());
        assertThat(fsk).map(FskPacket::channelIndex).containsOnly(1);
        assertThat(both.fskStatistics().goodPackets())
                .isEqualTo(good(List.copyOf(fsk)).size());
        assertThat(both.fskStatistics().badPackets())
                .isPositive()
                .isEqualTo(fsk.size() - good(List.copyOf(fsk)).size());
    }

    @Test
    void refusesAnFskChannelOutsideTheBandOrWithoutAListener() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Receiver.builder().radio(250e3, 868.5e6, SampleFormat.CU8, List.of(CHANNEL)))
                .withMessageContaining("868800000:125000 lies outside the band");
        Receiver.Builder builder = Receiver.builder().radio(250e3, 868.8e6, SampleFormat.CU8, List.of(CHANNEL));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.build(packet -> {}))
                .withMessageContaining("listener for FSK");
    }

    @Test
    void channelsThatOverlapGiveOnePacket() {
        FskScene twice = new FskScene(500e3, 868.8e6, FskChannel.of(868_810_000), CHANNEL);
        twice.add(twice.next(20).ppm(0));
        assertThat(twice.receive()).map(AnyPacket::channel).containsExactly(CHANNEL);
        assertThat(twice.counts.duplicates()).isEqualTo(1);
    }

    @Test
    void aGapCutsOffOneFrameAndLeavesLaterTimesTrue() {
        SimulatedFrame cut = scene.add(scene.next(255));
        scene.add(scene.next(10).startSeconds(cut.startSeconds() + 0.004).snrDb(30));
        SimulatedFrame later = scene.add(scene.next(10).startSeconds(0.3));
        ByteBuffer samples = scene.samples();
        int from = (int) ((cut.startSeconds() + 0.01) * FskScene.RATE_HZ);
        List<AnyPacket> packets = scene.receive(1, receiver -> {
            receiver.push(0, samples.slice(0, 8 * from));
            receiver.skip(0, 50_000);
            receiver.push(0, samples.position(8 * (from + 50_000)));
        });
        assertThat(packets).map(AnyPacket::payloadHex).isEqualTo(scene.sent().subList(1, 3));
        assertThat(packets.getLast().endSeconds()).isCloseTo(later.endSeconds(), within(1e-6));
        assertThat(scene.counts.truncatedFrames()).isEqualTo(1);
    }

    @Test
    void samplesThatAreNoNumbersSpoilOneFrameAtMost() {
        for (float value : new float[] {Float.NaN, Float.POSITIVE_INFINITY, Float.MAX_VALUE}) {
            FskScene damaged = new FskScene();
            SimulatedFrame hit = damaged.add(damaged.next(255));
            damaged.add(damaged.next(10));
            ByteBuffer samples = damaged.samples();
            samples.putFloat(8 * (int) ((hit.startSeconds() + 0.02) * FskScene.RATE_HZ), value);
            List<AnyPacket> packets = damaged.receive(samples);
            assertThat(good(packets)).contains(damaged.sent().getLast());
            assertThat(packets)
                    .allSatisfy(packet -> assertThat(packet.snrDb() + packet.rssiDbfs() + packet.cfoHz())
                            .isFinite());
        }
    }
}

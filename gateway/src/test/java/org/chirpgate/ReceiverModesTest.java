package org.chirpgate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.chirpgate.Scene.FREQ_HZ;
import static org.chirpgate.Scene.channel;
import static org.chirpgate.Scene.floorDb;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every kind of frame is received and described truly. */
class ReceiverModesTest {
    @ParameterizedTest
    @ValueSource(ints = {5, 6, 7, 8, 9, 10, 11, 12})
    void everyCodingRateLdroAndGrid(int sf) {
        Scene scene = new Scene(channel(5, 12));
        int[] lengths = {0, 1, 17, sf < 9 ? 255 : 2};
        for (int i = 0; i < 4; i++) {
            scene.add(scene.next(sf, lengths[i]).codingRate(5 + i).snrDb(floorDb(sf) + 8));
        }
        scene.add(scene.next(sf, 12).ldro(sf < 11).snrDb(20));
        scene.add(scene.next(sf, 12).crc(false).lateGrid(true).syncWord(0x12));
        scene.assertExact(scene.receive());
    }

    @ParameterizedTest
    @ValueSource(doubles = {7800, 10400, 15600, 20800, 31250, 41700, 62500, 125e3, 250e3, 500e3})
    void everyBandwidth(double bandwidthHz) {
        Scene scene = new Scene(Channel.of(FREQ_HZ, bandwidthHz));
        scene.add(scene.next(7, 9).snrDb(0));
        scene.add(scene.next(10, 9).snrDb(-8));
        scene.assertExact(scene.receive());
    }

    @ParameterizedTest
    @CsvSource({"CU8, 2400000", "CS8, 2048000", "CS16, 1024000", "CF32, 1234567.89", "CS16, 2000000"})
    void anyRateAndCentresWithBandwidthsMixed(SampleFormat format, double rateHz) {
        Channel[] channels = {
            Channel.of(FREQ_HZ - 337_513, 125e3),
            Channel.of(FREQ_HZ + 351_001, 250e3),
            Channel.of(FREQ_HZ + 50_000, 41700)
        };
        Scene scene = new Scene(rateHz, format, channels);
        for (Channel channel : channels) {
            scene.add(scene.next(7, 8)
                    .channel(channel.freqHz(), channel.bandwidthHz())
                    .ppm(5)
                    .startSeconds(0.03));
        }
        scene.assertExact(scene.receive());
    }

    @Test
    void oneSampleAChip() {
        Scene scene = new Scene(125e3, SampleFormat.CF32, channel(7, 12));
        scene.add(scene.next(8, 20).ppm(2));
        assertThat(Scene.good(scene.receive())).isEqualTo(Scene.payloads(scene.frames()));
    }

    @ParameterizedTest
    @CsvSource({"6, true, true", "6, false, false", "5, false, true", "9, false, true"})
    void implicitHeaders(int sf, boolean sx127x, boolean crc) {
        Scene scene = new Scene(channel(sf, sf).withImplicitHeader(new Channel.ImplicitHeader(11, 7, crc, sx127x)));
        scene.add(scene.next(sf, 11).codingRate(7).crc(crc).implicit(sx127x));
        scene.assertExact(scene.receive());
    }

    @Test
    void eachPolarityIsHeardOnItsOwnChannel() {
        Scene scene = new Scene(
                500e3,
                SampleFormat.CS16,
                Channel.of(FREQ_HZ + 100_100, 125e3),
                Channel.of(FREQ_HZ + 100_100, 125e3).withInverted(true));
        scene.add(scene.next(8, 10));
        scene.add(scene.next(9, 10).inverted(true).crc(false));
        List<Packet> packets = scene.receive();
        scene.assertExact(packets);
        assertThat(packets).map(Packet::channelIndex).containsExactly(0, 1);
    }

    @ParameterizedTest
    @CsvSource({"6, 0x00", "8, 0x00", "7, 0x01", "16, 0x2B", "200, 0xFF", "600, 0x10"})
    void anyPreambleAndSyncWord(int preamble, int syncWord) {
        Scene scene = new Scene(channel(7, 8));
        scene.add(scene.next(7, 10).preambleSymbols(preamble).syncWord(syncWord).startSeconds(0));
        scene.add(scene.next(7, 10).preambleSymbols(preamble).syncWord(syncWord).snrDb(-5));
        scene.assertExact(scene.receive());
    }

    @Test
    void carriersFarOffAndDriftingWithAnUnrelatedClock() {
        Scene scene = new Scene(channel(7, 12));
        for (int sf : new int[] {7, 10, 12}) {
            scene.add(scene.next(sf, 20).ppm(20).cfoHz(-47e3).snrDb(floorDb(sf) + 8));
            scene.add(scene.next(sf, 20).driftHzPerSecond(sf < 10 ? 300 : -60).snrDb(floorDb(sf) + 8));
        }
        scene.assertExact(scene.receive());
    }

    /** The carrier suggests a clock that is up to 54 ppm from the truth, or a fifth of a chip in every symbol. */
    @Test
    void sf12CarriersFarOffWithManyClocks() {
        Scene scene = new Scene(channel(12, 12));
        for (int ppm = -20; ppm < 20; ppm++) {
            scene.add(scene.next(12, 0)
                    .ppm(ppm)
                    .cfoHz((ppm % 2 == 0 ? 30e3 : -30e3) - ppm * 868.1)
                    .snrDb(-12));
        }
        scene.assertExact(scene.receive());
    }

    @Test
    void aFrameLongerThanTheRingWhoseClockSlipsByManyChips() {
        Scene scene = new Scene(channel(12, 12));
        scene.add(scene.next(12, 255).ppm(-20).snrDb(-15));
        scene.assertExact(scene.receive());
    }

    /** Its side lobes get as many votes in the search as its peak does. */
    @Test
    void strongSf12PreamblesAtManyOffsets() {
        Scene scene = new Scene(channel(12, 12));
        for (int i = 0; i < 12; i++) {
            scene.add(scene.next(12, 2).ppm(i % 2 == 0 ? 19.7 : -19.7).snrDb(-12 + i));
        }
        scene.assertExact(scene.receive());
    }

    @Test
    void rssiIsTheSignalsPowerAgainstFullScale() {
        Scene scene = new Scene(500e3, SampleFormat.CS16, channel(7, 7));
        scene.add(scene.next(7, 20).snrDb(6));
        double noiseDbfs = 20 * Math.log10(0.01) + 10 * Math.log10(125e3 / 500e3);
        assertThat(scene.receive().getFirst().rssiDbfs()).isCloseTo(noiseDbfs + 6, within(0.3));
    }
}

package org.chirpgate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chirpgate.Scene.FREQ_HZ;
import static org.chirpgate.Scene.channel;
import static org.chirpgate.Scene.good;
import static org.chirpgate.Scene.payloads;

import java.nio.ByteBuffer;
import java.util.List;
import org.chirpgate.internal.simulate.Air;
import org.chirpgate.internal.simulate.Transmission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Weak frames, collisions and interference: what is heard, and that nothing is made up. */
class ReceiverHearingTest {
    /** Each SNR is 2 dB under that at which a perfectly synchronized hard-decision receiver loses a tenth. */
    @ParameterizedTest
    @CsvSource({"7, -10.4, false", "8, -13.3, false", "8, -13.3, true", "11, -21.7, false"})
    void weakFrames(int sf, double snrDb, boolean lateGrid) {
        Scene scene = new Scene(channel(sf, sf));
        int count = sf < 10 ? 100 : 30;
        for (int i = 0; i < count; i++) {
            scene.add(scene.next(sf, 20).snrDb(snrDb).lateGrid(lateGrid));
        }
        List<Packet> packets = scene.receive();
        assertThat(packets).allMatch(packet -> packet.syncWord() == 0x34);
        assertThat(good(packets)).isSubsetOf(payloads(scene.frames())).hasSizeGreaterThanOrEqualTo(count * 9 / 10);
    }

    @Test
    void framesTooWeakToDecodeGiveUnderOneFalsePacketIn500() {
        Scene scene = new Scene(channel(7, 7));
        for (int i = 0; i < 1500; i++) {
            scene.add(scene.next(7, 4 + i % 9).snrDb(-12.7));
        }
        List<Packet> packets = scene.receive();
        List<String> sent = payloads(scene.frames());
        assertThat(good(packets))
                .doesNotHaveDuplicates()
                .filteredOn(hex -> !sent.contains(hex))
                .hasSizeLessThan(3);
        assertThat(packets).filteredOn(packet -> packet.crc() == Packet.Crc.BAD).hasSizeGreaterThan(30);
    }

    /** Its header promises half a second more, as a false header may. */
    @ParameterizedTest
    @CsvSource({"7, 45", "7, 0", "7, -8", "8, -5"})
    void aFrameThatBreaksOffHidesNoLaterOnes(int sf, double snrDb) {
        Scene broken = new Scene(channel(sf, sf));
        broken.add(broken.next(sf, 255).snrDb(snrDb).codingRate(8));
        int cut = (int) (30 * (1 << sf) / 125e3 * broken.radio().sampleRateHz())
                * broken.radio().format().bytesPerSample();
        Scene later = new Scene(channel(sf, sf));
        for (int i = 0; i < 14; i++) {
            later.add(later.next(sf, 10).snrDb(snrDb));
        }
        assertThat(good(later.receive(1, receiver -> {
                    receiver.push(0, broken.samples().limit(cut));
                    receiver.push(0, later.samples());
                })))
                .isEqualTo(payloads(later.frames()));
    }

    /** Filling two gaps in the last block from noise bins is how wrong payloads get past the weak CRC. */
    @Test
    void twoSymbolsOfOneBlockSunkIntoTheNoise() {
        Scene scene = new Scene(channel(9, 9));
        for (int i = 0; i < 20; i++) {
            scene.add(scene.next(9, 20).snrDb(-8));
        }
        ByteBuffer samples = scene.samples();
        for (Transmission frame : scene.frames()) {
            for (int fromEnd : new int[] {2, 5}) {
                int first = (int) (frame.endSeconds() * 250e3) - fromEnd * 1024;
                for (int at = 8 * first; at < 8 * (first + 600); at += Float.BYTES) {
                    samples.putFloat(at, 0);
                }
            }
        }
        assertThat(good(scene.receive(samples))).isEqualTo(payloads(scene.frames()));
    }

    @Test
    void noiseGivesNothing() {
        Scene scene = new Scene(channel(5, 12));
        assertThat(scene.receive(new Air(250e3, 0, 0.1, List.of(), 3).next(2_000_000, SampleFormat.CF32)))
                .isEmpty();
    }

    /** At SF12 a clock's error moves the peak along the preamble, and a wrong guess at it loses the downchirps. */
    @Test
    void weakSf12FramesFromBadCrystals() {
        Scene scene = new Scene(channel(12, 12));
        for (int i = 0; i < 40; i++) {
            scene.add(scene.next(12, 0).snrDb(-22.6).ppm(i % 2 == 0 ? 19 : -19));
        }
        assertThat(good(scene.receive())).hasSize(40);
    }

    @Test
    void framesThatCollideOnOneSf() {
        Scene scene = new Scene(channel(8, 8));
        for (int group = 0; group < 10; group++) {
            double start = scene.add(scene.next(8, 20).snrDb(4)).startSeconds();
            scene.add(scene.next(8, 20).snrDb(group).startSeconds(start + 0.0041 * (group + 1)));
            scene.add(scene.next(8, 20).snrDb(9 - group).startSeconds(start + 0.05 - 0.0033 * group));
        }
        assertThat(good(scene.receive())).containsExactlyInAnyOrderElementsOf(payloads(scene.frames()));
    }

    @ParameterizedTest
    @CsvSource({"9", "7"})
    void aFrameHiddenUnderAFarStrongerOne(int sf) {
        Scene scene = new Scene(channel(7, 9));
        double start = scene.add(scene.next(9, 40).snrDb(22)).startSeconds();
        scene.add(scene.next(sf, 10).snrDb(-3).startSeconds(start + 0.0713));
        assertThat(good(scene.receive())).containsExactlyInAnyOrderElementsOf(payloads(scene.frames()));
    }

    @Test
    void snrIsAgainstTheNoiseAndNotAgainstOtherFrames() {
        Scene scene = new Scene(channel(7, 10));
        scene.add(scene.next(10, 20).snrDb(0).startSeconds(0.3));
        scene.add(scene.next(7, 20).snrDb(2).startSeconds(0.45));
        scene.assertExact(scene.receive());
    }

    @Test
    void aFrameThatLeaksIntoOtherChannelsIsReportedOnce() {
        Scene scene = new Scene(
                1e6,
                SampleFormat.CF32,
                channel(7, 8),
                Channel.of(FREQ_HZ + 20_000, 125e3),
                Channel.of(FREQ_HZ + 200_000, 125e3));
        for (int i = 0; i < 4; i++) {
            double start = scene.add(
                            scene.next(7, 20).ppm(i - 3).snrDb(50).crc(i > 0).startSeconds(0.1 + 0.2 * i))
                    .startSeconds();
            scene.add(
                    scene.next(8, 20).channel(FREQ_HZ + 200_000, 125e3).snrDb(0).startSeconds(start - 0.01));
        }
        scene.assertExact(scene.receive());
    }

    @Test
    void equalPayloadsOnTwoChannelsAreTwoPackets() {
        Scene scene = new Scene(1e6, SampleFormat.CS16, channel(7, 7), Channel.of(FREQ_HZ + 200_000, 125e3));
        Transmission.Builder frame = scene.next(7, 20);
        scene.add(frame);
        scene.add(frame.channel(FREQ_HZ + 200_000, 125e3));
        scene.assertExact(scene.receive());
    }

    @Test
    void simultaneousFramesWithoutCrcAreNotTakenForLeaks() {
        Scene scene = new Scene(1e6, SampleFormat.CS16, channel(7, 7), Channel.of(FREQ_HZ + 200_000, 125e3));
        scene.add(scene.next(7, 20).crc(false).snrDb(18).startSeconds(0.05));
        scene.add(scene.next(7, 20).crc(false).snrDb(0).startSeconds(0.05).channel(FREQ_HZ + 200_000, 125e3));
        scene.assertExact(scene.receive());
    }

    @Test
    void anEndlessPreambleDoesNotDeafenItsChannel() {
        Scene scene = new Scene(channel(7, 7));
        for (int i = 0; i < 300; i++) {
            scene.add(scene.next(7, 2).snrDb(4));
        }
        List<String> sent = payloads(scene.frames());
        scene.add(scene.next(7, 2).snrDb(0).ppm(0).preambleSymbols(12_000).startSeconds(0));
        List<Packet> packets = scene.receive(1, receiver -> {
            receiver.push(0, scene.samples());
            assertThat(receiver.statistics().overflows()).isZero();
        });
        assertThat(good(packets)).filteredOn(sent::contains).hasSizeGreaterThan(270);
    }

    @Test
    void steadyCarriersInTheChannelAreNotchedOut() {
        Scene scene = new Scene(channel(7, 9));
        scene.add(scene.next(7, 20).snrDb(-4).startSeconds(0.05));
        for (int i = 0; i < 6; i++) {
            scene.add(scene.next(9, 20).snrDb(i == 2 ? 18 : -9));
        }
        ByteBuffer samples = scene.samples();
        for (int n = 0; n < samples.limit() / 8; n++) {
            double angle = 2 * Math.PI * 20_111 * n / 250e3;
            samples.putFloat(8 * n, samples.getFloat(8 * n) + 0.1f + 0.04f * (float) Math.cos(angle));
            samples.putFloat(8 * n + 4, samples.getFloat(8 * n + 4) + 0.04f * (float) Math.sin(angle));
        }
        assertThat(good(scene.receive(samples))).isEqualTo(payloads(scene.frames()));
    }

    /** Fading and other transmitters' habits break the phase, which must cost no more than the coherent gain. */
    @Test
    void dataWhosePhaseCannotBePredicted() {
        Scene scene = new Scene(channel(8, 8));
        Transmission frame = scene.add(scene.next(8, 200).ppm(0).snrDb(-6).startSeconds(0));
        ByteBuffer samples = scene.samples();
        int dataStart = 2 * (10 * 256 + frame.code().framing().downchirpChips());
        for (int n = dataStart + 20 * 512; n < samples.limit() / 8; n++) {
            int symbol = (n - dataStart) / 512;
            double angle = 2.4 * symbol * symbol;
            float re = samples.getFloat(8 * n);
            float im = samples.getFloat(8 * n + 4);
            samples.putFloat(8 * n, (float) (re * Math.cos(angle) - im * Math.sin(angle)));
            samples.putFloat(8 * n + 4, (float) (re * Math.sin(angle) + im * Math.cos(angle)));
        }
        assertThat(good(scene.receive(samples))).isEqualTo(payloads(scene.frames()));
    }
}

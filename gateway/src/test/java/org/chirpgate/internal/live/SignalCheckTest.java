package org.chirpgate.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.util.Random;
import java.util.stream.IntStream;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.peers.StandardError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The host's clock is an argument here, so minutes of a radio take no time. */
class SignalCheckTest {
    private static final double RATE_HZ = 2e6;
    private static final double BLOCK_SECONDS = 0.02;

    private final SignalCheck check = new SignalCheck("dongle", 5);
    private final Random random = new Random(1);
    private double hostSeconds;

    /** Plays some time of the host's, with each block up to 0.2 s late, and returns the log. */
    private String arrive(double seconds, double speed) {
        return StandardError.during(() -> {
            double readSeconds = 0;
            for (double end = hostSeconds + seconds; hostSeconds < end; hostSeconds += BLOCK_SECONDS / speed) {
                readSeconds = Math.max(
                        readSeconds, hostSeconds + (random.nextInt(20) == 0 ? 0.2 : 0.002) * random.nextDouble());
                check.arrival(BLOCK_SECONDS, readSeconds, RATE_HZ, false);
            }
        });
    }

    /** Plays noise with this deviation in the converter's steps, and returns the log. */
    private String play(double seconds, double steps) {
        ByteBuffer block = ByteBuffer.allocate(200);
        return StandardError.during(() -> {
            for (int i = 0; i < seconds * 32; i++) {
                IntStream.range(0, 200)
                        .forEach(at -> block.put(at, (byte)
                                Math.clamp(Math.round(127 + steps * random.nextGaussian()), 0, 255)));
                check.samples(SampleFormat.CU8, block, 1 / 32.0);
            }
        });
    }

    @ParameterizedTest
    @CsvSource({"0.55, 1.1M", "1.024, 2.05M", "0.9, 1.8M", "2, 4M"})
    void anotherRateIsNamedAndItsEndIsLogged(double speed, String rate) {
        assertThat(arrive(10, speed)).containsOnlyOnce("dongle: samples come at " + rate + "S/s, not 2M");
        assertThat(check.status().fault()).contains("check --rate");
        assertThat(arrive(10, 1)).contains("the right rate again");
        assertThat(check.status().fault()).isEmpty();
    }

    @Test
    void jitterAPoorCrystalAndALoneLossAreNoFault() {
        String log = arrive(600, 1.0002);
        hostSeconds += 1.5;
        assertThat(log + arrive(60, 1)).isEmpty();
    }

    @Test
    void constantSamplesAreAFaultUntilTheyVary() {
        assertThat(play(10, 0))
                .containsOnlyOnce("every sample has the same value")
                .doesNotContain("gain");
        assertThat(check.status().fault()).isNotEmpty();
        assertThat(play(5, 4)).contains("carry a signal again");
        assertThat(check.status().fault()).isEmpty();
    }

    @Test
    void bytesThatAreNoFloatsAreAFault() {
        byte[] bytes = new byte[8 * 61];
        for (int i = 0; i < 100; i++) {
            random.nextBytes(bytes);
            check.samples(SampleFormat.CF32, ByteBuffer.wrap(bytes), 0.0625);
        }
        assertThat(check.status().fault()).contains("check --format");
    }

    @Test
    void theLevelIsMeasuredAndTheGainIsAdvisedOnWithoutFlapping() {
        assertThat(play(5, 4)).contains("the level is -27.").doesNotContain("gain");
        assertThat(check.status().levelDbfs()).isCloseTo(10 * Math.log10(2 * 16.0 / 128 / 128), within(0.2));

        assertThat(play(5, 64) + play(30, 4) + play(5, 64)).containsOnlyOnce("lower the gain");
        assertThat(check.status().clippedShare()).isCloseTo(0.095, within(0.015));
        assertThat(play(70, 0.4)).contains("no longer clip", "raise the gain");
        assertThat(check.status().advice()).hasSize(1);
        assertThat(check.status().fault()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0, ''", "25, --ppm 30", "-20, --ppm -15"})
    void packetsSuggestACorrectionOnTopOfTheGivenOne(double errorPpm, String advice) {
        Channel channel = Channel.of(868_100_000, 125e3);
        for (int senderPpm = -10; senderPpm <= 10; senderPpm++) {
            double cfoHz = 868.1 * (senderPpm - errorPpm);
            check.packet(new Packet(0, 0, channel, 0, 1, 7, 5, false, 0x34, Packet.Crc.OK, "00", 0, 0, cfoHz));
        }
        play(5, 4);
        assertThat(check.status().errorPpm()).isCloseTo(errorPpm, within(0.01));
        assertThat(String.join("", check.status().advice()).replaceFirst(".*use ", ""))
                .isEqualTo(advice);
    }

    @Test
    void aRadioThatHearsNothingForMinutesIsToldWhereToLook() {
        assertThat(play(290, 4)).doesNotContain("no packet");
        assertThat(play(20, 4)).containsOnlyOnce("no packet has been heard yet");
    }
}

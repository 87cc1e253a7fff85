package org.chirpgate.internal.transmit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.chirpgate.FskScene;
import org.chirpgate.Packet;
import org.chirpgate.internal.fsk.phy.FskFrame;
import org.chirpgate.internal.peers.Peers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** FSK downlinks, as they go to the radio. */
class FskModulationTest {
    private static final double RATE_HZ = 1e6;
    private static final double QUIET_SECONDS = 0.05;

    private static Downlink downlink(byte[] payload) {
        return new Downlink(new Start.Now(), FskScene.CHANNEL.freqHz(), 0, FskModulation.LORAWAN, payload);
    }

    private static byte[] random(int length) {
        byte[] payload = new byte[length];
        new SplittableRandom(length).nextBytes(payload);
        return payload;
    }

    /** Returns I and Q with a little noise, and a quiet time at each end. */
    private static float[] air(Downlink downlink, double centerHz) {
        TxSignal signal = ShapedSignal.of(downlink, 0);
        float[] iq = new float[2 * (int) ((signal.seconds() + 2 * QUIET_SECONDS) * RATE_HZ)];
        signal.render(RATE_HZ, centerHz, -QUIET_SECONDS, iq, iq.length / 2);
        SplittableRandom noise = new SplittableRandom(1);
        for (int i = 0; i < iq.length; i += 2) {
            assertThat(Math.hypot(iq[i], iq[i + 1]) <= 1).isTrue();
            iq[i] += 0.005f * (float) noise.nextGaussian();
            iq[i + 1] += 0.005f * (float) noise.nextGaussian();
        }
        return iq;
    }

    @Test
    void theReceiverReadsItAtItsTime() {
        Downlink downlink = downlink(random(255));
        float[] iq = air(downlink, 868.6e6);
        ByteBuffer samples = ByteBuffer.allocate(Float.BYTES * iq.length).order(ByteOrder.LITTLE_ENDIAN);
        samples.asFloatBuffer().put(iq);
        assertThat(downlink.seconds()).isCloseTo(8 * (5 + 3 + 1 + 255 + 2) / 50e3, within(1e-12));
        assertThat(new FskScene(RATE_HZ, 868.6e6, FskScene.CHANNEL).receive(samples))
                .singleElement()
                .satisfies(packet -> {
                    assertThat(packet.crc()).isEqualTo(Packet.Crc.OK);
                    assertThat(packet.payload()).isEqualTo(downlink.payload());
                    double startSeconds = QUIET_SECONDS + ShapedSignal.rampMicros(125e3) * 1e-6;
                    assertThat(packet.startSeconds()).isCloseTo(startSeconds, within(1e-6));
                });
    }

    /** It slices the bits after the sync word, and knows neither whitening nor CRC. */
    @Test
    void rtl433ReadsItsBits(@TempDir Path folder) throws Exception {
        assertThat(rtl433(new byte[] {1, 2, 3}, folder)).startsWith("fc86ba5abca3");
        byte[] payload = random(60);
        String body =
                HexFormat.of().formatHex(FskFrame.encode(payload, 5, true)).substring(16);
        assertThat(rtl433(payload, folder)).startsWith(body);
    }

    private static String rtl433(byte[] payload, Path folder) throws Exception {
        float[] iq = air(downlink(payload), 868.8e6);
        byte[] bytes = new byte[iq.length];
        for (int i = 0; i < iq.length; i++) {
            bytes[i] = (byte) Math.round(127.5 + 127 * iq[i]);
        }
        Path file = Files.write(folder.resolve("fsk_868.8M_1000k.cu8"), bytes);
        String decoder = "n=lorawan,m=FSK_PCM,s=20,l=20,r=2000,preamble=aac194c1";
        String json = Peers.run(
                "rtl_433", "-c", "/dev/null", "-R", 0, "-Y", "minmax", "-X", decoder, "-F", "json", "-r", file);
        return Peers.JSON.readTree(json).at("/rows/0/data").asText();
    }

    @Test
    void takesAConcentratorsDefaults() {
        assertThat(FskModulation.LORAWAN).isEqualTo(new FskModulation(50_000, 25_000, 5, true));
        assertThat(new FskModulation(4800, 5000, 1, false).seconds(3))
                .isCloseTo(8 * (3 + 3 + 1 + 3) / 4800.0, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"499, 0, 0, 499 bit/s", "100000, 0, 0, does not fit", "50000, -1, 0, -1 Hz", "50000, 0, 256, preamble"})
    void refusesWhatItCannotSend(int bitRate, int deviationHz, int preamble, String words) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new FskModulation(bitRate, deviationHz, preamble, true))
                .withMessageContaining(words);
    }
}

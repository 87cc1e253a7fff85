package org.chirpgate.internal.fsk.demodulate;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import org.chirpgate.FskScene;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Frames from literal bytes and a modulator of three lines, with no filter and no noise. */
class OtherModulatorTest {
    @ParameterizedTest
    @CsvSource({"aaaaaac194c1, 1", "555555c194c1, 1", "aaaaaac194c3, 0", "aa00ffc194c1, 0"})
    void needsEitherPreambleAndTheWholeSyncWord(String head, int packets) {
        byte[] frame = HexFormat.of().parseHex(head + "fc86ba5abca3");
        ByteBuffer samples = ByteBuffer.allocate(8 * 5 * 8 * frame.length).order(ByteOrder.LITTLE_ENDIAN);
        double radians = 0;
        for (int n = 0; samples.hasRemaining(); n++) {
            samples.putFloat((float) Math.cos(radians)).putFloat((float) Math.sin(radians));
            radians += (((frame[n / 40] << (n / 5 % 8)) & 0x80) == 0 ? -25e3 : 25e3) * 2 * Math.PI / 250e3;
        }
        assertThat(new FskScene(250e3, 868.8e6, FskScene.CHANNEL).receive(samples.flip()))
                .hasSize(packets)
                .allSatisfy(packet ->
                        assertThat(packet.crc() + " " + packet.payloadHex()).isEqualTo("OK 010203"));
    }
}

package org.chirpgate.internal.fsk.phy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class FskFrameTest {
    private static final HexFormat HEX = HexFormat.of();

    @Test
    void hasTheKnownSequenceAndCheckValue() {
        assertThat(HEX.formatHex(FskFrame.whiten(new byte[12]))).isEqualTo("ff87b859b7a1cc24575e4b9c");
        assertThat(FskFrame.crc("123456789".getBytes(StandardCharsets.US_ASCII), 9))
                .isEqualTo(0x1A33);
    }

    @Test
    void laysOutAFrame() {
        byte[] payload = {1, 2, 3};
        assertThat(HEX.formatHex(FskFrame.encode(payload, 5, true))).isEqualTo("aaaaaaaaaac194c1fc86ba5abca3");
        assertThat(HEX.formatHex(FskFrame.encode(payload, 3, false))).isEqualTo("aaaaaac194c1fc86ba5a");
    }

    @Property(tries = 200, seed = "1")
    void aBodyGivesItsPayloadBackAndShowsAnyWrongBit(
            @ForAll @Size(max = 255) byte[] payload, @ForAll @IntRange(max = 2063) int bit) {
        byte[] frame = FskFrame.encode(payload, 5, true);
        byte[] body = Arrays.copyOfRange(frame, 8, frame.length);
        assertThat(FskFrame.bodyBytes(FskFrame.payloadBytes(body[0]))).isEqualTo(body.length);
        assertThat(FskFrame.payload(body)).isEqualTo(payload);
        assertThat(FskFrame.crcHolds(body)).isTrue();
        body[bit / 8 % body.length] ^= (byte) (1 << (bit % 8));
        assertThat(FskFrame.crcHolds(body)).isFalse();
    }

    @Test
    void refusesWhatDoesNotFit() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FskFrame.encode(new byte[256], 5, true))
                .withMessageContaining("256 bytes");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FskFrame.encode(new byte[1], 2, true))
                .withMessageContaining("preamble of 2");
    }
}

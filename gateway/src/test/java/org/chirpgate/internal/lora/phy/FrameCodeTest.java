package org.chirpgate.internal.lora.phy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class FrameCodeTest {
    @Test
    void whiteningAndCrcMatchRealChips() {
        assertThat(Whitening.apply(new byte[12])).asHexString().isEqualTo("FFFEFCF8F0E1C2850B172F5E");
        assertThat(PayloadCrc.of(new byte[] {0x68, 0x68})).isEqualTo(0x6868);
        assertThat(PayloadCrc.of("helloworld".getBytes(StandardCharsets.US_ASCII)))
                .isEqualTo(0x66D2);
    }

    @Property(seed = "1", tries = 300)
    void everyModeReadsBackWhatItSent(
            @ForAll @IntRange(min = 5, max = 12) int sf,
            @ForAll @IntRange(min = 5, max = 8) int codingRate,
            @ForAll @IntRange(max = 15) int flags,
            @ForAll @Size(max = 255) byte[] payload) {
        boolean explicit = (flags & 1) != 0;
        Header header = new Header(payload.length, codingRate, (flags & 2) != 0);
        FrameCode code = new FrameCode(new Framing(sf, explicit, !explicit && flags >= 8), header, (flags & 4) != 0);
        byte[] nibbles = nibbles(code, code.encode(payload));
        assertThat(code.read(nibbles).payload()).isEqualTo(payload);
        assertThat(code.read(nibbles).syndrome()).isZero();
        if (explicit) {
            assertThat(Header.parse(nibbles)).isEqualTo(header);
        }
    }

    @Property(seed = "2", tries = 300)
    void aFlippedHeaderBitIsNoticed(
            @ForAll @IntRange(max = 255) int length,
            @ForAll @IntRange(min = 5, max = 8) int codingRate,
            @ForAll @IntRange(max = 19) int bit) {
        byte[] nibbles = new Header(length, codingRate, length % 2 == 0).nibbles();
        nibbles[bit / 4] ^= (byte) (1 << (bit % 4));
        assertThat(Header.parse(nibbles)).isNull();
    }

    @Test
    void symbolsOfRealChipsDecode() throws IOException {
        File file = new File("../../shared/captures/symbol-vectors.json");
        assumeTrue(file.exists(), "shared/ is absent");
        JsonNode vectors = new ObjectMapper().readTree(file).get("vectors");
        assertThat(vectors).isNotEmpty();
        for (JsonNode vector : vectors) {
            boolean explicit = vector.get("header").asText().equals("explicit");
            byte[] payload = HexFormat.of()
                    .parseHex(vector.get(explicit ? "payload" : "dewhitened_bytes")
                            .asText());
            Framing framing = new Framing(
                    vector.get("sf").asInt(),
                    explicit,
                    vector.path("legacy_sf6").asBoolean());
            Header header = new Header(
                    payload.length,
                    4 + vector.get("cr").asInt(),
                    vector.path("has_crc").asBoolean());
            FrameCode code = new FrameCode(framing, header, vector.get("ldro").asBoolean());
            // The vectors count bins on the late grid, which is one higher.
            int[] shifts = new int[vector.get("symbols").size()];
            Arrays.setAll(
                    shifts, i -> Math.floorMod(vector.get("symbols").get(i).asInt() - 1, framing.chips()));
            byte[] nibbles = nibbles(code, shifts);
            assertThat(code.read(nibbles).payload())
                    .as(vector.get("name").asText())
                    .isEqualTo(payload);
            if (explicit) {
                assertThat(Header.parse(nibbles)).isEqualTo(header);
                assertThat(code.read(nibbles).syndrome()).isZero();
                int beforePadding = code.symbols() - header.codingRate();
                assertThat(code.encode(payload)).hasSameSizeAs(shifts).startsWith(Arrays.copyOf(shifts, beforePadding));
            }
        }
    }

    private static byte[] nibbles(FrameCode code, int[] shifts) {
        byte[] nibbles = new byte[code.nibblesBefore(code.blocks())];
        for (int b = 0, at = 0; b < code.blocks(); at += code.block(b++).symbols()) {
            byte[] own = code.block(b)
                    .nibbles(Arrays.copyOfRange(shifts, at, at + code.block(b).symbols()));
            System.arraycopy(own, 0, nibbles, code.nibblesBefore(b), own.length);
        }
        return nibbles;
    }
}

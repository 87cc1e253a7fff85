package org.chirpgate.internal.lora.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.lora.phy.BlockCode;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.phy.Header;
import org.junit.jupiter.api.Test;

class PayloadChooserTest {
    private static final byte[] PAYLOAD = {1, 2, 3, 4, 5, 6};

    /** At SF12 this block holds the payload's last bytes and the whole CRC. */
    private static final int LAST = 1;

    private static final int FLIP_ONE_NIBBLE = 1;

    /** The same error in the last byte and in the CRC's low byte, which the CRC cannot see. */
    private static final int FLIP_UNSEEN = 1 << 5 | 1 << 7;

    @Test
    void theCrcPicksACloseRunnerUp() {
        Payload payload = choose(true, FLIP_ONE_NIBBLE, 2, true);
        assertThat(payload.trusted()).isTrue();
        assertThat(payload.bytes()).isEqualTo(PAYLOAD);
        assertThat(choose(true, FLIP_ONE_NIBBLE, 2, false).trusted()).isFalse();
    }

    @Test
    void aFarFetchedGuessIsNotTrusted() {
        assertThat(choose(true, FLIP_ONE_NIBBLE, 7, true).trusted()).isFalse();
    }

    @Test
    void twoCloseReadingsThatBothPassTheCrcAreNotTrusted() {
        assertThat(choose(true, FLIP_UNSEEN, 2, true).trusted()).isFalse();
        assertThat(choose(true, FLIP_UNSEEN, -6, true).trusted()).isTrue();
    }

    @Test
    void aGuessIsNotTrustedWhereUnlistedReadingsWouldPassTheCrcAsOften() {
        assertThat(choose(true, FLIP_ONE_NIBBLE, 2, true, 98).trusted()).isTrue();
        assertThat(choose(true, FLIP_ONE_NIBBLE, 2, true, 103).trusted()).isFalse();
    }

    @Test
    void withoutACrcOnlyAClearReadingIsTrusted() {
        assertThat(choose(false, FLIP_ONE_NIBBLE, -2, true).trusted()).isFalse();
        assertThat(choose(false, FLIP_ONE_NIBBLE, -6, true).trusted()).isTrue();
    }

    /** Gives the last block a wrong reading, with some rows flipped, that leads the right one by some amount. */
    private static Payload choose(boolean crc, int flippedRows, double lead, boolean guessing) {
        return choose(crc, flippedRows, lead, guessing, 0);
    }

    private static Payload choose(boolean crc, int flippedRows, double lead, boolean guessing, double unlistedRatio) {
        FrameCode code = new FrameCode(new Framing(12, true, false), new Header(PAYLOAD.length, 5, crc), false);
        int[] shifts = code.encode(PAYLOAD);
        int[] right = Arrays.copyOfRange(shifts, 8, 13);
        BlockCode last = code.block(LAST);
        byte[] nibbles = last.nibbles(right);
        for (int row = 0; row < nibbles.length; row++) {
            nibbles[row] ^= (byte) ((flippedRows >> row) & 1);
        }
        List<BlockList.Reading> readings = new ArrayList<>(List.of(new BlockList.Reading(right, 100)));
        readings.add(lead > 0 ? 0 : 1, new BlockList.Reading(last.encode(nibbles, 0), 100 + lead));
        List<BlockList> blocks = List.of(
                new BlockList(
                        code.block(0),
                        List.of(new BlockList.Reading(Arrays.copyOf(shifts, 8), 100)),
                        0,
                        BlockList.Gaps.NONE),
                new BlockList(last, readings, unlistedRatio, BlockList.Gaps.NONE));
        return PayloadChooser.choose(code, blocks, guessing);
    }
}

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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

    @Test
    void aReadingThatDiffersOnlyInItsPaddingIsNoRival() {
        assertThat(choose(true, 1 << 11, 0.5, true).trusted()).isTrue();
    }

    @Test
    void withoutACrcUnlistedReadingsAreRivalsToo() {
        assertThat(choose(false, FLIP_ONE_NIBBLE, -9, true, 93).trusted()).isTrue();
        assertThat(choose(false, FLIP_ONE_NIBBLE, -9, true, 97).trusted()).isFalse();
    }

    /** The CRC is blind only in a block that holds both a nibble of the last two bytes and the one that repeats it. */
    @ParameterizedTest
    @CsvSource({"6, 1, false", "6, 0, true", "3, 1, false", "2, 1, true", "1, 0, false", "0, 0, true"})
    void aDoubtfulBlockIsLeftToTheCrcUnlessItHoldsItsBlindSpot(int length, int doubtful, boolean trusted) {
        FrameCode code = code(length, true);
        List<BlockList> blocks = clean(code);
        BlockList block = blocks.get(doubtful);
        blocks.set(doubtful, new BlockList(block.code(), block.readings(), 100 + Math.log(5), block.gaps()));
        assertThat(PayloadChooser.choose(code, blocks, true).trusted()).isEqualTo(trusted);
    }

    /** The masks are of the last block's five symbols. */
    @ParameterizedTest
    @CsvSource({"false, 2, 0, true", "false, 16, 0, false", "true, 16, 0, true", "false, 2, 2, false"})
    void onlyACrcVouchesForAFrameWhoseSymbolsMayHaveMovedUp(
            boolean crc, int missing, int contradicted, boolean trusted) {
        FrameCode code = code(6, crc);
        List<BlockList> blocks = clean(code);
        BlockList last = blocks.get(LAST);
        blocks.set(LAST, new BlockList(last.code(), last.readings(), 0, new BlockList.Gaps(missing, contradicted)));
        assertThat(PayloadChooser.choose(code, blocks, true).trusted()).isEqualTo(trusted);
    }

    @ParameterizedTest
    @CsvSource({"100, 1, true", "27, 0, false"})
    void withoutACrcAContradictionMayBeCheckedButEveryBlockMustBeatNoise(
            double ratio, int contradicted, boolean trusted) {
        FrameCode code = code(6, false);
        List<BlockList> blocks = clean(code);
        BlockList first = blocks.getFirst();
        blocks.set(
                0,
                new BlockList(
                        first.code(),
                        List.of(new BlockList.Reading(first.best().shifts(), ratio)),
                        0,
                        new BlockList.Gaps(contradicted, contradicted)));
        assertThat(PayloadChooser.choose(code, blocks, true).trusted()).isEqualTo(trusted);
    }

    /** Six blocks give 64 unlikely combinations before the seventh offers the right one. */
    @Test
    void theLikeliestGuessesAreTriedWhereverTheyLie() {
        FrameCode code = code(60, true);
        List<BlockList> blocks = clean(code);
        for (int b = 1; b <= 7; b++) {
            BlockList block = blocks.get(b);
            byte[] nibbles = block.code().nibbles(block.best().shifts());
            nibbles[b] ^= 1;
            BlockList.Reading wrong = new BlockList.Reading(block.code().encode(nibbles, 0), b < 7 ? 98.7 : 100.2);
            List<BlockList.Reading> readings = b < 7 ? List.of(block.best(), wrong) : List.of(wrong, block.best());
            blocks.set(b, new BlockList(block.code(), readings, 0, block.gaps()));
        }
        Payload payload = PayloadChooser.choose(code, blocks, true);
        assertThat(payload.trusted()).isTrue();
        assertThat(payload.bytes()).isEqualTo(new byte[60]);
    }

    private static FrameCode code(int length, boolean crc) {
        return new FrameCode(new Framing(12, true, false), new Header(length, 5, crc), false);
    }

    /** Returns the blocks of a payload of zeros, each with one reading that is beyond doubt. */
    private static List<BlockList> clean(FrameCode code) {
        int[] shifts = code.encode(new byte[code.header().length()]);
        List<BlockList> blocks = new ArrayList<>();
        for (int b = 0, at = 0; b < code.blocks(); at += code.block(b++).symbols()) {
            int[] own = Arrays.copyOfRange(shifts, at, at + code.block(b).symbols());
            blocks.add(new BlockList(code.block(b), List.of(new BlockList.Reading(own, 100)), 0, BlockList.Gaps.NONE));
        }
        return blocks;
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

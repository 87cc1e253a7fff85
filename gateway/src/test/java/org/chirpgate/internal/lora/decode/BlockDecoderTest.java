package org.chirpgate.internal.lora.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.chirpgate.internal.lora.demodulate.SoftSymbol;
import org.chirpgate.internal.lora.demodulate.SoftSymbols;
import org.chirpgate.internal.lora.phy.BlockCode;
import org.chirpgate.internal.lora.sync.Complex;
import org.chirpgate.internal.lora.sync.Spectra;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Blocks of SF9, in noise of power 1. */
class BlockDecoderTest {
    private static final byte[] NIBBLES = {3, 14, 7, 9, 1, 12, 5, 10, 6};

    private final Spectra spectra = new Spectra(9);
    private BlockCode code = new BlockCode(9, 9, 5);

    @Test
    void aCleanBlockHasOneReadingAndLeavesNoDoubt() {
        spectra.send(sent(), 5);
        BlockList block = decode(5, true);
        assertThat(block.readings()).map(BlockList.Reading::shifts).containsExactly(sent());
        assertThat(block.gaps()).isEqualTo(BlockList.Gaps.NONE);
        assertThat(block.unlisted()).isLessThan(1e-6);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void threeSymbolsThatAreOnlySecondBestAreFoundInTheLists(boolean lists) {
        spectra.send(sent(), 3.5).set(0, 77, 3.7).set(2, 401, 3.7).set(3, 250, 3.7);
        assertThat(Arrays.equals(decode(3.5, lists).best().shifts(), sent())).isEqualTo(lists);
    }

    /** One bit of a nibble changes its own symbol and the parity's. */
    @ParameterizedTest
    @CsvSource({"0, 3.8, 3.4, 2", "1, 3.4, 3.8, 2", "3, 3.6, 3.6, 2", "0, 3.6, 2.6, 1"})
    void aRivalIsListedIfItsTwoSymbolsAreCloseEnoughTogether(int bit, double data, double parity, int readings) {
        int[] rival = flipped(0, bit);
        spectra.send(sent(), 4).set(bit, rival[bit], data).set(4, rival[4], parity);
        assertThat(decode(4, true).readings())
                .map(BlockList.Reading::shifts)
                .containsExactlyElementsOf(List.of(sent(), rival).subList(0, readings));
    }

    /** This code has 4,096 words, so all can be weighed. */
    @Test
    void inDeepNoiseTheListIsThatOfAnExhaustiveSearch() {
        code = new BlockCode(5, 3, 5);
        List<int[]> words = IntStream.range(0, 4096)
                .mapToObj(word ->
                        code.encode(new byte[] {(byte) (word & 15), (byte) (word >> 4 & 15), (byte) (word >> 8)}, 0))
                .toList();
        Random random = new Random(1);
        for (int trial = 0; trial < 8; trial++) {
            Spectra noise = new Spectra(5);
            for (int i = 0; i < 5 * 8; i++) {
                noise.set(i / 8, i % 8 * 4, random.nextDouble(0.3, 2.4));
            }
            SoftSymbol[] symbols = SoftSymbols.of(noise, code, 2.5);
            List<int[]> best = words.stream()
                    .map(word -> new BlockList.Reading(
                            word,
                            IntStream.range(0, 5)
                                    .mapToDouble(i -> symbols[i].ratioOf(word[i]))
                                    .sum()))
                    .sorted(Comparator.comparingDouble(BlockList.Reading::ratio).reversed())
                    .limit(8)
                    .map(BlockList.Reading::shifts)
                    .toList();
            BlockList block = BlockDecoder.decode(code, symbols, code.rows(), true);
            assertThat(block.readings()).map(BlockList.Reading::shifts).containsExactlyElementsOf(best);
            assertThat(block.unlisted()).isGreaterThan(0.1);
        }
    }

    @Test
    void closeBinsThatFormNoCodewordLeaveLittleDoubt() {
        spectra.send(sent(), 4);
        for (int i = 0; i < 5; i++) {
            spectra.set(i, sent()[i] + 50 + 13 * i, 3.98).set(i, sent()[i] + 170 + 29 * i, 3.98);
        }
        BlockList block = decode(4, true);
        assertThat(block.best().shifts()).isEqualTo(sent());
        assertThat(block.unlisted()).isLessThan(0.01);
    }

    @Test
    void anEmptySymbolIsMissingAndOneThatShowsAnotherShiftIsContradictedToo() {
        code = new BlockCode(9, 9, 8);
        spectra.send(sent(), i -> new Complex(i == 2 || i == 5 ? 0 : 10, 0)).set(5, sent()[5] + 100, 10);
        BlockList block = decode(10, true);
        assertThat(block.readings()).map(BlockList.Reading::shifts).containsExactly(sent());
        assertThat(block.gaps()).isEqualTo(new BlockList.Gaps(0b100100, 0b100000));
        assertThat(block.unlisted()).isLessThan(0.01);
    }

    @Test
    void aSymbolThatIsWeakOrHasAStrongerRivalIsNotMissing() {
        spectra.send(sent(), i -> new Complex(i == 1 ? 2.5 : 4, 0)).set(3, sent()[3] + 100, 4.3);
        assertThat(decode(4, true).gaps()).isEqualTo(BlockList.Gaps.NONE);
    }

    @Test
    void twoErasuresAreBothMissingAndLeaveEqualReadings() {
        spectra.send(sent(), i -> new Complex(i < 2 ? 0 : 10, 0));
        BlockList block = decode(10, true);
        assertThat(block.gaps()).isEqualTo(new BlockList.Gaps(0b11, 0));
        assertThat(block.readings().get(1).ratio()).isCloseTo(block.best().ratio(), within(0.01));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theLastCheckMayFillAnErasureButNotOverruleAClearSymbol(boolean contradicted) {
        spectra.send(sent(), i -> new Complex(i == 2 ? 0 : 10, 0));
        if (contradicted) {
            spectra.set(2, sent()[2] + 100, 5.5);
        }
        BlockList block = decode(10, true);
        assertThat(block.best().shifts()).isEqualTo(sent());
        assertThat(block.unlisted() > 1).isEqualTo(contradicted);
    }

    @Test
    void evenWithoutListsTheParityFillsAnErasure() {
        spectra.send(sent(), i -> new Complex(i == 1 ? 0 : 10, 0));
        assertThat(decode(10, false).best().shifts()).isEqualTo(sent());
    }

    /** Trying every listed bin in order would use up the budget before the first symbol's fourth. */
    @Test
    void faintBinsDoNotUseUpTheSearch() {
        for (int i = 0; i < 5 * 12; i++) {
            spectra.set(i / 12, sent()[i / 12] + 20 + 7 * (i % 12) + i / 12, 2.1);
        }
        spectra.send(sent(), 3.5);
        for (int i = 0; i < 3; i++) {
            spectra.set(0, sent()[0] + 200 + 30 * i, 3.7).set(1 + i, sent()[1 + i] + 300 + 17 * i, 3.6);
        }
        assertThat(decode(3.5, true).best().shifts()).isEqualTo(sent());
    }

    private int[] sent() {
        return code.encode(NIBBLES, 0);
    }

    private int[] flipped(int row, int bit) {
        byte[] nibbles = NIBBLES.clone();
        nibbles[row] ^= (byte) (1 << bit);
        return code.encode(nibbles, 0);
    }

    private BlockList decode(double amplitude, boolean lists) {
        return BlockDecoder.decode(code, SoftSymbols.of(spectra, code, amplitude), code.rows(), lists);
    }
}

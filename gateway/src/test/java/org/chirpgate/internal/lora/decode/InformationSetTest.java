package org.chirpgate.internal.lora.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.chirpgate.internal.lora.phy.BlockCode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InformationSetTest {
    @ParameterizedTest
    @ValueSource(ints = {5, 6, 7, 8})
    void theSharesOfAnyFourChosenSymbolsGiveTheRestOfTheirCodeword(int symbols) {
        Random random = new Random(symbols);
        for (int sf = 5; sf <= 12; sf++) {
            for (int rows : new int[] {sf, sf - 2}) {
                BlockCode code = new BlockCode(sf, rows, symbols);
                for (InformationSet set : InformationSet.all(symbols)) {
                    byte[] nibbles = new byte[rows];
                    random.nextBytes(nibbles);
                    check(code, set, code.encode(nibbles, 0));
                }
            }
        }
    }

    private static void check(BlockCode code, InformationSet set, int[] shifts) {
        long shares = 0;
        for (int level = 0; level < BlockCode.DATA_COLUMNS; level++) {
            shares ^= set.share(code, level, shifts[set.chosen()[level]]);
        }
        for (int i = 0; i < set.implied().length; i++) {
            assertThat(InformationSet.impliedShift(shares, i)).isEqualTo(shifts[set.implied()[i]]);
        }
    }
}

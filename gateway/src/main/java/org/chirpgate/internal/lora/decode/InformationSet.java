package org.chirpgate.internal.lora.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.chirpgate.internal.lora.phy.BlockCode;

/**
 * Four symbols of a block that settle all the others.
 *
 * @param chosen those four
 * @param implied the others
 * @param sums for each of the others, a bit mask of the chosen whose XOR it is
 */
record InformationSet(int[] chosen, int[] implied, int[] sums) {
    private static final int FEWEST_SYMBOLS = 5;
    private static final List<List<InformationSet>> BY_RATE = IntStream.rangeClosed(FEWEST_SYMBOLS, 8)
            .mapToObj(symbols -> find(new BlockCode(7, 7, symbols)))
            .toList();

    /** Returns every such set for blocks of a number of symbols. The data symbols themselves come first. */
    static List<InformationSet> all(int symbols) {
        return BY_RATE.get(symbols - FEWEST_SYMBOLS);
    }

    /**
     * Returns what one chosen symbol's shift adds to the shifts of all the others, 16 bits each. Code, interleaver and Gray
     * mapping are linear, so the XOR of the four shares gives those shifts.
     */
    long share(BlockCode code, int level, int shift) {
        int column = code.column(chosen[level], shift);
        long share = 0;
        for (int i = 0; i < implied.length; i++) {
            share |= (sums[i] >> level & 1) == 0 ? 0 : (long) code.shift(implied[i], column) << (Character.SIZE * i);
        }
        return share;
    }

    /** Returns the shift of one of the {@link #implied} symbols, given the XOR of the shares. */
    static int impliedShift(long shares, int i) {
        return (char) (shares >> (Character.SIZE * i));
    }

    private static List<InformationSet> find(BlockCode code) {
        List<InformationSet> sets = new ArrayList<>();
        for (int members = 0; members < 1 << code.symbols(); members++) {
            if (Integer.bitCount(members) != BlockCode.DATA_COLUMNS) {
                continue;
            }
            int[] chosen = indices(members);
            int[] sumFor = new int[1 << BlockCode.DATA_COLUMNS];
            boolean independent = true;
            for (int sum = 1; sum < sumFor.length; sum++) {
                int taps = 0;
                for (int i : indices(sum)) {
                    taps ^= code.taps(chosen[i]);
                }
                sumFor[taps] = sum;
                independent &= taps != 0;
            }
            if (independent) {
                int[] implied = indices(~members & ((1 << code.symbols()) - 1));
                int[] sums = new int[implied.length];
                for (int i = 0; i < sums.length; i++) {
                    sums[i] = sumFor[code.taps(implied[i])];
                }
                sets.add(new InformationSet(chosen, implied, sums));
            }
        }
        return List.copyOf(sets);
    }

    private static int[] indices(int mask) {
        int[] out = new int[Integer.bitCount(mask)];
        int rest = mask;
        for (int i = 0; i < out.length; i++) {
            out[i] = Integer.numberOfTrailingZeros(rest);
            rest &= rest - 1;
        }
        return out;
    }
}

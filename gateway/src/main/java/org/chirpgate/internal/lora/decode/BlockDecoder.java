package org.chirpgate.internal.lora.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.lora.demodulate.SoftSymbol;
import org.chirpgate.internal.lora.phy.BlockCode;

/**
 * Decodes an interleaver block as a whole. Its symbols form one codeword, so any four independent ones settle the rest:
 * this tries the few best shifts of every such four, and looks the others up in their spectra.
 */
final class BlockDecoder {
    /** Readings kept for the CRC to choose from. */
    private static final int LIST_SIZE = 8;

    /** Readings this far behind the best in log-likelihood are of no use. */
    private static final double MARGIN = 9;

    /** All that is not kept weighs no more than this many readings at the edge of being kept. */
    private static final double TAIL_READINGS = 16;

    /** Shifts tried for each symbol, at 4/5 to 4/8. More parity gives more sets, and each needs less depth. */
    private static final int[] DEPTHS = {12, 6, 3, 3};

    /** The most codewords tried in one block. */
    private static final int BUDGET = 3000;

    private final BlockCode code;
    private final SoftSymbol[] symbols;
    private final int usedRows;
    private final double ceiling;
    private final List<BlockList.Reading> readings = new ArrayList<>();
    private final int[] shifts;

    /** A reading is kept only if its symbols fall short of their best shifts by less than this in all. */
    private double allowance = Double.POSITIVE_INFINITY;

    private int budget = BUDGET;

    private BlockDecoder(BlockCode code, SoftSymbol[] symbols, int usedRows) {
        this.usedRows = usedRows;
        this.code = code;
        this.symbols = symbols;
        ceiling = ceiling(symbols);
        shifts = new int[symbols.length];
    }

    /** Returns the log-likelihood ratio of the best shift of every symbol, which no codeword can pass. */
    static double ceiling(SoftSymbol[] symbols) {
        double sum = 0;
        for (SoftSymbol symbol : symbols) {
            sum += symbol.ratio(0);
        }
        return sum;
    }

    /**
     * Decodes a block. Without {@code lists} only each symbol's best shift is tried.
     *
     * @param usedRows those that are not padding
     */
    static BlockList decode(BlockCode code, SoftSymbol[] symbols, int usedRows, boolean lists) {
        BlockDecoder decoder = new BlockDecoder(code, symbols, usedRows);
        List<InformationSet> sets = InformationSet.all(code.symbols());
        decoder.search(sets.getFirst(), 1);
        if (!decoder.settled()) {
            // A shallow sweep first, so that the deep one starts with a tight allowance.
            for (InformationSet set : sets) {
                decoder.search(set, 1);
            }
            for (int i = 0; lists && i < sets.size(); i++) {
                decoder.search(sets.get(i), DEPTHS[code.symbols() - 5]);
            }
        }
        return new BlockList(code, decoder.readings, decoder.unlistedRatio(), decoder.gaps());
    }

    private BlockList.Gaps gaps() {
        int missing = 0;
        int contradicted = 0;
        for (int i = 0; i < symbols.length; i++) {
            int shift = readings.getFirst().shifts()[i];
            boolean lacks = (shift != symbols[i].shift(0) || !symbols[i].isClear()) && symbols[i].lacks(shift);
            missing |= (lacks ? 1 : 0) << i;
            contradicted |= (lacks && symbols[i].isClear() ? 1 : 0) << i;
        }
        return new BlockList.Gaps(missing, contradicted);
    }

    /** Returns whether the best shifts form a codeword, and changing any two of them costs more than the margin. */
    private boolean settled() {
        double smallest = MARGIN;
        double second = MARGIN;
        for (SoftSymbol symbol : symbols) {
            double gap = symbol.size() > 1 ? symbol.ratio(0) - symbol.ratio(1) : MARGIN;
            second = Math.min(second, Math.max(smallest, gap));
            smallest = Math.min(smallest, gap);
        }
        return readings.getFirst().ratio() >= ceiling && smallest + second >= MARGIN;
    }

    /** Tries the codewords that a set's symbols give with their best few shifts. */
    private void search(InformationSet set, int depth) {
        long[] shares = new long[BlockCode.DATA_COLUMNS * depth];
        for (int level = 0; level < BlockCode.DATA_COLUMNS; level++) {
            SoftSymbol symbol = symbols[set.chosen()[level]];
            for (int rank = 0; rank < Math.min(depth, symbol.size()); rank++) {
                shares[level * depth + rank] = set.share(code, level, symbol.shift(rank));
            }
        }
        search(set, shares, 0, 0, 0);
    }

    private void search(InformationSet set, long[] shares, int level, long implied, double shortfall) {
        int depth = shares.length / BlockCode.DATA_COLUMNS;
        int index = set.chosen()[level];
        SoftSymbol symbol = symbols[index];
        for (int rank = 0, end = Math.min(depth, symbol.size()); rank < end && budget > 0; rank++) {
            double total = shortfall + symbol.ratio(0) - symbol.ratio(rank);
            if (total >= allowance) {
                return;
            }
            shifts[index] = symbol.shift(rank);
            long next = implied ^ shares[level * depth + rank];
            if (level == BlockCode.DATA_COLUMNS - 1) {
                complete(set, next, total);
            } else {
                search(set, shares, level + 1, next, total);
            }
        }
    }

    private void complete(InformationSet set, long implied, double chosenShortfall) {
        budget--;
        double shortfall = chosenShortfall;
        for (int i = 0; i < set.implied().length; i++) {
            int index = set.implied()[i];
            SoftSymbol symbol = symbols[index];
            shifts[index] = InformationSet.impliedShift(implied, i);
            if (shifts[index] != symbol.shift(0)) {
                if (shortfall + symbol.ratio(0) - symbol.ratioBound(shifts[index]) >= allowance) {
                    return;
                }
                shortfall += symbol.ratio(0) - symbol.ratioOf(shifts[index]);
            }
            if (shortfall >= allowance) {
                return;
            }
        }
        keep(ceiling - shortfall);
    }

    private void keep(double ratio) {
        int at = 0;
        for (BlockList.Reading reading : readings) {
            if (Arrays.equals(reading.shifts(), shifts)) {
                return;
            }
            at += reading.ratio() >= ratio ? 1 : 0;
        }
        readings.add(at, new BlockList.Reading(shifts.clone(), ratio));
        double least = readings.getFirst().ratio() - MARGIN;
        while (readings.size() > LIST_SIZE || readings.getLast().ratio() < least) {
            readings.removeLast();
        }
        allowance = ceiling - (readings.size() == LIST_SIZE ? readings.getLast().ratio() : least);
    }

    /** Takes every choice of shifts that changes two or more symbols to be a codeword by chance alone. */
    private double unlistedRatio() {
        double one = 0;
        double more = 0;
        for (SoftSymbol symbol : symbols) {
            double doubt = symbol.doubt();
            more += (more + one) * doubt;
            one += doubt;
        }
        int checkBits = (code.symbols() - BlockCode.DATA_COLUMNS) * code.rows();
        double byChance = ceiling + Math.log(more) - checkBits * Math.log(2);
        double searched = Math.min(byChance, ceiling - allowance + Math.log(TAIL_READINGS));
        return Math.max(searched, ceiling + Math.log(unreachable()));
    }

    /**
     * Returns the weight of the codewords that differ only in shifts that no symbol lists, which the search cannot find. Where
     * all the symbols that one nibble sets are erased, that nibble is open in every row that is used.
     */
    private double unreachable() {
        double sum = 0;
        for (int nibble = 1; nibble < 1 << BlockCode.DATA_COLUMNS; nibble++) {
            double weight = 1 << usedRows;
            for (int i = 0; i < symbols.length; i++) {
                weight *= Integer.bitCount(nibble & code.taps(i)) % 2 == 1
                        ? symbols[i].unlisted() / (1 << code.rows())
                        : 1;
            }
            sum += weight;
        }
        return sum;
    }
}

package org.chirpgate.internal.lora.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.chirpgate.internal.lora.phy.FrameCode;

/**
 * Chooses one reading of each block so that the CRC holds, and judges the result by its odds.
 *
 * <p>Every guess tested against a 16-bit CRC risks a false packet, and this CRC misses some errors in the last bytes
 * altogether. So a passing CRC is not enough: the reading must also be far likelier than any other that passes, and than
 * a chance pass by all the readings that were not tried.
 */
final class PayloadChooser {
    private static final double CHANCE_PASS = 0x1p-16;

    /** A frame that is beyond repair then passes by chance at most once in 400 times that it gets this far. */
    private static final double ODDS_OVER_CHANCE = 400;

    /** With a rival this far behind, under one in 100 of the closest calls is wrong. */
    private static final double ODDS_OVER_RIVALS = 100;

    /** How far before the frame's end each nibble of the last two bytes lies, and the CRC's nibble that repeats it. */
    private static final int[][] CANCELLING_NIBBLES = {{8, 2}, {7, 1}, {6, 4}, {5, 3}};

    /** The most combinations of readings that are tested against the CRC. */
    private static final int MAX_GUESSES = 48;

    /** Combinations less likely than this, against the best, can be neither chosen nor a rival. */
    private static final double MIN_WEIGHT = 1e-4;

    /** The rank of the reading taken from each block, and its likelihood over that of the best combination. */
    private record Guess(byte[] ranks, double weight) {}

    private final FrameCode code;
    private final List<BlockList> blocks;

    private PayloadChooser(FrameCode code, List<BlockList> blocks) {
        this.code = code;
        this.blocks = blocks;
    }

    /** Returns the payload. Without {@code guessing} only the likeliest reading can be trusted. */
    static Payload choose(FrameCode code, List<BlockList> blocks, boolean guessing) {
        return new PayloadChooser(code, blocks).choose(guessing && code.header().crc());
    }

    /** Returns whether a frame's first blocks leave so much doubt that no payload could be trusted, whatever follows. */
    static boolean isHopeless(FrameCode code, List<BlockList> firstBlocks) {
        return new PayloadChooser(code, firstBlocks).weightNeeded() >= 1;
    }

    private Payload choose(boolean guessing) {
        List<Guess> guesses = guesses();
        Guess likeliest = guesses.getFirst();
        Guess chosen = null;
        byte[] payload = read(likeliest).payload();
        double rivals = 0;
        for (Guess guess : guesses) {
            FrameCode.Contents contents = read(guess);
            if (contents.syndrome() != 0) {
                continue;
            }
            if (chosen == null) {
                chosen = guess;
                payload = contents.payload();
            } else if (!Arrays.equals(contents.payload(), payload)) {
                rivals += guess.weight();
            }
        }
        for (int b = 0; b < blocks.size(); b++) {
            rivals += blocks.get(b).unlisted() * unseenShare(b);
        }
        if (chosen != null
                && (code.header().crc() || isIntact())
                && (guessing || chosen.weight() == 1)
                && chosen.weight() > ODDS_OVER_RIVALS * rivals + weightNeeded()) {
            return new Payload(code, payload, shifts(chosen), true);
        }
        return new Payload(code, read(likeliest).payload(), shifts(likeliest), false);
    }

    /** Returns the weight that a reading needs to stand against a chance pass. Every further block raises it. */
    private double weightNeeded() {
        double listed = 1;
        double all = 1;
        for (BlockList block : blocks) {
            double sum = 0;
            for (int rank = 0; rank < block.readings().size(); rank++) {
                sum += weight(block, rank);
            }
            listed *= sum;
            all *= sum + block.unlisted();
        }
        // Without a CRC every reading passes, the unlisted ones too, and so would the zeros that silence reads as.
        return code.header().crc() ? ODDS_OVER_CHANCE * CHANCE_PASS * all : ODDS_OVER_RIVALS * (all - listed);
    }

    /**
     * Returns whether the symbols are where they belong, which without a CRC only they can tell. If samples were dropped,
     * the later symbols have moved up: they contradict their code, which {@link BlockList#unlisted} weighs, or the last one is
     * missing. Parity cannot vouch for the others then, since a codeword moved up by one symbol is often another codeword.
     */
    private boolean isIntact() {
        for (BlockList block : blocks) {
            if (block.evidence() <= 0) {
                return false;
            }
        }
        BlockList last = blocks.getLast();
        return last.gaps().missing() >> (last.code().symbols() - 1) == 0;
    }

    /** Returns the share of the errors in a block that the CRC cannot see. Such an error hits a random set of rows. */
    private double unseenShare(int block) {
        int first = code.nibblesBefore(block);
        int end = Math.min(code.nibblesBefore(block + 1), code.usedNibbles());
        int pairs = 0;
        for (int[] pair : CANCELLING_NIBBLES) {
            boolean inPayload = pair[0] - 4 <= 2 * code.header().length();
            pairs += inPayload && code.usedNibbles() - pair[0] >= first && code.usedNibbles() - pair[1] < end ? 1 : 0;
        }
        return code.header().crc() ? ((1 << pairs) - 1.0) / (1 << (end - first)) : 0;
    }

    /** Returns the likeliest combinations, best first. */
    private List<Guess> guesses() {
        List<Guess> guesses = new ArrayList<>(List.of(new Guess(new byte[blocks.size()], 1)));
        for (int b = 0; b < blocks.size(); b++) {
            int known = guesses.size();
            for (int rank = 1; rank < blocks.get(b).readings().size(); rank++) {
                double weight = weight(blocks.get(b), rank);
                for (int g = 0; g < known && guesses.get(g).weight() * weight > MIN_WEIGHT; g++) {
                    byte[] ranks = guesses.get(g).ranks().clone();
                    ranks[b] = (byte) rank;
                    guesses.add(new Guess(ranks, guesses.get(g).weight() * weight));
                }
            }
            if (guesses.size() > known) {
                guesses.sort(Comparator.comparingDouble(Guess::weight).reversed());
                guesses.subList(Math.min(MAX_GUESSES, guesses.size()), guesses.size())
                        .clear();
            }
        }
        return guesses;
    }

    private static double weight(BlockList block, int rank) {
        return Math.exp(block.readings().get(rank).ratio() - block.best().ratio());
    }

    private FrameCode.Contents read(Guess guess) {
        byte[] nibbles = new byte[code.nibblesBefore(blocks.size())];
        for (int b = 0; b < blocks.size(); b++) {
            byte[] own = blocks.get(b).code().nibbles(shifts(guess, b));
            System.arraycopy(own, 0, nibbles, code.nibblesBefore(b), own.length);
        }
        return code.read(nibbles);
    }

    private int[] shifts(Guess guess) {
        int[] all = new int[code.symbols()];
        int filled = 0;
        for (int b = 0; b < blocks.size(); b++) {
            int[] own = shifts(guess, b);
            System.arraycopy(own, 0, all, filled, own.length);
            filled += own.length;
        }
        return all;
    }

    private int[] shifts(Guess guess, int block) {
        return blocks.get(block).readings().get(guess.ranks()[block]).shifts();
    }
}

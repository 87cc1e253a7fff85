package org.chirpgate.internal.lora.phy;

/**
 * The part of a frame's layout that is known before its header is read.
 *
 * @param sf the spreading factor, 5 to 12
 * @param explicit whether the first block begins with a header
 * @param sx127x whether SF6 is framed like the higher SFs, as the SX127x does it; it has no effect on other SFs
 */
public record Framing(int sf, boolean explicit, boolean sx127x) {
    /** Symbols that carry the sync word. */
    public static final int SYNC_SYMBOLS = 2;

    /** The shift of a sync symbol is this many times a nibble of the sync word. */
    public static final int SYNC_STEP = 8;

    private static final double LDRO_FROM_SECONDS = 0.016;

    public Framing {
        if (sf < 5 || sf > 12) {
            throw new IllegalArgumentException("sf " + sf + " is not from 5 to 12");
        }
        if (sx127x && sf == 6 && explicit) {
            throw new IllegalArgumentException("the SX127x has no explicit header at SF6");
        }
    }

    /** Returns the shift of the first or the second sync symbol. */
    public static int syncShift(int syncWord, int symbol, int chips) {
        return ((syncWord >> (4 - 4 * symbol)) & 15) * SYNC_STEP % chips;
    }

    /** Like {@link #syncShift}, as an SX126x sends it: a nibble from 8 up is a negative shift. */
    public static int signedSyncShift(int syncWord, int symbol, int chips) {
        int nibble = (byte) (syncWord << (4 * symbol)) >> 4;
        return Math.floorMod(nibble * SYNC_STEP, chips);
    }

    /** Returns the length of a symbol. */
    public int chips() {
        return 1 << sf;
    }

    /** Returns the length of the downchirps. Real chips cut the last quarter short by one chip. */
    public int downchirpChips() {
        return 9 * chips() / 4 - 1;
    }

    /** Returns the number of upchirps without data that follow the downchirps. */
    public int fillerSymbols() {
        return shortSymbols() ? 2 : 0;
    }

    /** Returns the code of the first block, which is the same whatever the header says. */
    public BlockCode firstBlock() {
        return new BlockCode(sf, shortSymbols() ? sf : sf - 2, 8);
    }

    /** Returns whether the usual rule turns low-data-rate optimisation on. Real devices break it both ways. */
    public boolean usualLdro(double bandwidthHz) {
        return chips() / bandwidthHz > LDRO_FROM_SECONDS;
    }

    private boolean shortSymbols() {
        return sf == 5 || (sf == 6 && !sx127x);
    }
}

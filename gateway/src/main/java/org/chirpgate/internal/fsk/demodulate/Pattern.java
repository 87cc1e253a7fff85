package org.chirpgate.internal.fsk.demodulate;

import org.chirpgate.internal.fsk.phy.FskFrame;

/**
 * The bits by which a frame is found: the last two bytes of the preamble, and the sync word. Chips differ in which bit
 * their preamble ends with.
 */
enum Pattern {
    ENDS_LOW(0xAAAA),
    ENDS_HIGH(0x5555);

    /** The shortest preamble has one byte more, which is left for the sender's power to rise. */
    static final int PREAMBLE_BITS = 16;

    static final int BITS = PREAMBLE_BITS + 8 * FskFrame.SYNC_BYTES;

    private final long bits;

    Pattern(long preamble) {
        bits = (preamble << (BITS - PREAMBLE_BITS)) | FskFrame.SYNC_WORD;
    }

    /** Returns a bit, counted from the first. Before that the preamble goes on, and after the last come zeros. */
    int bit(int index) {
        return index >= BITS ? 0 : (int) ((bits >> (BITS - 1 - (index < 0 ? index & 1 : index))) & 1);
    }

    /** Returns a bit between its two neighbours, as {@link BitFilter} takes them. */
    int triple(int index) {
        return (bit(index - 1) << 2) | (bit(index) << 1) | bit(index + 1);
    }

    /** Returns whether some bytes begin with it. */
    boolean begins(byte[] bytes) {
        long first = 0;
        for (int i = 0; i < BITS / 8; i++) {
            first = (first << 8) | (bytes[i] & 0xFF);
        }
        return first == bits;
    }
}

package org.chirpgate.internal.lora.phy;

import java.util.Arrays;

/**
 * The mapping between a payload and the data symbols of one kind of frame.
 *
 * @param ldro whether the blocks after the first are at reduced rate too
 */
public record FrameCode(Framing framing, Header header, boolean ldro) {
    /**
     * A payload read from nibbles.
     *
     * @param syndrome the CRC received XOR the CRC computed; 0 if they agree or the frame has none
     */
    public record Contents(byte[] payload, int syndrome) {}

    /** Returns the code of a block, counted from 0. */
    public BlockCode block(int index) {
        int sf = framing.sf();
        return index == 0 ? framing.firstBlock() : new BlockCode(sf, ldro ? sf - 2 : sf, header.codingRate());
    }

    /** Returns the number of interleaver blocks. */
    public int blocks() {
        return 1 + Math.ceilDiv(Math.max(0, usedNibbles() - block(0).rows()), block(1).rows());
    }

    /** Returns the number of data symbols. */
    public int symbols() {
        return block(0).symbols() + (blocks() - 1) * header.codingRate();
    }

    /** Returns how many nibbles precede a block. */
    public int nibblesBefore(int block) {
        return block == 0 ? 0 : block(0).rows() + (block - 1) * block(1).rows();
    }

    /** Returns the number of nibbles before the padding. */
    public int usedNibbles() {
        return headerNibbles() + 2 * header.length() + (header.crc() ? 4 : 0);
    }

    /** Returns the chirp shifts of the data symbols. */
    public int[] encode(byte[] payload) {
        if (payload.length != header.length()) {
            throw new IllegalArgumentException("payload has " + payload.length + " bytes, not " + header.length());
        }
        byte[] body = Arrays.copyOf(Whitening.apply(payload), payload.length + 2);
        int crc = PayloadCrc.of(payload);
        body[payload.length] = (byte) crc;
        body[payload.length + 1] = (byte) (crc >> 8);

        byte[] nibbles = Arrays.copyOf(header.nibbles(), nibblesBefore(blocks()));
        for (int i = headerNibbles(); i < nibbles.length; i++) {
            int at = i - headerNibbles();
            // Real chips pad with nibbles that are not zero, by a rule that is not known.
            int value = i < usedNibbles() ? body[at / 2] >> (4 * (at % 2)) : 5 * i + 3;
            nibbles[i] = (byte) (value & 15);
        }
        int[] shifts = new int[symbols()];
        int filled = 0;
        for (int b = 0; b < blocks(); b++) {
            int[] block = block(b).encode(nibbles, nibblesBefore(b));
            System.arraycopy(block, 0, shifts, filled, block.length);
            filled += block.length;
        }
        return shifts;
    }

    /** Reads the payload from the nibbles of all blocks. */
    public Contents read(byte[] nibbles) {
        byte[] whitened = new byte[header.length()];
        for (int i = 0; i < whitened.length; i++) {
            whitened[i] = (byte) byteAt(nibbles, i);
        }
        byte[] payload = Whitening.apply(whitened);
        if (!header.crc()) {
            return new Contents(payload, 0);
        }
        int received = byteAt(nibbles, payload.length) | (byteAt(nibbles, payload.length + 1) << 8);
        return new Contents(payload, received ^ PayloadCrc.of(payload));
    }

    private int byteAt(byte[] nibbles, int index) {
        int at = headerNibbles() + 2 * index;
        return nibbles[at] | (nibbles[at + 1] << 4);
    }

    private int headerNibbles() {
        return framing.explicit() ? Header.NIBBLES : 0;
    }
}

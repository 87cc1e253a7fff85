package org.chirpgate.internal.lora.phy;

import org.jspecify.annotations.Nullable;

/**
 * What a frame's header says, or what both ends agreed on in its place.
 *
 * @param length payload bytes
 * @param codingRate 5 to 8: the symbols in an interleaver block
 * @param crc whether two CRC bytes follow the payload
 */
public record Header(int length, int codingRate, boolean crc) {
    /** The size of an explicit header. */
    public static final int NIBBLES = 5;

    /** Which of the first 12 header bits each checksum bit covers, high bit first. */
    private static final int[] CHECKS = {
        0b1111_0000_0000, 0b1000_1110_0001, 0b0100_1001_1010, 0b0010_0101_0111, 0b0001_0010_1111
    };

    public Header {
        if (length < 0 || length > 255) {
            throw new IllegalArgumentException("length " + length + " is not from 0 to 255");
        }
        if (codingRate < 5 || codingRate > 8) {
            throw new IllegalArgumentException("codingRate " + codingRate + " is not from 5 to 8");
        }
    }

    /** Returns the header in the first five nibbles, or null if they are not a valid one. */
    public static @Nullable Header parse(byte[] nibbles) {
        int fields = (nibbles[0] << 8) | (nibbles[1] << 4) | nibbles[2];
        int codingRate = 4 + (nibbles[2] >> 1);
        if (codingRate < 5 || codingRate > 8 || checksum(fields) != ((nibbles[3] << 4) | nibbles[4])) {
            return null;
        }
        return new Header(fields >> 4, codingRate, (fields & 1) != 0);
    }

    /** Returns the five nibbles that are sent. */
    public byte[] nibbles() {
        int fields = (length << 4) | ((codingRate - 4) << 1) | (crc ? 1 : 0);
        int bits = (fields << 8) | checksum(fields);
        byte[] out = new byte[NIBBLES];
        for (int i = 0; i < NIBBLES; i++) {
            out[i] = (byte) ((bits >> (16 - 4 * i)) & 15);
        }
        return out;
    }

    private static int checksum(int fields) {
        int sum = 0;
        for (int mask : CHECKS) {
            sum = (sum << 1) | (Integer.bitCount(fields & mask) & 1);
        }
        return sum;
    }
}

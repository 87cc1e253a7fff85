package org.chirpgate.internal.lora.phy;

/**
 * The code of one interleaver block: Hamming code, diagonal interleaver and Gray mapping.
 *
 * <p>A block is a table with one codeword in each row. Column {@code i} holds bit {@code i} of every codeword and
 * becomes symbol {@code i}. Each parity column is therefore the XOR of some of the four data columns.
 *
 * @param sf the spreading factor
 * @param rows nibbles in the block: {@code sf}, or {@code sf - 2} at reduced rate
 * @param symbols 5 to 8, for coding rates 4/5 to 4/8
 */
public record BlockCode(int sf, int rows, int symbols) {
    /** The first four columns carry the nibbles themselves. */
    public static final int DATA_COLUMNS = 4;

    private static final int[] HAMMING_TAPS = {0b0001, 0b0010, 0b0100, 0b1000, 0b0111, 0b1110, 0b1011, 0b1101};

    /** Returns the set of data columns, as a bit mask, whose XOR is this column. */
    public int taps(int index) {
        return symbols == 5 && index == DATA_COLUMNS ? 0b1111 : HAMMING_TAPS[index];
    }

    /** Returns the distance between the chirp shifts that can be sent: 1, or 4 at reduced rate. */
    public int spacing() {
        return 1 << (sf - rows);
    }

    /** Returns the chirp shift that sends a column as symbol {@code index}. */
    public int shift(int index, int column) {
        int value = rotateLeft(column, rows - index % rows);
        for (int step = 1; step < rows; step *= 2) {
            value ^= value >> step;
        }
        return value << (sf - rows);
    }

    /** Returns the column that symbol {@code index} carries, taking the nearest shift that can be sent. */
    public int column(int index, int shift) {
        int value = ((shift + spacing() / 2) >> (sf - rows)) & ((1 << rows) - 1);
        return rotateLeft(value ^ (value >> 1), index % rows);
    }

    /** Returns the shifts for the {@code rows} nibbles that begin at {@code offset}. */
    public int[] encode(byte[] nibbles, int offset) {
        int[] shifts = new int[symbols];
        for (int i = 0; i < symbols; i++) {
            int column = 0;
            for (int row = 0; row < rows; row++) {
                column |= (Integer.bitCount(nibbles[offset + row] & taps(i)) & 1) << row;
            }
            shifts[i] = shift(i, column);
        }
        return shifts;
    }

    /** Returns the nibbles in the data columns of a block. It corrects nothing. */
    public byte[] nibbles(int[] shifts) {
        byte[] out = new byte[rows];
        for (int i = 0; i < DATA_COLUMNS; i++) {
            int column = column(i, shifts[i]);
            for (int row = 0; row < rows; row++) {
                out[row] = (byte) (out[row] | (((column >> row) & 1) << i));
            }
        }
        return out;
    }

    private int rotateLeft(int word, int places) {
        return ((word << places) | (word >> (rows - places))) & ((1 << rows) - 1);
    }
}

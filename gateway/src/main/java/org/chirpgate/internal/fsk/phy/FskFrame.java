package org.chirpgate.internal.fsk.phy;

import java.util.Arrays;

/**
 * The bytes of a frame as Semtech's chips send them, each with its high bit first: a preamble, the sync word, and a
 * <em>body</em>. The body is a length byte, the payload and a CRC of both, all whitened.
 */
public final class FskFrame {
    public static final int SYNC_WORD = 0xC194C1;
    public static final int SYNC_BYTES = 3;
    public static final int PREAMBLE_BYTES = 5;
    public static final int MAX_PAYLOAD_BYTES = 255;

    /** The SX1302 sends no fewer. */
    public static final int MIN_PREAMBLE_BYTES = 3;

    /** 41 ms at 50 kbit/s. The chips' register holds more, but nothing in LoRaWAN asks for it. */
    public static final int MAX_PREAMBLE_BYTES = 255;

    private static final byte PREAMBLE = (byte) 0xAA;
    private static final int CRC_BYTES = 2;

    private FskFrame() {}

    /**
     * Returns a whole frame.
     *
     * @param crc whether it has one, as LoRaWAN demands in both directions
     */
    public static byte[] encode(byte[] payload, int preambleBytes, boolean crc) {
        if (payload.length > MAX_PAYLOAD_BYTES) {
            throw new IllegalArgumentException("an FSK payload of " + payload.length + " bytes is over 255");
        }
        if (preambleBytes < MIN_PREAMBLE_BYTES || preambleBytes > MAX_PREAMBLE_BYTES) {
            throw new IllegalArgumentException("an FSK preamble of " + preambleBytes + " bytes is not from 3 to 255");
        }
        byte[] body = new byte[bodyBytes(payload.length)];
        body[0] = (byte) payload.length;
        System.arraycopy(payload, 0, body, 1, payload.length);
        int sum = crc(body, body.length - CRC_BYTES);
        body[body.length - 2] = (byte) (sum >> 8);
        body[body.length - 1] = (byte) sum;

        int sent = body.length - (crc ? 0 : CRC_BYTES);
        byte[] frame = new byte[preambleBytes + SYNC_BYTES + sent];
        Arrays.fill(frame, 0, preambleBytes, PREAMBLE);
        for (int i = 0; i < SYNC_BYTES; i++) {
            frame[preambleBytes + i] = (byte) (SYNC_WORD >> (8 * (SYNC_BYTES - 1 - i)));
        }
        System.arraycopy(whiten(body), 0, frame, preambleBytes + SYNC_BYTES, sent);
        return frame;
    }

    /** Returns the size of a body with a CRC. */
    public static int bodyBytes(int payloadBytes) {
        return 1 + payloadBytes + CRC_BYTES;
    }

    /** Returns the payload's length, given the first byte of a body. */
    public static int payloadBytes(byte first) {
        return whiten(new byte[] {first})[0] & 0xFF;
    }

    /** Returns the payload of a body with a CRC, whether or not that holds. */
    public static byte[] payload(byte[] body) {
        return Arrays.copyOfRange(whiten(body), 1, body.length - CRC_BYTES);
    }

    /** Returns whether a body ends with the CRC of the rest. */
    public static boolean crcHolds(byte[] body) {
        byte[] plain = whiten(body);
        int end = plain.length - CRC_BYTES;
        return crc(plain, end) == (((plain[end] & 0xFF) << 8) | (plain[end + 1] & 0xFF));
    }

    /** The polynomial is CCITT's, the start is 0x1D0F, and the result is inverted. */
    static int crc(byte[] bytes, int count) {
        int sum = 0x1D0F;
        for (int i = 0; i < count; i++) {
            sum ^= (bytes[i] & 0xFF) << 8;
            for (int bit = 0; bit < 8; bit++) {
                sum = (sum << 1) ^ ((sum & 0x8000) == 0 ? 0 : 0x11021);
            }
        }
        return sum ^ 0xFFFF;
    }

    /** Adds the sequence of x^9 + x^5 + 1 from all ones, bit by bit in the order of sending. It is its own inverse. */
    static byte[] whiten(byte[] bytes) {
        byte[] out = bytes.clone();
        int register = 0x1FF;
        for (int bit = 0; bit < 8 * out.length; bit++) {
            out[bit / 8] ^= (byte) ((register & 1) << (7 - bit % 8));
            register = (register >> 1) | (((register ^ (register >> 5)) & 1) << 8);
        }
        return out;
    }
}

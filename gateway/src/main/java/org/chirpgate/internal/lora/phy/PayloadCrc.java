package org.chirpgate.internal.lora.phy;

/** The 16-bit check that may follow a payload. */
public final class PayloadCrc {
    private static final int POLYNOMIAL = 0x11021;

    private PayloadCrc() {}

    /**
     * Returns the payload's remainder modulo the CCITT polynomial. No zero bits are appended, so the last two bytes
     * enter unmixed, and an error in them cancels the same error in the CRC field.
     */
    public static int of(byte[] payload) {
        int remainder = 0;
        for (byte b : payload) {
            remainder = (remainder << 8) | (b & 0xFF);
            for (int bit = 7; bit >= 0; bit--) {
                remainder ^= ((remainder >> (16 + bit)) & 1) * (POLYNOMIAL << bit);
            }
        }
        return remainder;
    }
}

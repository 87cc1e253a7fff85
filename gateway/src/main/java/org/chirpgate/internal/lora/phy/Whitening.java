package org.chirpgate.internal.lora.phy;

/** The payload's scrambler. */
public final class Whitening {
    private static final int TAPS = 0xB8;

    private Whitening() {}

    /** Returns the bytes XORed with the whitening sequence. Applied twice, it gives the input back. */
    public static byte[] apply(byte[] bytes) {
        byte[] out = new byte[bytes.length];
        int register = 0xFF;
        for (int i = 0; i < bytes.length; i++) {
            out[i] = (byte) (bytes[i] ^ register);
            register = ((register << 1) | (Integer.bitCount(register & TAPS) & 1)) & 0xFF;
        }
        return out;
    }
}

package org.chirpgate.internal.rehearsal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.HexFormat;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;

/**
 * As much of LoRaWAN 1.0.4 as the demo needs: one device with fixed keys and nonces, whose frames carry no data. So each
 * frame can be checked against the one right answer. A gateway needs none of this.
 */
public final class DemoFrames implements JoinFrames {
    private static final int BLOCK_BYTES = 16;
    private static final int MIC_BYTES = 4;
    private static final byte[] APP_KEY = HexFormat.of().parseHex("000102030405060708090a0b0c0d0e0f");
    private static final long JOIN_EUI = 0x0016_c001_0000_0000L;
    private static final long DEV_EUI = 0x0016_c001_0000_0001L;
    private static final short DEV_NONCE = 1;
    private static final int DEV_ADDR = 0x00c0_ffee;

    /** JoinNonce 1, and NetID 0, which is for experiments. */
    private static final byte[] NONCE_AND_NET = {1, 0, 0, 0, 0, 0};

    // The first byte of each kind of frame.
    private static final byte JOIN_REQUEST = 0x00;
    private static final byte JOIN_ACCEPT = 0x20;
    private static final byte UNCONFIRMED_DOWN = 0x60;
    private static final byte CONFIRMED_UP = (byte) 0x80;

    private static final byte ACK_BIT = 0x20;

    @Override
    public byte[] joinRequest() {
        byte[] message = bytes(19)
                .put(JOIN_REQUEST)
                .putLong(JOIN_EUI)
                .putLong(DEV_EUI)
                .putShort(DEV_NONCE)
                .array();
        return join(message, mic(APP_KEY, message));
    }

    @Override
    public byte[] joinAccept(byte[] joinRequest) {
        check("join request", joinRequest, joinRequest());
        return accept();
    }

    @Override
    public byte[] confirmedUplink(byte[] joinAccept) {
        check("join accept", joinAccept, accept());
        return data(CONFIRMED_UP);
    }

    @Override
    public byte[] acknowledgement(byte[] confirmedUplink) {
        check("confirmed uplink", confirmedUplink, data(CONFIRMED_UP));
        return data(UNCONFIRMED_DOWN);
    }

    @Override
    public void checkAcknowledgement(byte[] acknowledgement) {
        check("acknowledgement", acknowledgement, data(UNCONFIRMED_DOWN));
    }

    /** The server encrypts with AES's decryption, so that a device needs only the other direction. */
    private static byte[] accept() {
        byte[] fields = bytes(12)
                .put(NONCE_AND_NET)
                .putInt(DEV_ADDR)
                .put((byte) 0) // DLSettings
                .put((byte) 1) // RxDelay
                .array();
        byte[] header = {JOIN_ACCEPT};
        return join(header, aes(Cipher.DECRYPT_MODE, APP_KEY, join(fields, mic(APP_KEY, join(header, fields)))));
    }

    /** Returns the session's first frame in one direction. */
    private static byte[] data(byte type) {
        boolean down = type == UNCONFIRMED_DOWN;
        byte[] message =
                bytes(8).put(type).putInt(DEV_ADDR).put(down ? ACK_BIT : 0).array();
        byte[] blockB0 = bytes(BLOCK_BYTES)
                .put((byte) 0x49)
                .put(5, (byte) (down ? 1 : 0))
                .putInt(6, DEV_ADDR)
                .put(15, (byte) message.length)
                .array();
        byte[] seed = bytes(BLOCK_BYTES)
                .put((byte) 1)
                .put(NONCE_AND_NET)
                .putShort(DEV_NONCE)
                .array();
        byte[] nwkSKey = aes(Cipher.ENCRYPT_MODE, APP_KEY, seed);
        return join(message, mic(nwkSKey, join(blockB0, message)));
    }

    /** The start of AES-CMAC (RFC 4493), which the JDK lacks, for a message that does not fill its last block. */
    private static byte[] mic(byte[] key, byte[] message) {
        byte[] padded = Arrays.copyOf(message, (message.length / BLOCK_BYTES + 1) * BLOCK_BYTES);
        padded[message.length] = (byte) 0x80;
        byte[] subkey = doubled(doubled(aes(Cipher.ENCRYPT_MODE, key, new byte[BLOCK_BYTES])));
        byte[] state = new byte[BLOCK_BYTES];
        for (int at = 0; at < padded.length; at += BLOCK_BYTES) {
            boolean last = at + BLOCK_BYTES == padded.length;
            for (int i = 0; i < BLOCK_BYTES; i++) {
                state[i] ^= (byte) (padded[at + i] ^ (last ? subkey[i] : 0));
            }
            state = aes(Cipher.ENCRYPT_MODE, key, state);
        }
        return Arrays.copyOf(state, MIC_BYTES);
    }

    private static byte[] doubled(byte[] block) {
        long high = ByteBuffer.wrap(block).getLong(0);
        long low = ByteBuffer.wrap(block).getLong(Long.BYTES);
        return ByteBuffer.allocate(BLOCK_BYTES)
                .putLong((high << 1) | (low >>> 63))
                .putLong((low << 1) ^ (high < 0 ? 0x87 : 0))
                .array();
    }

    @SuppressWarnings("InsecureCryptoUsage") // LoRaWAN is defined on single blocks, and the key is no secret.
    private static byte[] aes(int mode, byte[] key, byte[] block) {
        try {
            Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
            cipher.init(mode, new SecretKeySpec(key, "AES"));
            return cipher.doFinal(block);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no AES: " + e.getMessage(), e);
        }
    }

    private static void check(String what, byte[] frame, byte[] right) {
        if (!Arrays.equals(frame, right)) {
            throw new IllegalStateException("the " + what + " is damaged");
        }
    }

    private static ByteBuffer bytes(int count) {
        return ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static byte[] join(byte[] first, byte[] second) {
        return bytes(first.length + second.length).put(first).put(second).array();
    }
}

package org.chirpgate.internal.radio.vita49;

import java.nio.ByteBuffer;

/** Writes packets as the DIFI standard lays them out. */
public final class Difi {
    public static final int INT8 = 0xA00003C7;
    public static final int INT16 = 0xA00007CF;

    private Difi() {}

    public static byte[] context(int streamId, double rateHz, double centerHz, int format) {
        return ByteBuffer.allocate(108)
                .putInt(0, 0x49E0001B)
                .putInt(4, streamId)
                .putInt(28, 0xFBB98000)
                .putLong(52, (long) (centerHz * (1 << 20)))
                .putLong(76, (long) (rateHz * (1 << 20)))
                .putInt(100, format)
                .array();
    }

    public static byte[] data(int streamId, long number, long picoseconds, byte[] samples) {
        return ByteBuffer.allocate(28 + samples.length)
                .putInt(0x18E00000 | (int) (number & 15) << 16 | (7 + samples.length / 4))
                .putInt(streamId)
                .putLong(0x006A621E00000000L)
                .putInt(1_700_000_000 + (int) (picoseconds / 1_000_000_000_000L))
                .putLong(picoseconds % 1_000_000_000_000L)
                .put(samples)
                .array();
    }
}

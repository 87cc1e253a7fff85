package org.chirpgate.internal.receive;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Takes one antenna's samples out of bytes that hold one sample of each antenna in turn. */
final class Deinterleaver {
    private static final VarHandle SHORTS = view(short[].class);
    private static final VarHandle INTS = view(int[].class);
    private static final VarHandle LONGS = view(long[].class);

    private Deinterleaver() {}

    /** Fills the first {@code bytes} of {@code out} with samples of 2, 4 or 8 bytes. */
    static void copy(byte[] all, int antenna, int antennas, int sampleBytes, byte[] out, int bytes) {
        int first = antenna * sampleBytes;
        switch (sampleBytes) {
            case Short.BYTES -> {
                for (int at = 0; at < bytes; at += Short.BYTES) {
                    SHORTS.set(out, at, (short) SHORTS.get(all, first + at * antennas));
                }
            }
            case Integer.BYTES -> {
                for (int at = 0; at < bytes; at += Integer.BYTES) {
                    INTS.set(out, at, (int) INTS.get(all, first + at * antennas));
                }
            }
            default -> {
                for (int at = 0; at < bytes; at += Long.BYTES) {
                    LONGS.set(out, at, (long) LONGS.get(all, first + at * antennas));
                }
            }
        }
    }

    private static VarHandle view(Class<?> type) {
        return MethodHandles.byteArrayViewVarHandle(type, ByteOrder.nativeOrder());
    }
}

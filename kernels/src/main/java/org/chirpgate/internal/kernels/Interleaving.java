package org.chirpgate.internal.kernels;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Bytes that hold one sample of each antenna in turn. Buffers are used from their positions, which do not move.
 *
 * @param sampleBytes the size of one antenna's sample: 2, 4 or 8
 */
public record Interleaving(int antennas, int sampleBytes) {
    /** Bounds the memory and the work of one radio. Few SDRs have more on one clock. */
    public static final int MAX_ANTENNAS = 8;

    private static final VarHandle SHORTS = view(short[].class);
    private static final VarHandle INTS = view(int[].class);
    private static final VarHandle LONGS = view(long[].class);

    /** Copies one antenna's samples out of those of all. */
    public void extract(ByteBuffer all, int antenna, ByteBuffer one, int samples) {
        copy(
                all,
                all.position() + antenna * sampleBytes,
                antennas * sampleBytes,
                one,
                one.position(),
                sampleBytes,
                samples);
    }

    /** Copies one antenna's samples to their places among those of all. */
    public void insert(ByteBuffer one, int antenna, ByteBuffer all, int samples) {
        copy(
                one,
                one.position(),
                sampleBytes,
                all,
                all.position() + antenna * sampleBytes,
                antennas * sampleBytes,
                samples);
    }

    private void copy(ByteBuffer in, int from, int inStep, ByteBuffer out, int to, int outStep, int samples) {
        if (antennas == 1) {
            out.put(to, in, from, samples * sampleBytes);
            return;
        }
        for (int i = 0; i < samples; i++) {
            switch (sampleBytes) {
                case Short.BYTES -> SHORTS.set(out, to + i * outStep, (short) SHORTS.get(in, from + i * inStep));
                case Integer.BYTES -> INTS.set(out, to + i * outStep, (int) INTS.get(in, from + i * inStep));
                default -> LONGS.set(out, to + i * outStep, (long) LONGS.get(in, from + i * inStep));
            }
        }
    }

    private static VarHandle view(Class<?> type) {
        return MethodHandles.byteBufferViewVarHandle(type, ByteOrder.nativeOrder());
    }
}

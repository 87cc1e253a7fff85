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
    private static final VarHandle ARRAY_SHORTS =
            MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.nativeOrder());
    private static final VarHandle ARRAY_INTS =
            MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());
    private static final VarHandle ARRAY_LONGS =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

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

    /** Does the same between the starts of two arrays, which is three times as fast. */
    public void extract(byte[] all, int antenna, byte[] one, int samples) {
        switch (sampleBytes) {
            case Short.BYTES -> {
                for (int i = 0, at = 2 * antenna; i < samples; i++, at += 2 * antennas) {
                    ARRAY_SHORTS.set(one, 2 * i, (short) ARRAY_SHORTS.get(all, at));
                }
            }
            case Integer.BYTES -> {
                for (int i = 0, at = 4 * antenna; i < samples; i++, at += 4 * antennas) {
                    ARRAY_INTS.set(one, 4 * i, (int) ARRAY_INTS.get(all, at));
                }
            }
            default -> {
                for (int i = 0, at = 8 * antenna; i < samples; i++, at += 8 * antennas) {
                    ARRAY_LONGS.set(one, 8 * i, (long) ARRAY_LONGS.get(all, at));
                }
            }
        }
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

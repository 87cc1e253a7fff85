package org.chirpgate.internal.radio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.chirpgate.SampleFormat;
import org.jspecify.annotations.Nullable;

/** A radio's latest samples by their count, for a transmitter that listens. Safe on any thread. */
public final class SampleHistory {
    /** Outlasts the pauses of a busy machine, during which the listener reads nothing. */
    private static final double SECONDS = 0.5;

    private static final int MAX_BYTES = 32 << 20;

    /** The zero of an RTL-SDR, as {@link SampleFormat#CU8} has it. */
    private static final float UNSIGNED_ZERO = 127.4f;

    private ByteBuffer ring = ByteBuffer.allocate(0);
    private @Nullable Tuning tuning;
    private long epoch = -1;

    // The samples from first up to end have come without a gap.
    private long first;
    private long end;

    synchronized void append(long ofEpoch, long from, Tuning now, ByteBuffer samples) {
        int size = now.bytesPerSample();
        if (!now.equals(tuning)) {
            int capacity = Math.clamp((long) (SECONDS * now.rateHz()), 1, MAX_BYTES / size);
            ring = ByteBuffer.allocate(capacity * size).order(ByteOrder.LITTLE_ENDIAN);
            tuning = now;
        }
        if (ofEpoch != epoch || from != end) {
            epoch = ofEpoch;
            first = from;
        }
        end = from + samples.remaining() / size;
        for (int done = 0; done < samples.remaining(); ) {
            int at = (int) ((from * size + done) % ring.capacity());
            int bytes = Math.min(samples.remaining() - done, ring.capacity() - at);
            ring.put(at, samples, samples.position() + done, bytes);
            done += bytes;
        }
        first = Math.max(first, end - ring.capacity() / size);
    }

    /** Writes the first antenna's samples as I, Q pairs with a full scale of 1, and returns whether all of them were still there. */
    public synchronized boolean read(long ofEpoch, long from, float[] iq, int samples) {
        if (tuning == null || ofEpoch != epoch || from < first || from + samples > end) {
            return false;
        }
        SampleFormat format = tuning.format();
        int step = format.bytesPerSample() / 2;
        int otherAntennas = tuning.bytesPerSample() - format.bytesPerSample();
        int at = (int) (from * tuning.bytesPerSample() % ring.capacity());
        for (int i = 0; i < 2 * samples; i++) {
            iq[i] = switch (format) {
                case CU8 -> (Byte.toUnsignedInt(ring.get(at)) - UNSIGNED_ZERO) / 128;
                case CS8 -> ring.get(at) / 128f;
                case CS16 -> ring.getShort(at) / 32768f;
                case CF32 -> ring.getFloat(at);
            };
            at += i % 2 == 0 ? step : step + otherAntennas;
            at = at == ring.capacity() ? 0 : at;
        }
        return true;
    }
}

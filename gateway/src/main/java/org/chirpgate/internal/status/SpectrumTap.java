package org.chirpgate.internal.status;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.BiConsumer;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.kernels.Interleaving;
import org.jspecify.annotations.Nullable;

/**
 * Copies one excerpt of a radio's stream for each row of the waterfall, and leaves the arithmetic to another thread.
 * Input that comes faster than that thread looks costs rows, not time or memory.
 */
final class SpectrumTap {
    static final int EXCERPT_SAMPLES = 8192;
    private static final int EXCERPTS = 8;

    private static final class Excerpt {
        private final ByteBuffer bytes = ByteBuffer.allocate(EXCERPT_SAMPLES * SampleFormat.CF32.bytesPerSample())
                .order(ByteOrder.LITTLE_ENDIAN);
        private SampleFormat format = SampleFormat.CF32;
    }

    private final BlockingQueue<Excerpt> free = new ArrayBlockingQueue<>(EXCERPTS);
    private final BlockingQueue<Excerpt> full = new ArrayBlockingQueue<>(EXCERPTS);
    private volatile int gapSamples;
    private @Nullable Excerpt filling;
    private long samplesToSkip;

    SpectrumTap() {
        for (int i = 0; i < EXCERPTS; i++) {
            free.add(new Excerpt());
        }
    }

    /** Sets the distance from the start of one excerpt to the start of the next. */
    void stride(int samples) {
        gapSamples = Math.max(0, samples - EXCERPT_SAMPLES);
    }

    /** Looks at the first antenna in the next block, which starts on a whole sample, without moving its position. For one thread. */
    void accept(SampleFormat format, int antennas, ByteBuffer block) {
        int size = format.bytesPerSample();
        int width = antennas * size;
        int at = block.position();
        int left = block.remaining() / width;
        while (left > samplesToSkip) {
            at += (int) samplesToSkip * width;
            left -= (int) samplesToSkip;
            samplesToSkip = 0;
            Excerpt excerpt = filling != null ? filling : free.poll();
            if (excerpt == null) {
                return;
            }
            ByteBuffer bytes = excerpt.bytes;
            if (filling == null || excerpt.format != format) {
                excerpt.format = format;
                bytes.clear().limit(EXCERPT_SAMPLES * size);
            }
            int count = Math.min(left, bytes.remaining() / size);
            new Interleaving(antennas, size).extract(block.slice(at, count * width), 0, bytes, count);
            bytes.position(bytes.position() + count * size);
            at += count * width;
            left -= count;
            filling = bytes.hasRemaining() ? excerpt : null;
            if (filling == null) {
                full.add(excerpt);
                samplesToSkip = gapSamples;
            }
        }
        samplesToSkip -= left;
    }

    /** Lends each finished excerpt to a reader. */
    void drain(BiConsumer<SampleFormat, ByteBuffer> reader) {
        for (int count = full.size(); count > 0; count--) {
            Excerpt excerpt = full.remove();
            reader.accept(excerpt.format, excerpt.bytes.flip());
            free.add(excerpt);
        }
    }
}

package org.chirpgate.internal.recording;

import java.io.Closeable;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a recording block by block into buffers that it reuses. A block is whole samples of one capture. */
public final class SampleReader implements Closeable {
    /** Small enough to be still in the cache when the receiver copies it. */
    private static final int BLOCK_BYTES = 1 << 18;

    private static final int PAGE_BYTES = 4096;

    private final Recording recording;
    private final List<Capture> captures;
    private final InputStream in;
    private final @Nullable FileChannel file;
    private final long from;
    private final long to;
    private final int frameBytes;
    private final ByteBuffer raw;
    private final ByteBuffer view;
    private final ByteBuffer converted;

    private int captureIndex = -1;
    private long captureEnd;
    private long bytesRead;
    private long firstSample;
    private int count;
    private boolean cutShort;
    private volatile boolean stopped;

    SampleReader(Recording recording, InputStream in, long from, long to) {
        this.recording = recording;
        this.in = in;
        this.from = from;
        this.to = to;
        captures = recording.captures();
        frameBytes = recording.frameBytes();
        file = in instanceof FileInputStream plain ? plain.getChannel() : null;
        raw = file != null ? fileBuffer(BLOCK_BYTES) : ByteBuffer.allocate(BLOCK_BYTES);
        view = raw.duplicate().order(recording.type().order());
        converted = ByteBuffer.allocate(
                        recording.isConverted() ? BLOCK_BYTES / frameBytes * recording.antennas() * 2 * Float.BYTES : 0)
                .order(ByteOrder.LITTLE_ENDIAN);
    }

    /**
     * Returns room for reading a file into, which begins on a page. Large allocations begin 16 bytes past one, and there
     * the system's copy takes some AMD processors five times as long.
     */
    public static ByteBuffer fileBuffer(int bytes) {
        return ByteBuffer.allocateDirect(bytes + 2 * PAGE_BYTES)
                .alignedSlice(PAGE_BYTES)
                .slice(0, bytes);
    }

    /** Loads the next block, and returns whether there is one. A pipe waits for a sample, not for a full block. */
    public boolean next() throws IOException {
        raw.flip().position(count * frameBytes);
        raw.compact();
        firstSample += count;
        count = 0;
        try {
            while (firstSample == captureEnd && firstSample < to) {
                enterCapture();
            }
            return firstSample < to && !stopped && fill();
        } catch (EOFException e) {
            cutShort = true;
            return false;
        } catch (IOException e) {
            throw new IOException("cannot read all of " + recording.name() + ": " + e.getMessage(), e);
        }
    }

    /** Makes the next block the end. Unlike the other methods, it is safe on any thread. */
    public void stop() {
        stopped = true;
    }

    public Capture capture() {
        return captures.get(captureIndex);
    }

    /** Returns where the block begins among the stored samples. */
    public long firstSample() {
        return firstSample;
    }

    /** Returns the length of the block in samples. */
    public int count() {
        return count;
    }

    /** Returns one radio's part of the block, its antennas interleaved, in the recording's {@link Recording#format}. It is valid until the next call. */
    public ByteBuffer samples(int radio) {
        view.limit(count * frameBytes).position(0);
        if (!recording.isConverted()) {
            return view;
        }
        int antennas = recording.antennas();
        converted.clear();
        for (int i = 0; i < count; i++) {
            for (int stream = radio * antennas; stream < (radio + 1) * antennas; stream++) {
                converted.putFloat(component(stream, i, 0)).putFloat(component(stream, i, 1));
            }
        }
        return converted.flip();
    }

    /** Returns I (part 0) or Q (part 1) of a sample of the block, with full scale at 1. */
    public float component(int stream, int sample, int part) {
        SampleType type = recording.type();
        int stored = 2 * stream + (recording.swapped() ? 1 - part : part);
        return type.component(view, sample * frameBytes + stored * type.bytesPerSample() / 2);
    }

    /** Returns the block as it is stored. It is valid until the next call. */
    public ByteBuffer storedBytes() {
        return view.limit(count * frameBytes).position(0);
    }

    /** Returns whether {@link #next} would have to wait for a pipe. */
    boolean isDry() throws IOException {
        return recording.isPipe() && raw.position() - count * frameBytes + in.available() < frameBytes;
    }

    /** Returns whether the bytes ended in the middle of a sample, or before the end that a header promised. */
    public boolean wasCutShort() {
        return cutShort;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private void enterCapture() throws IOException {
        captureIndex++;
        captureEnd = captureIndex + 1 < captures.size()
                ? captures.get(captureIndex + 1).firstSample()
                : Long.MAX_VALUE;
        long unwanted = Math.clamp(from, firstSample, captureEnd) - firstSample;
        long bytes = capture().headerBytes() + unwanted * frameBytes;
        in.skipNBytes(bytes);
        bytesRead += bytes;
        firstSample += unwanted;
    }

    private boolean fill() throws IOException {
        long endByte = recording.layout().endByte();
        long wanted = Math.min(Math.min(captureEnd, to) - firstSample, BLOCK_BYTES / frameBytes) * frameBytes;
        raw.limit(raw.position() + Math.clamp(endByte - bytesRead, 0, (int) wanted - raw.position()));
        while (raw.position() < frameBytes) {
            int read = raw.hasRemaining() ? read() : -1;
            if (read < 0) {
                boolean promised = endByte != SampleLayout.TO_THE_END && bytesRead < endByte;
                cutShort = promised || raw.position() > 0 || captureIndex + 1 < captures.size();
                return false;
            }
            bytesRead += read;
        }
        count = raw.position() / frameBytes;
        view.limit(count * frameBytes);
        return true;
    }

    private int read() throws IOException {
        if (file != null) {
            return file.read(raw);
        }
        int read = in.read(raw.array(), raw.arrayOffset() + raw.position(), raw.remaining());
        raw.position(raw.position() + Math.max(0, read));
        return read;
    }
}

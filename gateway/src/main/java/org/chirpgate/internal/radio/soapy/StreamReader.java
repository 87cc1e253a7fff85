package org.chirpgate.internal.radio.soapy;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import org.chirpgate.internal.kernels.Interleaving;
import org.chirpgate.internal.radio.SampleClock;
import org.chirpgate.internal.radio.SampleQueue;
import org.chirpgate.internal.radio.Tuning;

/** Moves a stream's samples into the queue, and turns overflows and jumps of the radio's time into gaps. */
final class StreamReader {
    /** A stop waits this long for a radio that has gone quiet. */
    private static final Duration TIMEOUT = Duration.ofMillis(50);

    /** A driver that rounds its times may be off by a sample, and none loses so few. */
    private static final int JITTER_SAMPLES = 1;

    private final SoapyStream stream;
    private final List<ByteBuffer> antennas;
    private final Interleaving layout;

    /** The samples of all antennas. With one, it is that antenna's buffer. */
    private final ByteBuffer bytes;

    private final SampleQueue queue;
    private final Tuning tuning;
    private final boolean hasClock;
    private final Duration patience;

    private long deadlineNanos;
    private boolean overflowed;
    private long stampNanos;

    /** How many samples have come from the last stamped one on, or -1 before the first. */
    private long sinceStamp = -1;

    StreamReader(SoapyStream stream, SampleQueue queue, Tuning tuning, boolean hasClock, Duration patience) {
        this.stream = stream;
        this.queue = queue;
        this.tuning = tuning;
        this.hasClock = hasClock;
        this.patience = patience;
        antennas = stream.buffers().stream().map(MemorySegment::asByteBuffer).toList();
        layout = new Interleaving(antennas.size(), tuning.format().bytesPerSample());
        bytes = antennas.size() == 1
                ? antennas.getFirst()
                : ByteBuffer.allocate(antennas.size() * antennas.getFirst().capacity());
        deadlineNanos = System.nanoTime() + patience.toNanos();
    }

    /**
     * Waits for samples, and returns how many came.
     *
     * @throws IOException if the stream has failed or stays silent, which is how most drivers show an unplugged radio
     */
    int read() throws IOException {
        int result = stream.read(TIMEOUT.toNanos() / 1000);
        if (result > 0) {
            deadlineNanos = System.nanoTime() + patience.toNanos();
            return result;
        }
        if (result == SoapyStream.OVERFLOW || result == SoapyStream.CORRUPTION) {
            overflowed = true;
        } else if (result != 0 && result != SoapyStream.TIMEOUT) {
            throw stream.failure("the stream has failed", result);
        }
        if (System.nanoTime() - deadlineNanos > 0) {
            throw new IOException("the radio is open but sends nothing");
        }
        return 0;
    }

    /** Queues the samples of the last read. */
    void deliver(int samples) {
        boolean stamped = hasClock && stream.hasTime();
        if (stamped && sinceStamp >= 0) {
            long gap = Math.round((stream.timeNanos() - stampNanos) * 1e-9 * tuning.rateHz()) - sinceStamp;
            if (Math.abs(gap) > JITTER_SAMPLES) {
                queue.jump((double) gap, tuning.rateHz());
            }
        } else if (overflowed) {
            SampleClock.Reading now = queue.clock().read();
            queue.overflow(Math.max(1, now.present() - now.arrived() - samples));
            sinceStamp = -1;
        }
        overflowed = false;
        if (stamped) {
            stampNanos = stream.timeNanos();
            sinceStamp = 0;
            queue.clock().stamp(stampNanos);
        }
        if (sinceStamp >= 0) {
            sinceStamp += samples;
        }
        bytes.clear().limit(samples * tuning.bytesPerSample());
        if (antennas.size() > 1) {
            for (int antenna = 0; antenna < antennas.size(); antenna++) {
                layout.insert(antennas.get(antenna), antenna, bytes, samples);
            }
        }
        queue.write(bytes);
    }
}

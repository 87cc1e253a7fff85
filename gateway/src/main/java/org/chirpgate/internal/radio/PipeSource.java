package org.chirpgate.internal.radio;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Reads raw samples from standard input. */
public final class PipeSource {
    /** A writer this far ahead of the clock is a program that can wait, and not a radio. */
    private static final double AHEAD_SECONDS = 1;

    private static final long WAIT_NANOS = 2_000_000;

    private PipeSource() {}

    public static Source open(InputStream in, SampleQueue queue, Tuning tuning) {
        return new ThreadSource(open -> {
            try {
                copy(in, queue, tuning, open);
                queue.end("");
            } catch (IOException e) {
                queue.end("cannot be read: " + e.getMessage());
            }
        });
    }

    private static void copy(InputStream in, SampleQueue queue, Tuning tuning, BooleanSupplier open)
            throws IOException {
        byte[] bytes = new byte[SampleBlock.BYTES];
        ByteBuffer view = ByteBuffer.wrap(bytes);
        int count = in.read(bytes);
        long beganNanos = System.nanoTime();
        double airSeconds = 0;
        for (; count >= 0 && open.getAsBoolean(); count = in.read(bytes)) {
            // Holding up a radio would only make it drop samples unseen, so for one the queue sheds instead.
            while (!queue.hasRoom() && airSeconds > (System.nanoTime() - beganNanos) * 1e-9 + AHEAD_SECONDS) {
                queue.runsFree();
                LockSupport.parkNanos(WAIT_NANOS);
            }
            queue.write(view.clear().limit(count));
            airSeconds += count / (tuning.rateHz() * tuning.format().bytesPerSample());
        }
    }
}

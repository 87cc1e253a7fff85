package org.chirpgate.internal.cli;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.function.BooleanSupplier;
import org.chirpgate.internal.live.OutputQueue;
import org.chirpgate.internal.status.OutputStatus;

/**
 * Stands in for standard error while a command runs live, so that no thread ever waits for the log's reader. Unlike an
 * asynchronous appender it takes every writer's lines, counts those that it drops, and adds nothing to start-up.
 */
final class QueuedLog implements AutoCloseable {
    /** Hours of a gateway in trouble, in about half a megabyte. */
    private static final int MAX_WAITING = 4096;

    /** A longer line is queued in pieces. */
    private static final int MAX_LINE_BYTES = 2048;

    private final PrintStream direct = System.err;
    private final OutputQueue queue = new OutputQueue("log", "line", MAX_WAITING, failure -> {});
    private final BooleanSupplier hurry;

    /** At the close, the reader is waited for until {@code hurry} turns true. */
    QueuedLog(BooleanSupplier hurry) {
        this.hurry = hurry;
        System.setErr(new PrintStream(new Lines(), false, direct.charset()));
    }

    OutputStatus status() {
        return queue.status();
    }

    @Override
    public void close() {
        // A reader that has not caught up must not block the last lines either.
        if (queue.finish(hurry)) {
            System.setErr(direct);
        }
    }

    private final class Lines extends OutputStream {
        private final ByteArrayOutputStream line = new ByteArrayOutputStream();

        @Override
        public void write(int value) {
            line.write(value);
            if (value == '\n' || line.size() == MAX_LINE_BYTES) {
                byte[] bytes = line.toByteArray();
                line.reset();
                queue.execute(() -> {
                    direct.write(bytes, 0, bytes.length);
                    direct.flush();
                });
            }
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            for (int i = 0; i < length; i++) {
                write(bytes[offset + i]);
            }
        }
    }
}

package org.chirpgate.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes to standard output and, unlike {@link System#out}, says when that fails. */
public final class StandardOutput {
    private static final int TYPE_MASK = 0xF000;
    private static final int PIPE = 0x1000;
    private static final int SOCKET = 0xC000;

    private StandardOutput() {}

    /** Writes a line in UTF-8. */
    public static void println(String line) {
        write((line + "\n").getBytes(UTF_8));
    }

    /**
     * Writes and flushes some bytes.
     *
     * @throws OutputClosedException if the reader has gone
     * @throws UncheckedIOException if they cannot be stored
     */
    public static void write(byte[] bytes) {
        // The stream never forgets an error, so after one there is no telling what else arrives.
        if (!System.out.checkError()) {
            System.out.write(bytes, 0, bytes.length);
        }
        if (System.out.checkError()) {
            throw isPipe(Path.of("/dev/stdout"))
                    ? new OutputClosedException()
                    : new UncheckedIOException(new IOException("cannot write standard output: check the free space"));
        }
    }

    /** Where the system cannot tell, a pipe is the likelier thing to have failed. */
    static boolean isPipe(Path path) {
        try {
            int type = (Integer) Files.getAttribute(path, "unix:mode") & TYPE_MASK;
            return type == PIPE || type == SOCKET;
        } catch (IOException | UnsupportedOperationException e) {
            return true;
        }
    }
}

package org.chirpgate.internal.recording;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessMode;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that can be read from their start more than once.
 *
 * @param size how many there are, or -1 if only reading them tells
 * @param pipe whether all but one reading ends after {@link Pipe#KEPT_BYTES}
 * @param file the file that holds exactly these bytes, if there is one
 */
record Input(
        Opener opener, long size, boolean pipe, @Nullable Path file) {
    /** Starts a reading. Of a pipe, only one may be {@code whole}. */
    interface Opener {
        InputStream open(boolean whole) throws IOException;
    }

    /** Takes a file, a named pipe or a device. */
    static Input of(Path path) throws IOException {
        path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
        if (Files.isDirectory(path)) {
            throw new FileSystemException(path.toString());
        }
        return Files.isRegularFile(path)
                ? new Input(whole -> new FileInputStream(path.toFile()), Files.size(path), false, path)
                : of(new FileInputStream(path.toFile()));
    }

    static Input of(InputStream stream) {
        return new Input(new Pipe(stream), -1, true, null);
    }

    /** Starts a reading that leaves the input fit for others. */
    InputStream peek() throws IOException {
        return opener.open(false);
    }

    /** Returns up to {@code count} of the first bytes. */
    byte[] head(int count) throws IOException {
        try (InputStream in = peek()) {
            return in.readNBytes(count);
        }
    }

    /** Returns all but the first bytes. A pipe is read that far at once, and cannot be used again. */
    Input after(long bytes) throws IOException {
        Opener skipping = whole -> {
            InputStream in = opener.open(whole);
            try {
                in.skipNBytes(bytes);
                return in;
            } catch (IOException e) {
                in.close();
                throw e;
            }
        };
        return pipe
                ? of(skipping.open(true))
                : new Input(skipping, size < 0 ? size : Math.max(0, size - bytes), false, null);
    }

    Input gunzipped() {
        return new Input(whole -> gunzip(opener.open(whole)), -1, pipe, null);
    }

    private static InputStream gunzip(InputStream packed) throws IOException {
        try {
            return new GZIPInputStream(packed, 1 << 16);
        } catch (IOException e) {
            packed.close();
            throw new IOException("its gzip header is damaged; pack it again", e);
        }
    }
}

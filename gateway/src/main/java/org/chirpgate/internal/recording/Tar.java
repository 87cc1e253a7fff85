package org.chirpgate.internal.recording;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** A tar stream that limits the size of headers, which the library holds in memory whatever size they claim. */
final class Tar extends TarArchiveInputStream {
    private static final int MAX_HEADER_BYTES = 1 << 20;

    private final Rationed source;

    Tar(InputStream in) {
        this(new Rationed(in));
    }

    private Tar(Rationed source) {
        super(source);
        this.source = source;
    }

    /** Moves to the next entry, or returns null after the last. */
    @Nullable
    TarArchiveEntry advance() throws IOException {
        if (getCurrentEntry() != null) {
            transferTo(OutputStream.nullOutputStream());
        }
        source.left = MAX_HEADER_BYTES;
        try {
            return getNextEntry();
        } catch (RuntimeException | StackOverflowError e) {
            // The library recurses for each header of a chain, and lets some of its number parsers' exceptions through.
            throw new IOException("a header of the archive is damaged", e);
        } finally {
            source.left = Long.MAX_VALUE;
        }
    }

    /** The library reports a missing end as damage; to a reader of samples it is a recording cut short. */
    @Override
    public int read(byte[] to, int offset, int length) throws IOException {
        try {
            return super.read(to, offset, length);
        } catch (IOException e) {
            throw String.valueOf(e.getMessage()).startsWith("Truncated") ? new EOFException("it is cut short") : e;
        }
    }

    private static final class Rationed extends FilterInputStream {
        long left = Long.MAX_VALUE;

        Rationed(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] to, int offset, int length) throws IOException {
            if (left <= 0) {
                throw new IOException("a header of the archive is over " + MAX_HEADER_BYTES + " bytes");
            }
            int count = super.read(to, offset, length);
            left -= Math.max(0, count);
            return count;
        }
    }
}

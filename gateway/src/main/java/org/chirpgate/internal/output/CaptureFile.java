package org.chirpgate.internal.output;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import org.chirpgate.internal.text.FileErrors;
import org.chirpgate.internal.text.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A capture in a file, which always ends with a whole record. When it is full it becomes {@code NAME.1}, what had that
 * name becomes {@code NAME.2}, and so on.
 */
final class CaptureFile implements CaptureTarget {
    private static final Logger LOG = LoggerFactory.getLogger(CaptureFile.class);
    private static final int OLDER_FILES = 4;
    private static final byte[] HEADER = CaptureTarget.fileHeader();

    /** Where a record's header has the number of bytes that follow it. */
    private static final int LENGTH_OFFSET = 8;

    /** More than LoRaTap's header and the longest payload. */
    private static final int MAX_RECORD_BYTES = 512;

    private final Path path;
    private final long maxBytes;
    private FileChannel file;
    private long size;

    private CaptureFile(Path named, long maxBytes) throws IOException {
        file = FileChannel.open(named, CREATE, READ, WRITE);
        // Rotation must move the file, and not a link to it.
        path = named.toRealPath();
        this.maxBytes = maxBytes;
    }

    /** Begins anew, with no limit on the size. */
    static CaptureFile replace(Path path) throws IOException {
        CaptureFile capture = new CaptureFile(path, Long.MAX_VALUE);
        capture.file.truncate(0);
        return capture;
    }

    /** Goes on after what the file has. A capture that cannot be continued is rotated away as it is. */
    static CaptureFile resume(Path path, long maxBytes) throws IOException {
        CaptureFile capture = new CaptureFile(path, maxBytes);
        long stored = capture.file.size();
        long whole = stored > maxBytes ? 0 : capture.wholeRecordsEnd();
        if (stored - whole > (whole == 0 ? 0 : RECORD_HEADER_BYTES + MAX_RECORD_BYTES)) {
            capture.rotate();
        } else if (whole < stored) {
            LOG.warn("{}: its last record was cut short, and is dropped", Printable.escape(path.toString()));
            capture.file.truncate(whole);
        }
        capture.size = capture.file.size();
        return capture;
    }

    /** Returns 0 for a file that does not begin as ours do. */
    private long wholeRecordsEnd() throws IOException {
        InputStream in = new BufferedInputStream(Channels.newInputStream(file));
        if (!Arrays.equals(in.readNBytes(HEADER.length), HEADER)) {
            return 0;
        }
        long end = HEADER.length;
        for (byte[] head = in.readNBytes(RECORD_HEADER_BYTES);
                head.length == RECORD_HEADER_BYTES;
                head = in.readNBytes(RECORD_HEADER_BYTES)) {
            int length = ByteBuffer.wrap(head).getInt(LENGTH_OFFSET);
            if (length < 1 || length > MAX_RECORD_BYTES || in.readNBytes(length).length < length) {
                break;
            }
            end += RECORD_HEADER_BYTES + length;
        }
        return end;
    }

    @Override
    public void write(byte[] record) {
        try {
            if (size > HEADER.length && size + record.length > maxBytes) {
                rotate();
            }
            if (size == 0) {
                append(HEADER);
            }
            append(record);
        } catch (IOException e) {
            throw new UncheckedIOException(FileErrors.writing(path, e));
        }
    }

    private void append(byte[] bytes) throws IOException {
        ByteBuffer rest = ByteBuffer.wrap(bytes);
        try {
            while (rest.hasRemaining()) {
                file.write(rest, size + rest.position());
            }
        } catch (IOException e) {
            // Half a record would make all that follows it unreadable.
            file.truncate(size);
            throw e;
        }
        size += bytes.length;
    }

    /** Moves only the files below the first free name, so that trying again after a failure costs no older one. */
    private void rotate() throws IOException {
        int free = 0;
        while (free < OLDER_FILES && Files.exists(older(free))) {
            free++;
        }
        boolean drops = Files.exists(older(free));
        for (int age = free; age > 0; age--) {
            Files.move(older(age - 1), older(age), StandardCopyOption.REPLACE_EXISTING);
        }
        FileChannel full = file;
        file = FileChannel.open(path, CREATE, READ, WRITE);
        size = 0;
        full.close();
        LOG.info(
                "the capture so far is now {}{}",
                Printable.escape(older(1).toString()),
                drops ? "; the oldest file is deleted" : "");
    }

    private Path older(int age) {
        return age == 0 ? path : path.resolveSibling(path.getFileName() + "." + age);
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw new UncheckedIOException(FileErrors.writing(path, e));
        }
    }
}

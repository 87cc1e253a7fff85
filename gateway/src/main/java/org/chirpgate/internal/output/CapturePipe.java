package org.chirpgate.internal.output;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.chirpgate.internal.text.FileErrors;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A capture that goes to a named pipe or a device. */
final class CapturePipe implements CaptureTarget {
    private static final Logger LOG = LoggerFactory.getLogger(CapturePipe.class);

    private final Path path;
    private final String name;
    private final boolean servesNextReader;
    private volatile @Nullable OutputStream stream;
    private boolean ended;

    CapturePipe(Path path, boolean servesNextReader) {
        this.path = path;
        this.servesNextReader = servesNextReader;
        name = Printable.escape(path.toString());
    }

    @Override
    public boolean lacksReader() {
        return stream == null && StandardOutput.isPipe(path);
    }

    @Override
    public void write(byte[] record) {
        while (!ended) {
            OutputStream known = stream;
            OutputStream out = known == null ? open() : known;
            try {
                if (known == null) {
                    out.write(CaptureTarget.fileHeader());
                }
                out.write(record);
                return;
            } catch (IOException e) {
                close();
                if (!StandardOutput.isPipe(path)) {
                    throw new UncheckedIOException(FileErrors.writing(path, e));
                }
                ended = !servesNextReader;
                LOG.warn("the reader of {} has gone{}", name, ended ? "; the capture ends here" : "");
            }
        }
    }

    private OutputStream open() {
        boolean pipe = StandardOutput.isPipe(path);
        if (pipe) {
            LOG.info("waiting for a program to read {}, as in: wireshark -k -i {}", name, name);
        }
        try {
            OutputStream opened = Files.newOutputStream(path, StandardOpenOption.WRITE);
            stream = opened;
            if (pipe) {
                LOG.info("{} has a reader", name);
            }
            return opened;
        } catch (IOException e) {
            throw new UncheckedIOException(FileErrors.writing(path, e));
        }
    }

    @Override
    public void close() {
        OutputStream closing = stream;
        stream = null;
        try {
            if (closing != null) {
                closing.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(FileErrors.writing(path, e));
        }
    }
}

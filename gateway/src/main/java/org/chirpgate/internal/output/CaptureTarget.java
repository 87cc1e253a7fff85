package org.chirpgate.internal.output;

import java.io.UncheckedIOException;
import java.nio.ByteBuffer;

/** Where the records of a pcap go. It puts the file header before them. Failures are an {@link UncheckedIOException}. */
interface CaptureTarget {
    int LINK_TYPE_LORATAP = 270;
    int RECORD_HEADER_BYTES = 16;

    static byte[] fileHeader() {
        int magic = 0xA1B2C3D4;
        int version = 2 << 16 | 4;
        return ByteBuffer.allocate(24)
                .putInt(magic)
                .putInt(version)
                .putLong(0)
                .putInt(65535)
                .putInt(LINK_TYPE_LORATAP)
                .array();
    }

    static CaptureTarget standardOutput() {
        StandardOutput.write(fileHeader());
        return StandardOutput::write;
    }

    /** Returns whether a write would have to wait for a reader to come. Safe on any thread. */
    default boolean lacksReader() {
        return false;
    }

    /** Writes the file header now, which for a named pipe means waiting for a reader. */
    default void begin() {
        write(new byte[0]);
    }

    void write(byte[] record);

    default void close() {}
}

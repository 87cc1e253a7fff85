package org.chirpgate.internal.radio.tx;

import java.io.IOException;
import java.nio.ByteBuffer;

/** A listening socket that serves one reader at a time. No call waits. */
public interface Outlet extends AutoCloseable {
    /** Returns whether a reader has come. Once one has, the next call gives it up. */
    boolean accept() throws IOException;

    /**
     * Checks on the reader.
     *
     * @throws IOException if it has gone, or another has come
     */
    void check() throws IOException;

    /** Sends as many of the bytes as there is room for. */
    void send(ByteBuffer bytes) throws IOException;

    @Override
    void close() throws IOException;
}

package org.chirpgate.internal.source;

/** A transport that is open, and keeps itself so until it is closed. */
interface Source extends AutoCloseable {
    @Override
    void close();
}

package org.chirpgate.internal.output;

/** Whoever read standard output has gone, as {@code head} does. The program ends quietly. */
public final class OutputClosedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    OutputClosedException() {
        super("standard output is closed");
    }
}

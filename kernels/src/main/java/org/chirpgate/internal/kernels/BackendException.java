package org.chirpgate.internal.kernels;

/** A back end cannot run, or has stopped working. The message is one line with the cause and, if known, the cure. */
public final class BackendException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public BackendException(String message) {
        super(message);
    }

    public BackendException(String message, Throwable cause) {
        super(message, cause);
    }
}

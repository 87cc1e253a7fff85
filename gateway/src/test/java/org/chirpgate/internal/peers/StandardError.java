package org.chirpgate.internal.peers;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/** Catches the log. */
public final class StandardError {
    private StandardError() {}

    public static String during(Runnable action) {
        PrintStream old = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true));
        try {
            action.run();
        } finally {
            System.setErr(old);
        }
        return log.toString();
    }
}

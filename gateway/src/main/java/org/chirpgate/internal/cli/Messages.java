package org.chirpgate.internal.cli;

import org.chirpgate.internal.text.Printable;

/** What commands tell the user on standard error. */
final class Messages {
    private Messages() {}

    /** Prints one line, whatever file names and other foreign text in it hold. */
    static void say(String line) {
        System.err.println(Printable.escape(line));
    }
}

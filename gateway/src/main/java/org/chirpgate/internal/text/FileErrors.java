package org.chirpgate.internal.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Turns the JDK's file exceptions, whose message is often the bare path, into a cause and a cure. */
public final class FileErrors {
    private FileErrors() {}

    public static IOException reading(Path path, IOException cause) {
        return new IOException("cannot read " + path + ": " + reason(path, cause), cause);
    }

    public static IOException writing(Path path, IOException cause) {
        return new IOException("cannot write " + path + ": " + reason(path, cause), cause);
    }

    private static String reason(Path path, IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or folder; check the path";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied; check its owner and mode";
        }
        if (Files.isDirectory(path)) {
            return "it is a folder; name a file";
        }
        return String.valueOf(cause instanceof FileSystemException named ? named.getReason() : cause.getMessage());
    }
}

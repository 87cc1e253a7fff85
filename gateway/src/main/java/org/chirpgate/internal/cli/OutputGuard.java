package org.chirpgate.internal.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.chirpgate.internal.text.FileErrors;
import org.jspecify.annotations.Nullable;

/**
 * Checks the files that a command is to write before any work is done. A slip such as {@code --pcap a.cu8 b.cu8}
 * must not cost a recording, so only an earlier output of the same kind is ever replaced.
 */
final class OutputGuard {
    private static final List<String> PCAP_MAGICS = List.of("", "a1b2c3d4", "d4c3b2a1");

    private final List<Path> inputs;

    OutputGuard(List<Path> inputs) {
        this.inputs = inputs;
    }

    void checkPcap(@Nullable Path path) throws IOException {
        if (path != null && !path.toString().equals("-")) {
            check("--pcap", path, "");
            if (Files.isRegularFile(path) && !PCAP_MAGICS.contains(magic(path))) {
                throw new IllegalArgumentException(
                        "--pcap " + path + " exists and is not a capture: choose another name");
            }
        }
    }

    void checkPlot(@Nullable Path path) throws IOException {
        if (path != null) {
            check("--plot", path, ".png");
        }
    }

    void checkAnnotations(@Nullable Path path) throws IOException {
        if (path != null) {
            check("--annotate", path, ".sigmf-meta");
            if (Files.exists(path)) {
                throw new IllegalArgumentException("--annotate " + path + " exists: choose a new name, or delete it");
            }
        }
    }

    private void check(String flag, Path path, String suffix) throws IOException {
        for (Path input : inputs) {
            if (Files.exists(path) && Files.exists(input) && Files.isSameFile(path, input)) {
                throw new IllegalArgumentException(
                        flag + " " + path + " would overwrite the input: choose another name");
            }
        }
        if (!path.toString().toLowerCase(Locale.ROOT).endsWith(suffix)) {
            throw new IllegalArgumentException(flag + " needs a name that ends in " + suffix + ", not " + path);
        }
        Path folder = path.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder)) {
            throw FileErrors.writing(path, new NoSuchFileException(path.toString()));
        }
    }

    private static String magic(Path path) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            return HexFormat.of().formatHex(in.readNBytes(4));
        } catch (IOException e) {
            throw FileErrors.writing(path, e);
        }
    }
}

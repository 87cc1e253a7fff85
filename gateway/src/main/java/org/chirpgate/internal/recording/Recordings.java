package org.chirpgate.internal.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.chirpgate.internal.text.FileErrors;
import org.jspecify.annotations.Nullable;

/** Opens whatever a user names. Flags come first, then what a header says, then the file's name. */
public final class Recordings {
    private static final int HEAD_BYTES = 262;
    private static final String GZIP = "\u001f\u008b\u0008";
    private static final Map<String, String> OTHER_PACKERS =
            Map.of("PK\u0003\u0004", "zip", "\u00fd7zXZ", "xz", "(\u00b5/\u00fd", "zstd", "BZh91AY", "bzip2");

    private static final String EXPORT_MAT = "it is a MATLAB or Octave file; export its samples x with"
            + " f = fopen('x.cf32', 'w'); fwrite(f, [real(x(:)) imag(x(:))].', 'float32'); fclose(f);"
            + " and decode x.cf32 with its --rate";

    private Recordings() {}

    /**
     * Opens a file or, for {@code -}, standard input. Only an archive gives more than one recording.
     *
     * @throws IOException if it cannot be read; the message names the file and the cause
     * @throws IllegalArgumentException if a flag is needed
     */
    public static List<Recording> open(Path path, Hints flags) throws IOException {
        boolean standardInput = path.toString().equals("-");
        Path meta = standardInput ? null : Sigmf.metadataFor(path);
        if (meta != null) {
            return List.of(Sigmf.open(meta, flags));
        }
        Path samples = Objects.requireNonNullElse(PortaPack.samplesFor(path), path);
        Path notes = PortaPack.metadataFor(samples);
        Hints known = notes == null ? flags : PortaPack.read(notes, flags);
        List<Path> files = standardInput ? List.of() : notes == null ? List.of(samples) : List.of(notes, samples);
        try {
            return open(samples, files, standardInput ? Input.of(System.in) : Input.of(samples), known);
        } catch (EOFException e) {
            throw FileErrors.reading(samples, new IOException("it ends before its first samples", e));
        } catch (IOException e) {
            throw FileErrors.reading(samples, e);
        }
    }

    private static List<Recording> open(Path path, List<Path> files, Input stored, Hints flags) throws IOException {
        Input input = new String(stored.head(GZIP.length()), ISO_8859_1).equals(GZIP) ? stored.gunzipped() : stored;
        String head = new String(input.head(HEAD_BYTES), ISO_8859_1);
        if (SigmfArchive.begins(head)) {
            return SigmfArchive.open(path, input, flags);
        }
        for (Map.Entry<String, String> packer : OTHER_PACKERS.entrySet()) {
            if (head.startsWith(packer.getKey())) {
                throw new IOException("it is packed with " + packer.getValue() + "; unpack it first");
            }
        }
        if (head.startsWith("MATLAB ")) {
            throw new IOException(EXPORT_MAT);
        }
        String name = files.isEmpty() ? "standard input" : path.toString();
        Hints named = FileNames.hints(String.valueOf(path.getFileName()));
        FileHeader header = header(head, input);
        if (header != null) {
            Hints hints = flags.or(header.hints()).or(named);
            return List.of(new Recording(name, files, input, header.layout(hints), hints));
        }
        Hints hints = flags.or(named);
        if (hints.type() == null) {
            refuseIfNotRaw(FileNames.extension(name));
        }
        return List.of(
                new Recording(name, files, input, SampleLayout.plain(hints, 1, 0, SampleLayout.TO_THE_END), hints));
    }

    private static @Nullable FileHeader header(String head, Input input) throws IOException {
        if (WavHeader.begins(head)) {
            return new WavHeader(input);
        }
        if (NpyHeader.begins(head)) {
            return new NpyHeader(input);
        }
        byte[] bytes = head.getBytes(ISO_8859_1);
        return SdriqHeader.begins(bytes) ? new SdriqHeader(bytes) : null;
    }

    /** To ask only for {@code --format} would mislead where the name promises more than bare samples. */
    private static void refuseIfNotRaw(String extension) throws IOException {
        switch (extension) {
            case "sigmf-data" ->
                throw new IOException("its .sigmf-meta file is missing; put it beside, or give --format and --rate");
            case "sdriq" ->
                throw new IOException("its sdriq header fails its CRC; give --rate, --center and --format cs16, or"
                        + " --format ci32_le for 24 bits");
            case "mat" -> throw new IOException(EXPORT_MAT);
            default -> {}
        }
    }
}

package org.chirpgate.internal.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.chirpgate.internal.text.FileErrors;

/** Opens whatever a user names. Flags come first, then what a header says, then the file's name. */
public final class Recordings {
    private static final int HEAD_BYTES = 262;
    private static final String GZIP = "\u001f\u008b\u0008";
    private static final Map<String, String> OTHER_PACKERS =
            Map.of("PK\u0003\u0004", "zip", "\u00fd7zXZ", "xz", "(\u00b5/\u00fd", "zstd", "BZh91AY", "bzip2");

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
        try {
            return open(path, standardInput ? Input.of(System.in) : Input.of(path), flags, standardInput);
        } catch (EOFException e) {
            throw FileErrors.reading(path, new IOException("it ends before its first samples", e));
        } catch (IOException e) {
            throw FileErrors.reading(path, e);
        }
    }

    private static List<Recording> open(Path path, Input stored, Hints flags, boolean standardInput)
            throws IOException {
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
        String name = standardInput ? "standard input" : path.toString();
        List<Path> files = standardInput ? List.of() : List.of(path);
        Hints named = FileNames.hints(String.valueOf(path.getFileName()));
        if (WavHeader.begins(head)) {
            WavHeader wav = new WavHeader(input);
            Hints hints = flags.or(wav.hints()).or(named);
            return List.of(new Recording(name, files, input, wav.layout(hints), hints));
        }
        Hints hints = flags.or(named);
        if (hints.type() == null && name.endsWith(SigmfMeta.DATA)) {
            throw new IOException("its .sigmf-meta file is missing; put it beside, or give --format and --rate");
        }
        return List.of(
                new Recording(name, files, input, SampleLayout.plain(hints, 1, 0, SampleLayout.TO_THE_END), hints));
    }
}

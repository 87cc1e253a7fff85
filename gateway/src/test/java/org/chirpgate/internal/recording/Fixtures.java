package org.chirpgate.internal.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Builds recordings byte by byte. JSON is written with single quotes. */
public final class Fixtures {
    static final Hints NO_FLAGS = new Hints(null, null, null, null);

    private Fixtures() {}

    public static byte[] meta(String datatype, String moreGlobal, String captures) {
        return ("{'global':{'core:datatype':'" + datatype + "','core:sample_rate':250000,'core:version':'1.0.0'"
                        + moreGlobal + "},'captures':[" + captures
                        + "],'annotations':[{'core:sample_start':0,'x':[1]}]}")
                .replace('\'', '"')
                .getBytes(UTF_8);
    }

    /** Writes both files of a recording, and returns the metadata's path. */
    public static Path sigmf(Path stem, byte[] meta, byte[] data) throws IOException {
        Files.write(Path.of(stem + ".sigmf-data"), data);
        return Files.write(Path.of(stem + ".sigmf-meta"), meta);
    }

    public static byte[] wav(String magic, byte[]... chunks) {
        return join(chunk(magic, -1, "WAVE".getBytes(ISO_8859_1)), join(chunks));
    }

    public static byte[] fmt(int tag, int channels, int bits) {
        ByteBuffer body =
                little(16).putShort((short) tag).putShort((short) channels).putInt(250_000);
        int frameBytes = channels * bits / 8;
        return chunk(
                "fmt ",
                body.putInt(250_000 * frameBytes)
                        .putShort((short) frameBytes)
                        .putShort((short) bits)
                        .array());
    }

    public static byte[] chunk(String id, byte[] body) {
        return join(chunk(id, body.length, body), new byte[body.length % 2]);
    }

    static byte[] chunk(String id, int statedSize, byte[] body) {
        return join(id.getBytes(ISO_8859_1), little(4).putInt(statedSize).array(), body);
    }

    static byte[] tar(List<String> names, byte[]... contents) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
            for (int i = 0; i < contents.length; i++) {
                TarArchiveEntry entry = new TarArchiveEntry(names.get(i));
                entry.setSize(contents[i].length);
                entry.setModTime(0);
                tar.putArchiveEntry(entry);
                tar.write(contents[i]);
                tar.closeArchiveEntry();
            }
        }
        return bytes.toByteArray();
    }

    public static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(plain);
        }
        return bytes.toByteArray();
    }

    public static byte[] join(byte[]... parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            bytes.writeBytes(part);
        }
        return bytes.toByteArray();
    }

    static ByteBuffer little(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    static Recording open(Path path) throws IOException {
        return Recordings.open(path, NO_FLAGS).getFirst();
    }

    /** Returns I and Q of a stream as the receiver would get them. */
    static List<Float> values(Recording recording, int stream) throws IOException {
        SampleType delivered = SampleType.of(recording.format());
        List<Float> values = new ArrayList<>();
        try (SampleReader reader = recording.read()) {
            while (reader.next()) {
                ByteBuffer block = reader.samples(stream);
                for (int at = block.position(); at < block.limit(); at += delivered.bytesPerSample() / 2) {
                    values.add(delivered.component(block, at));
                }
            }
        }
        return values;
    }
}

package org.chirpgate.internal.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.chirpgate.internal.text.Plural.count;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chirpgate.internal.text.SavedText;
import org.jspecify.annotations.Nullable;

/** The chunks of a WAV or RF64 file. Recorders that crash or pass 4 GiB leave wrong lengths, so none is taken on trust. */
final class WavHeader implements FileHeader {
    private static final int MAX_CHUNKS = 1000;
    private static final int MAX_CHUNK_BYTES_READ = 1 << 16;
    private static final int PCM = 1;
    private static final int FLOAT = 3;
    private static final int EXTENSIBLE = 0xFFFE;
    private static final long SEE_DS64 = 0xFFFF_FFFFL;
    private static final Pattern XML_CENTER = Pattern.compile("RadioCenterFreq=\"(\\d{1,11})\"");

    private final long fileBytes;
    private @Nullable SampleType type;
    private @Nullable Double rateHz;
    private @Nullable Double centerHz;
    private int streams;
    private long longDataBytes;
    private long firstByte = -1;
    private long endByte = SampleLayout.TO_THE_END;

    WavHeader(Input input) throws IOException {
        fileBytes = input.size();
        try (InputStream in = input.peek()) {
            walk(in);
        } catch (EOFException e) {
            throw new IOException("it ends within its WAV header; record it again", e);
        }
        if (type == null || firstByte < 0) {
            throw new IOException(
                    "its WAV header has no " + (type == null ? "fmt" : "data") + " chunk; export it again");
        }
    }

    static boolean begins(String head) {
        return (head.startsWith("RIFF") || head.startsWith("RF64") || head.startsWith("BW64"))
                && head.startsWith("WAVE", 8);
    }

    @Override
    public Hints hints() {
        return new Hints(type, rateHz, centerHz, null);
    }

    @Override
    public SampleLayout layout(Hints hints) {
        return SampleLayout.plain(hints, streams, firstByte, endByte);
    }

    private void walk(InputStream in) throws IOException {
        in.skipNBytes(12);
        long at = 12;
        long dataEnd = 0;
        for (int chunk = 0; chunk < MAX_CHUNKS; chunk++) {
            byte[] head = in.readNBytes(8);
            if (head.length < 8) {
                return;
            }
            String id = new String(head, 0, 4, ISO_8859_1);
            long size = Integer.toUnsignedLong(littleEndian(head).getInt(4));
            at += 8;
            if (firstByte >= 0) {
                // The length of the samples is right only if a chunk follows them.
                if (!id.matches("[A-Za-z0-9_ ]{4}") || at + size > fileBytes) {
                    return;
                }
                endByte = dataEnd;
            }
            long read = 0;
            if (id.equals("data") && firstByte < 0) {
                firstByte = at;
                size = size == SEE_DS64 ? longDataBytes : size;
                dataEnd = at + size;
                if (dataEnd + 8 > fileBytes) {
                    endByte = fileBytes >= 0 && dataEnd >= fileBytes ? dataEnd : SampleLayout.TO_THE_END;
                    return;
                }
            } else {
                byte[] body = in.readNBytes((int) Math.min(size, MAX_CHUNK_BYTES_READ));
                read = body.length;
                take(id, body);
            }
            long padded = size + size % 2;
            in.skipNBytes(padded - read);
            at += padded;
        }
    }

    private void take(String id, byte[] body) throws IOException {
        if (id.equals("fmt ") && body.length >= 16) {
            format(littleEndian(body));
        } else if (id.equals("ds64") && body.length >= 16) {
            longDataBytes = Math.clamp(littleEndian(body).getLong(8), 0, Long.MAX_VALUE / 2);
        } else if (id.equals("auxi")) {
            auxiliary(body);
        }
    }

    private void format(ByteBuffer body) throws IOException {
        int tag = body.getChar(0) == EXTENSIBLE && body.limit() >= 26 ? body.getChar(24) : body.getChar(0);
        int channels = body.getChar(2);
        int bits = (body.getChar(14) + 7) / 8 * 8;
        if (channels == 0 || channels % 2 != 0 || channels > 2 * SampleLayout.MAX_STREAMS) {
            throw new IOException(
                    "it has " + count(channels, "WAV channel") + ", not a pair for I and Q; record baseband IQ");
        }
        if (!(tag == PCM && bits >= 8 && bits <= 32) && !(tag == FLOAT && (bits == 32 || bits == 64))) {
            throw new IOException(
                    "WAV format " + tag + " with " + bits + " bits is not plain samples; export it as PCM or float");
        }
        streams = channels / 2;
        type = new SampleType(tag == FLOAT ? 'f' : bits == 8 ? 'u' : 'i', bits, false);
        rateHz = unlessZero(body.getInt(4));
    }

    /** SDR Console writes XML in UTF-16 under the name that others use for a binary record. */
    private void auxiliary(byte[] body) {
        String text = SavedText.decode(body).replace("\0", "");
        if (text.startsWith("<")) {
            Matcher center = XML_CENTER.matcher(text);
            centerHz = center.find() ? Double.valueOf(center.group(1)) : null;
        } else if (body.length >= 36) {
            centerHz = unlessZero(littleEndian(body).getInt(32));
        }
    }

    private static @Nullable Double unlessZero(int unsigned) {
        return unsigned == 0 ? null : Double.valueOf((double) Integer.toUnsignedLong(unsigned));
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}

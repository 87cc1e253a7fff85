package org.chirpgate.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads text as editors save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, with any line ends. */
public final class SavedText {
    private static final char BYTE_ORDER_MARK = 0xFEFF;
    private static final char DOS_END_OF_FILE = 0x1A;

    private SavedText() {}

    /** Reads a file of at most {@code maxBytes}. The message of an exception names the file and the cause. */
    public static String read(Path path, int maxBytes) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            return read(in, maxBytes);
        } catch (IOException e) {
            throw FileErrors.reading(path, e);
        }
    }

    /** Reads a stream of at most {@code maxBytes}, and leaves it open. */
    public static String read(InputStream in, int maxBytes) throws IOException {
        byte[] bytes = in.readNBytes(maxBytes + 1);
        if (bytes.length > maxBytes) {
            throw new IOException("it is over the limit of " + maxBytes + " bytes; check that it is the right file");
        }
        return decode(bytes);
    }

    /** Returns the text with {@code \n} for line ends. Bytes that are not valid Unicode are taken as Latin-1. */
    public static String decode(byte[] bytes) {
        String text;
        try {
            text = charset(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            text = new String(bytes, ISO_8859_1);
        }
        int from = 0;
        int to = text.length();
        while (from < to && text.charAt(from) == BYTE_ORDER_MARK) {
            from++;
        }
        while (to > from && (text.charAt(to - 1) == DOS_END_OF_FILE || text.charAt(to - 1) == 0)) {
            to--;
        }
        return text.substring(from, to).replace("\r\n", "\n").replace('\r', '\n');
    }

    /** Without a mark, the zero bytes of a first ASCII character tell the encoding. */
    private static Charset charset(byte[] bytes) {
        if (bytes.length < 2) {
            return UTF_8;
        }
        int first = ByteBuffer.wrap(bytes).getShort() & 0xFFFF;
        if (first == 0) {
            return UTF_32BE;
        }
        if (first == BYTE_ORDER_MARK || bytes[0] == 0) {
            return UTF_16BE;
        }
        if (first == 0xFFFE || bytes[1] == 0) {
            return bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0 ? UTF_32LE : UTF_16LE;
        }
        return UTF_8;
    }
}

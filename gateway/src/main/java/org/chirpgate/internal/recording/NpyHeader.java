package org.chirpgate.internal.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chirpgate.internal.text.Printable;

/** The header of a NumPy {@code .npy} array, a Python dictionary that gives its type, order and shape. */
final class NpyHeader implements FileHeader {
    private static final String MAGIC = "\u0093NUMPY";

    /** NumPy's own reader stops at 10,000. */
    private static final int MAX_BYTES = 1 << 16;

    private static final Pattern DESCR = Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([^'\"]*)");
    private static final Pattern FORTRAN = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*True");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*(\\([^)]*\\))");
    private static final Pattern LENGTH = Pattern.compile("\\d{1,15}");
    private static final Pattern NUMBERS = Pattern.compile("([<>|=]?)(c8|c16|f4|f8|[iu][124])");
    private static final String CURE = "; save it with numpy.save(name, x.astype(numpy.complex64).ravel())";

    private final SampleType type;
    private final int streams;
    private final long firstByte;
    private final long endByte;

    NpyHeader(Input input) throws IOException {
        String text;
        try (InputStream in = input.peek()) {
            in.skipNBytes(MAGIC.length());
            int lengthBytes = take(in, 2)[0] == 1 ? Short.BYTES : Integer.BYTES;
            ByteBuffer field = ByteBuffer.wrap(take(in, lengthBytes)).order(ByteOrder.LITTLE_ENDIAN);
            int length = lengthBytes == Short.BYTES ? field.getChar() : field.getInt();
            if (length < 0 || length > MAX_BYTES) {
                throw new IOException("its NumPy header is over the limit of " + MAX_BYTES + " bytes" + CURE);
            }
            text = new String(take(in, length), ISO_8859_1);
            firstByte = MAGIC.length() + 2L + lengthBytes + length;
        }
        String descr = field(DESCR, text);
        Matcher numbers = NUMBERS.matcher(descr);
        if (!numbers.matches()) {
            throw new IOException("its NumPy type " + Printable.quote(descr) + " is not one for samples" + CURE);
        }
        char kind = numbers.group(2).charAt(0);
        boolean complex = kind == 'c';
        int bits = Integer.parseInt(numbers.group(2).substring(1)) * (complex ? Byte.SIZE / 2 : Byte.SIZE);
        type = new SampleType(
                complex ? 'f' : kind, bits, bits > Byte.SIZE && numbers.group(1).equals(">"));

        String shape = field(SHAPE, text);
        List<Long> axes = slowestFirst(shape, FORTRAN.matcher(text).find());
        long columns = axes.size() == 2 ? axes.getLast() : 1;
        if (!complex && (axes.size() != 2 || columns != 2)) {
            throw new IOException("it holds real numbers of shape " + Printable.quote(shape)
                    + ", not rows of I and Q; save a complex array, such as i + 1j * q");
        }
        if (axes.size() > 2 || columns < 1 || columns > SampleLayout.MAX_STREAMS) {
            throw new IOException("its shape " + Printable.quote(shape) + " is not a row for each sample with up to "
                    + SampleLayout.MAX_STREAMS + " radios in it; save one radio's samples as a flat array");
        }
        streams = complex ? (int) columns : 1;
        endByte = firstByte + (axes.isEmpty() ? 1 : axes.getFirst()) * streams * type.bytesPerSample();
    }

    static boolean begins(String head) {
        return head.startsWith(MAGIC);
    }

    @Override
    public Hints hints() {
        return new Hints(type, null, null, null);
    }

    @Override
    public SampleLayout layout(Hints hints) {
        return SampleLayout.plain(hints, streams, firstByte, endByte);
    }

    /** Axes of length 1 make no difference to the bytes, and are left out. */
    private static List<Long> slowestFirst(String shape, boolean fortranOrder) {
        List<Long> axes = LENGTH.matcher(shape)
                .results()
                .map(length -> Long.valueOf(length.group()))
                .filter(length -> length != 1)
                .toList();
        return fortranOrder ? axes.reversed() : axes;
    }

    private static String field(Pattern pattern, String text) throws IOException {
        Matcher field = pattern.matcher(text);
        if (!field.find()) {
            throw new IOException("its NumPy header does not describe a plain array" + CURE);
        }
        return field.group(1);
    }

    private static byte[] take(InputStream in, int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw new IOException("it ends within its NumPy header; save it again");
        }
        return bytes;
    }
}

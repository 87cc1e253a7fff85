package org.chirpgate.internal.recording;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.text.Printable;

/**
 * How a file stores I and Q. The receiver reads four types itself; the others are converted to floats.
 *
 * @param kind {@code i} for signed, {@code u} for unsigned or {@code f} for floating point
 * @param bits the size of I, and of Q
 * @param spareBits how many of an integer's top bits lie above full scale
 */
public record SampleType(char kind, int bits, boolean bigEndian, int spareBits) {
    private static final Pattern FORM =
            Pattern.compile("c(?:([isu])(8|16|24|32)|(f)(32|64))(_le|_be)?", Pattern.CASE_INSENSITIVE);

    SampleType(char kind, int bits, boolean bigEndian) {
        this(kind, bits, bigEndian, 0);
    }

    /** Returns one of the receiver's own types. */
    public static SampleType of(SampleFormat format) {
        return parse(format.name());
    }

    /**
     * Reads {@code cu8}, {@code cs8}, {@code cs16}, {@code cf32} or any complex SigMF datatype.
     *
     * @throws IllegalArgumentException for other names
     */
    public static SampleType parse(String name) {
        Matcher form = FORM.matcher(name.strip());
        if (!form.matches()) {
            throw new IllegalArgumentException("unknown format " + Printable.quote(name)
                    + ": use cu8, cs8, cs16, cf32 or a complex SigMF datatype such as ci16_be");
        }
        boolean floating = form.group(3) != null;
        int bits = Integer.parseInt(form.group(floating ? 4 : 2));
        return new SampleType(
                floating ? 'f' : form.group(1).equalsIgnoreCase("u") ? 'u' : 'i',
                bits,
                bits > 8 && "_be".equalsIgnoreCase(form.group(5)));
    }

    public int bytesPerSample() {
        return bits / 4;
    }

    /** Returns whether the receiver reads the bytes as they are. */
    public boolean isNative() {
        return !bigEndian && (bits == 8 || (kind == 'i' && bits == 16) || (kind == 'f' && bits == 32));
    }

    /** Returns the format in which the receiver gets the samples. */
    public SampleFormat delivered() {
        if (!isNative() || kind == 'f') {
            return SampleFormat.CF32;
        }
        return bits == 16 ? SampleFormat.CS16 : kind == 'u' ? SampleFormat.CU8 : SampleFormat.CS8;
    }

    /** Returns the name that SigMF gives it. */
    String sigmfName() {
        return "c" + kind + bits + (bits == 8 ? "" : bigEndian ? "_be" : "_le");
    }

    /** Returns the name that {@code --format} takes. */
    @Override
    public String toString() {
        return isNative() ? delivered().name().toLowerCase(Locale.ROOT) : sigmfName();
    }

    ByteOrder order() {
        return bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }

    /** Returns the I or Q at a byte index, with full scale at 1. The buffer must have this type's {@link #order}. */
    public float component(ByteBuffer bytes, int at) {
        if (kind == 'f') {
            return bits == 32 ? bytes.getFloat(at) : (float) bytes.getDouble(at);
        }
        if (kind == 'u' && bits == 8) {
            return ((bytes.get(at) & 0xFF) - 127.4f) / 128;
        }
        int leftAligned = switch (bits) {
            case 8 -> bytes.get(at) << 24;
            case 16 -> bytes.getShort(at) << 16;
            case 24 ->
                bigEndian
                        ? bytes.getShort(at) << 16 | (bytes.get(at + 2) & 0xFF) << 8
                        : bytes.getShort(at + 1) << 16 | (bytes.get(at) & 0xFF) << 8;
            default -> bytes.getInt(at);
        };
        return (kind == 'u' ? leftAligned ^ Integer.MIN_VALUE : leftAligned) * 0x1p-31f * (1 << spareBits);
    }
}

package org.chirpgate.internal.radio.vita49;

import io.netty.buffer.ByteBuf;
import java.net.ProtocolException;
import org.chirpgate.SampleFormat;
import org.chirpgate.internal.radio.SourceOptions;
import org.chirpgate.internal.radio.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a VITA-49 stream. A context packet holds any of these, and leaves the rest as they were.
 *
 * @param packedBits the size of I and of Q where they are packed across bytes, to be widened to 16; else 0
 */
record VitaContext(@Nullable Double rateHz, @Nullable Double centerHz, SampleFormat format, int packedBits) {
    private static final int FIRST_BIT = 30;
    private static final int CENTER_BIT = 27;
    private static final int RATE_BIT = 21;
    private static final int FORMAT_BIT = 15;

    /** The size of each field, from the first bit down to the format's. */
    private static final int[] FIELD_WORDS = {1, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 1, 1, 2, 1, 2};

    /** Each of these bits adds an indicator word ahead of the fields. */
    private static final int MORE_INDICATORS = 0b1000_1110;

    private static final double UNITS_PER_HZ = 1 << 20;
    private static final double MIN_RATE_HZ = 7812.5;
    private static final double MAX_RATE_HZ = 128e6;

    // The real-or-complex bits and the kind of number, as the top of the format word has them.
    private static final int COMPLEX_SIGNED = 0x20;
    private static final int COMPLEX_FLOAT = 0x2E;
    private static final int COMPLEX_UNSIGNED = 0x30;

    /** The least that DIFI allows. */
    private static final int MIN_BITS = 4;

    /** Returns what is known after a context packet with this body. */
    VitaContext updatedBy(ByteBuf body) throws ProtocolException {
        int indicators = take(body, 1).readInt();
        take(body, Integer.bitCount(indicators & MORE_INDICATORS));
        Double rate = rateHz;
        Double center = centerHz;
        SampleFormat samples = format;
        int packed = packedBits;
        for (int bit = FIRST_BIT; bit >= FORMAT_BIT; bit--) {
            if ((indicators >>> bit & 1) == 0) {
                continue;
            }
            ByteBuf field = take(body, FIELD_WORDS[FIRST_BIT - bit]);
            if (bit == CENTER_BIT) {
                center = hertzOr(field, center);
            } else if (bit == RATE_BIT) {
                rate = hertzOr(field, rate);
            } else if (bit == FORMAT_BIT) {
                int word = field.readInt();
                packed = packedBits(word);
                samples = packed > 0 ? SampleFormat.CS16 : format(word);
            }
        }
        // Time is samples over the rate, so a wild rate would throw the clock of every radio.
        if (rate != null && (rate < MIN_RATE_HZ || rate > MAX_RATE_HZ)) {
            throw new ProtocolException("its context has a rate that is not from 7.8125k to 128M");
        }
        return new VitaContext(rate, center, samples, packed);
    }

    /** Lays what the user has said over it. Senders announce defaults that nobody has set, such as gr-difi's 7.5 GHz. */
    VitaContext under(SourceOptions user) {
        return new VitaContext(
                user.rateHz() == null ? rateHz : user.rateHz(),
                user.centerHz() == null ? centerHz : user.centerHz(),
                format,
                packedBits);
    }

    /** Returns null until the rate is known. */
    @Nullable
    Tuning tuning() {
        return rateHz == null ? null : new Tuning(rateHz, centerHz == null ? 0 : centerHz, format);
    }

    private static ByteBuf take(ByteBuf body, int words) throws ProtocolException {
        if (body.readableBytes() < words * Integer.BYTES) {
            throw new ProtocolException("its context fields are cut short");
        }
        return body.readSlice(words * Integer.BYTES);
    }

    /** Senders write zero for what they do not know. */
    private static @Nullable Double hertzOr(ByteBuf field, @Nullable Double known) throws ProtocolException {
        long units = field.readLong();
        if (units < 0) {
            throw new ProtocolException("its context has a negative rate or centre");
        }
        return units == 0 ? known : Double.valueOf(units / UNITS_PER_HZ);
    }

    /** Returns the bits that I or Q takes up. A shorter number stands at the top of them. */
    private static int fieldBits(int word) {
        int packing = 1 + (word >>> 6 & 63);
        int item = (word & 63) == 0 ? packing : 1 + (word & 63);
        // Senders disagree on whether the packing size counts I and Q together.
        return packing > item && packing < 2 * item ? packing : item;
    }

    private static int kind(int word) {
        return word >>> 24 & 0x7F;
    }

    /** The top bit says that fields run on across words, as DIFI's do. */
    private static int packedBits(int word) {
        int bits = fieldBits(word);
        return word < 0 && kind(word) == COMPLEX_SIGNED && bits >= MIN_BITS && bits < 16 && bits != 8 ? bits : 0;
    }

    private static SampleFormat format(int word) throws ProtocolException {
        int bits = fieldBits(word);
        int kind = kind(word);
        if (kind == COMPLEX_SIGNED && (bits == 8 || bits == 16)) {
            return bits == 8 ? SampleFormat.CS8 : SampleFormat.CS16;
        }
        if (kind == COMPLEX_UNSIGNED && bits == 8) {
            return SampleFormat.CU8;
        }
        if (kind == COMPLEX_FLOAT && bits == 32) {
            return SampleFormat.CF32;
        }
        throw new ProtocolException("its context names a sample format that cannot be read: send complex samples as"
                + " integers of 4 to 16 bits with no padding between them, or as 32-bit floats");
    }
}

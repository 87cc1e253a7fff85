package org.chirpgate.internal.recording;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The 32 bytes that open SDRangel's {@code .sdriq}: rate, centre, start time, bits, a filler and a CRC-32. */
final class SdriqHeader implements FileHeader {
    private static final int BYTES = 32;
    private static final int CENTER_AT = 4;
    private static final int TIME_AT = 12;
    private static final int BITS_AT = 20;
    private static final int CRC_AT = 28;

    /** Older versions count seconds and newer ones milliseconds. This is the year 5138 in one and 1973 in the other. */
    private static final long FIRST_MILLISECONDS = 100_000_000_000L;

    private final Hints hints;

    /** Reads a header for which {@link #begins} holds. */
    SdriqHeader(byte[] head) throws IOException {
        ByteBuffer fields = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
        int bits = fields.getInt(BITS_AT);
        if (bits != 16 && bits != 24) {
            throw new IOException("its sdriq header gives " + bits + " bits a value, not 16 or 24");
        }
        long centerHz = fields.getLong(CENTER_AT);
        hints = new Hints(
                bits == 16 ? SampleType.parse("cs16") : new SampleType('i', Integer.SIZE, false, Integer.SIZE - bits),
                (double) Integer.toUnsignedLong(fields.getInt(0)),
                centerHz > 0 ? Double.valueOf((double) centerHz) : null,
                time(fields.getLong(TIME_AT)));
    }

    /** The format has no magic number, but its CRC does as well. */
    static boolean begins(byte[] head) {
        if (head.length < BYTES) {
            return false;
        }
        CRC32 crc = new CRC32();
        crc.update(head, 0, CRC_AT);
        return (int) crc.getValue()
                == ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN).getInt(CRC_AT);
    }

    @Override
    public Hints hints() {
        return hints;
    }

    @Override
    public SampleLayout layout(Hints all) {
        return SampleLayout.plain(all, 1, BYTES, SampleLayout.TO_THE_END);
    }

    private static @Nullable Instant time(long stamp) {
        if (stamp <= 0 || stamp >= 1000 * FIRST_MILLISECONDS) {
            return null;
        }
        return stamp < FIRST_MILLISECONDS ? Instant.ofEpochSecond(stamp) : Instant.ofEpochMilli(stamp);
    }
}

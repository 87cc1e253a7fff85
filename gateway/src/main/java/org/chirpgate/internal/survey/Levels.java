package org.chirpgate.internal.survey;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.recording.SampleReader;
import org.chirpgate.internal.recording.SampleType;
import org.jspecify.annotations.Nullable;

/** What the values at the start of a recording look like, apart from any signal in them. */
final class Levels {
    private static final long SAMPLES = 1 << 22;

    /** The exponents of floats that a recorder would write, as stored: about 1e-18 to 1e12. */
    private static final int MIN_EXPONENT = 127 - 60;

    private static final int MAX_EXPONENT = 127 + 40;

    private long values;
    private long zeros;
    private long clipped;
    private long notNumbers;
    private long words;
    private long floatWords;

    /** The summed size of the even and of the odd bytes, taken as signed. */
    private final long[] byteSizes = new long[2];

    Levels(Recording recording) throws IOException {
        boolean floating = recording.type().kind() == 'f';
        try (SampleReader reader = recording.peek(0, SAMPLES)) {
            while (reader.next()) {
                for (int i = 0; i < 2 * reader.count(); i++) {
                    float size = Math.abs(reader.component(0, i / 2, i % 2));
                    values++;
                    zeros += size == 0 ? 1 : 0;
                    notNumbers += Float.isFinite(size) ? 0 : 1;
                    clipped += size > 0.99 && (!floating || size == 1) ? 1 : 0;
                }
                countBytes(reader.storedBytes().slice().order(ByteOrder.LITTLE_ENDIAN));
            }
        }
    }

    boolean isEmpty() {
        return values == 0;
    }

    boolean isSilent() {
        return zeros == values;
    }

    double clippedShare() {
        return (double) clipped / values;
    }

    double notNumberShare() {
        return (double) notNumbers / values;
    }

    /**
     * Returns the common type that the bytes look like, or null if they look like none. Samples cluster around zero, so
     * their most significant bytes do too, while the others are spread evenly.
     */
    @Nullable
    SampleType likelyType() {
        if (words == 0) {
            return null;
        }
        if (floatWords > 0.9 * words) {
            return SampleType.parse("cf32");
        }
        double even = byteSizes[0] / (2.0 * words);
        double odd = byteSizes[1] / (2.0 * words);
        // A DC offset also makes the bytes of I and Q differ, but leaves neither spread evenly nor a mere sign.
        boolean unequal = Math.abs(even - odd) > 0.2 * Math.max(even, odd);
        if (unequal && (Math.max(even, odd) > 48 || Math.min(even, odd) < 1)) {
            return SampleType.parse(odd < even ? "cs16" : "ci16_be");
        }
        return Math.abs(even - 64) < 8 ? null : SampleType.parse(even < 64 ? "cs8" : "cu8");
    }

    private void countBytes(ByteBuffer bytes) {
        while (bytes.remaining() >= Integer.BYTES) {
            int word = bytes.getInt();
            if (word != 0) {
                int exponent = (word >> 23) & 0xFF;
                words++;
                floatWords += exponent >= MIN_EXPONENT && exponent <= MAX_EXPONENT ? 1 : 0;
                for (int i = 0; i < Integer.BYTES; i++) {
                    byteSizes[i % 2] += Math.abs((byte) (word >> (8 * i)));
                }
            }
        }
    }
}

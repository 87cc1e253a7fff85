package org.chirpgate.internal.survey;

import java.io.IOException;
import org.chirpgate.internal.recording.Recording;
import org.chirpgate.internal.recording.SampleReader;
import org.chirpgate.internal.recording.SampleType;
import org.chirpgate.internal.recording.TypeGuess;
import org.jspecify.annotations.Nullable;

/** What the values at the start of a recording look like, apart from any signal in them. */
final class Levels {
    private static final long SAMPLES = 1 << 22;

    private final TypeGuess guess = new TypeGuess();
    private long values;
    private long zeros;
    private long clipped;
    private long notNumbers;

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
                guess.add(reader.storedBytes());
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

    /** Returns the type that the bytes look like, or null if none stands out. */
    @Nullable
    SampleType likelyType() {
        return guess.type();
    }
}

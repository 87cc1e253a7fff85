package org.chirpgate.internal.recording;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What flags, a header or a file's name say about a recording. What they leave open is null.
 *
 * @param time when the first sample was taken
 */
public record Hints(
        @Nullable SampleType type,
        @Nullable Double rateHz,
        @Nullable Double centerHz,
        @Nullable Instant time) {
    /** Fills what is open from a less trusted source. */
    Hints or(Hints other) {
        return new Hints(
                type != null ? type : other.type,
                rateHz != null ? rateHz : other.rateHz,
                centerHz != null ? centerHz : other.centerHz,
                time != null ? time : other.time);
    }
}

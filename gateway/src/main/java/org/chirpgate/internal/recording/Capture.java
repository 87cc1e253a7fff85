package org.chirpgate.internal.recording;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a recording without a gap or a retune. It lasts until the next begins.
 *
 * @param firstSample where it begins among the stored samples
 * @param lostSamples how many samples are missing before it, in all gaps together
 * @param centerHz the frequency at the middle of the band, or 0 where it is not known
 * @param time when its first sample was taken, if known
 * @param headerBytes bytes before its first sample that are not samples
 */
public record Capture(
        long firstSample,
        long lostSamples,
        double centerHz,
        @Nullable Instant time,
        long headerBytes) {}

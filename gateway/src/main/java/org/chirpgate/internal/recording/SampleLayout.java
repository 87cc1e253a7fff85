package org.chirpgate.internal.recording;

import java.util.List;
import org.chirpgate.internal.crystal.Crystal;
import org.jspecify.annotations.Nullable;

/**
 * How the samples lie in a recording's bytes.
 *
 * @param streams how many radios' samples are interleaved
 * @param captures at least one, the first at sample 0
 * @param endByte where the samples end, or {@link #TO_THE_END}
 * @param metadata the SigMF document that says so, if any
 * @param warnings what is wrong with it, short of making it unreadable
 */
record SampleLayout(
        int streams,
        List<Capture> captures,
        long endByte,
        @Nullable SigmfMeta metadata,
        List<String> warnings) {
    static final long TO_THE_END = Long.MAX_VALUE;
    static final int MAX_STREAMS = 16;

    /** One capture between two bytes. */
    static SampleLayout plain(Hints hints, int streams, long firstByte, long endByte) {
        double centerHz = hints.centerHz() == null ? 0 : hints.centerHz();
        return new SampleLayout(
                streams, List.of(new Capture(0, 0, centerHz, hints.time(), firstByte)), endByte, null, List.of());
    }

    SampleLayout withCrystalError(double ppm) {
        List<Capture> moved = captures.stream()
                .map(each -> new Capture(
                        each.firstSample(),
                        each.lostSamples(),
                        Crystal.actualHz(each.centerHz(), ppm),
                        each.time(),
                        each.headerBytes()))
                .toList();
        return new SampleLayout(streams, moved, endByte, metadata, warnings);
    }
}

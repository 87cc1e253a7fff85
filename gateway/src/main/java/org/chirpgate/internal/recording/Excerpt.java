package org.chirpgate.internal.recording;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.text.Decimals;

/**
 * The part of a recording between two times since its start, gaps included.
 *
 * @param toSeconds infinite for the end of the recording
 */
public record Excerpt(double fromSeconds, double toSeconds) {
    public Excerpt {
        if (toSeconds <= fromSeconds) {
            throw new IllegalArgumentException("--to " + Decimals.upTo(toSeconds, 6) + " is not after --from "
                    + Decimals.upTo(fromSeconds, 6) + ": both count from the start of the recording");
        }
    }

    /** Returns a recording of this part alone. What came before is a gap in it, so its times stay as they were. */
    public Recording of(Recording whole) throws IOException {
        if (fromSeconds == 0 && Double.isInfinite(toSeconds)) {
            return whole;
        }
        long first = whole.firstSampleFrom(fromSeconds);
        long end = Double.isInfinite(toSeconds) ? Long.MAX_VALUE : whole.firstSampleFrom(toSeconds);
        int index = whole.captureIndex(first);
        long skippedBytes = first * whole.frameBytes();
        for (Capture capture : whole.captures().subList(0, index + 1)) {
            skippedBytes += capture.headerBytes();
        }
        Capture cut = whole.captures().get(index);
        List<Capture> captures = new ArrayList<>();
        captures.add(
                new Capture(0, cut.lostSamples() + first, cut.centerHz(), whole.timeAt(whole.secondsAt(first)), 0));
        for (Capture later : whole.captures().subList(index + 1, Math.max(index, whole.captureIndex(end - 1)) + 1)) {
            captures.add(new Capture(
                    later.firstSample() - first,
                    later.lostSamples() + first,
                    later.centerHz(),
                    later.time(),
                    later.headerBytes()));
        }
        long endByte = whole.layout().endByte();
        SampleLayout layout = new SampleLayout(
                whole.streams(),
                captures,
                endByte == SampleLayout.TO_THE_END ? endByte : endByte - skippedBytes,
                null,
                whole.layout().warnings());
        Input rest = rest(whole, skippedBytes);
        if (end == first) {
            throw new IllegalArgumentException(whole.name() + " has no samples between --from and --to");
        }
        return new Recording(whole, rest, layout, first, end - first);
    }

    private Input rest(Recording whole, long skippedBytes) throws IOException {
        try {
            Input rest = whole.input().after(skippedBytes);
            if (skippedBytes < whole.layout().endByte() && rest.head(1).length > 0) {
                return rest;
            }
        } catch (EOFException e) {
            throw beyond(whole);
        }
        throw beyond(whole);
    }

    private IllegalArgumentException beyond(Recording whole) {
        return new IllegalArgumentException(whole.name() + " ends"
                + (whole.samples() < 0 ? "" : " at " + Decimals.upTo(whole.secondsAt(whole.samples()), 3) + " s,")
                + " before --from " + Decimals.upTo(fromSeconds, 6));
    }
}

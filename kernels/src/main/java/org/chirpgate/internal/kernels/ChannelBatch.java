package org.chirpgate.internal.kernels;

import java.util.List;
import org.chirpgate.internal.kernels.cpu.SampleRing;

/** One channel's part of a {@link Batch}: its filter going in, and what {@link FrontEnd#collect} fills in. */
public final class ChannelBatch {
    private final Segment segment;
    private final SampleRing ring;
    private final List<Peaks> peaks;
    private final float[] powers;
    private ChannelFilter filter;

    ChannelBatch(Segment segment, SampleRing ring) {
        this.segment = segment;
        this.ring = ring;
        peaks = ring.plan().spreadingFactors().stream().map(sf -> new Peaks()).toList();
        powers = new float[segment.bank().maxBlocks()];
        filter = ChannelFilter.plain(segment.bank().blockChips(ring.plan()));
    }

    /** Returns its bank's blocks. */
    public Segment segment() {
        return segment;
    }

    /** Returns the filter for all these blocks. It is the same object for as long as it does not change, which is seldom. */
    public ChannelFilter filter() {
        return filter;
    }

    public void setFilter(ChannelFilter next) {
        filter = next;
    }

    /** Returns where the wide stream goes. All batches share it. */
    public SampleRing ring() {
        return ring;
    }

    /** Returns, for each of the channel's SFs, the peaks of the windows that this batch completed. */
    public List<Peaks> peaks() {
        return peaks;
    }

    /** Forgets the peaks of an earlier use, which is the first step of collecting. */
    public void clearPeaks() {
        for (int i = 0; i < peaks.size(); i++) {
            peaks.get(i).clear();
        }
    }

    /** Returns, for each block, the mean power of the narrow stream. */
    public float[] powers() {
        return powers;
    }
}

package org.chirpgate.internal.kernels;

import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;

/**
 * All the arithmetic on samples, for a fixed set of banks. The samples stay behind this interface, where a GPU can keep
 * them: each channel has a ring at two samples a chip, and only peaks and chosen bins of chosen windows come out.
 *
 * <p>Channels are numbered through all banks, in order. Time on a channel is in chips from its bank's first sample.
 * Samples before time 0 are zero. Results do not depend on how blocks are grouped into batches. Any method may throw
 * {@link BackendException}.
 */
public interface Kernels extends AutoCloseable {
    /** Returns the back end's name and what it runs on, such as {@code vector (512-bit)}. */
    String description();

    /**
     * Converts, channelizes and searches the next blocks of every bank, and fills in the batches' findings.
     *
     * @param batches one for each bank, in order; some may have no blocks
     */
    void ingest(List<Batch> batches);

    /** Returns {@link #ingest} in pieces, if these kernels gain nothing from working on all channels at once. */
    default Optional<Steps> steps() {
        return Optional.empty();
    }

    /** Replaces a channel's filter from the next block on. It starts as {@link ChannelFilter#plain}. */
    void setFilter(int channel, ChannelFilter filter);

    /**
     * Runs a task for every channel, concurrently, and returns when all are done. Only these tasks call {@link
     * #correlate}, {@link #search} and {@link #subtract}, each for its own channel, so a device can gather their calls into one launch.
     */
    void forEachChannel(IntConsumer task);

    /** Fills in the spectra of windows of a channel's ring. */
    void correlate(int channel, Windows windows);

    /** Adds the peaks of a look at a channel's ring. */
    void search(int channel, Look look, Peaks peaks);

    /** Takes chirps out of a channel's ring. This changes what those two see, but not the search of {@link #ingest}. */
    void subtract(int channel, Replica replica);

    /** Returns the time that {@link #ingest} has spent in each of its stages. */
    IngestTime ingestTime();

    @Override
    void close();

    /** Elapsed time since the kernels were opened: on the CPU, an average over the threads. Conversion and upload count as channelizing. */
    record IngestTime(long channelizeNanos, long searchNanos) {}
}

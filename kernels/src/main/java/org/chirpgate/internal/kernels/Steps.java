package org.chirpgate.internal.kernels;

import java.util.List;

/**
 * The work of {@link Kernels#ingest} in pieces that need not wait for each other, so that each channel can go at its
 * own pace. A worker is a thread of the {@link Workers} that the kernels were opened with.
 *
 * <p>No block may be split that is {@link BankPlan#maxBlocks} or more past the start of a batch that one of its bank's
 * channels has yet to finish.
 */
public interface Steps {
    /**
     * Converts a block and hands each channel its bins. Any number may run at once, beside any channel's work.
     *
     * @param batches one for each bank, in order
     * @param index counted through the blocks of all of them
     */
    void split(List<Batch> batches, int index, int worker);

    /**
     * Filters and searches a channel's next batch, all of whose blocks have been split, and fills in its findings. The
     * batch's bytes are not read. Until the channel's next step, that worker may set its filter, and make the calls of a task of {@link
     * Kernels#forEachChannel}.
     */
    void advance(int channel, Batch batch, int worker);
}

package org.chirpgate.internal.channel;

import java.util.List;
import org.chirpgate.internal.kernels.Peaks;

/** Makes packets of one modulation from a {@link ChannelHistory}. */
public interface ModulationReceiver {
    /** Takes the peaks of the next batch, for each of the channel's SFs. */
    default void begin(List<Peaks> batchPeaks) {}

    /** Does everything that the history allows, now that it has grown by a block. */
    void advance();

    /** Finishes what can be finished with no more samples. */
    void drain();

    /** Ends every reception as it stands. */
    void abandon();
}

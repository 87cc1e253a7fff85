package org.chirpgate.internal.channel;

import java.util.List;
import org.chirpgate.internal.kernels.Peaks;

/** Makes packets of one modulation from the {@link ChannelHistory} of each of a channel's antennas. */
public interface ModulationReceiver {
    /** Takes the peaks of the next batch: for each antenna, those of each of the channel's SFs. */
    default void begin(List<List<Peaks>> batchPeaks) {}

    /** Does everything that the history allows, now that it has grown by a block. */
    void advance();

    /** Finishes what can be finished with no more samples. */
    void drain();

    /** Ends every reception as it stands. */
    void abandon();
}

package org.chirpgate.internal.status;

import org.chirpgate.internal.channel.RadioDescription;
import org.jspecify.annotations.Nullable;

/**
 * The state of one radio, and its counts since the start.
 *
 * @param source its address, without secrets
 * @param radio its band and channels, or null while they are not known
 * @param streaming whether samples are arriving
 * @param problem why they are not, or empty
 * @param samples samples that arrived
 * @param lostSamples samples that never arrived
 * @param shedSamples samples thrown away because the machine was too slow
 * @param discardedDatagrams datagrams or messages that were malformed, repeated or too late
 * @param disconnects times that the stream broke or stalled
 * @param ownPackets packets that came from its transmitter, and were not reported
 */
public record RadioStatus(
        String source,
        @Nullable RadioDescription radio,
        boolean streaming,
        String problem,
        long samples,
        long lostSamples,
        long shedSamples,
        long discardedDatagrams,
        long disconnects,
        long ownPackets,
        SignalStatus signal) {}

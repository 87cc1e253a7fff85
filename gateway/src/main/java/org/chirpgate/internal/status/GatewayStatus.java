package org.chirpgate.internal.status;

import java.util.List;
import org.chirpgate.FskStatistics;
import org.chirpgate.Statistics;
import org.chirpgate.internal.server.ServerStatus;
import org.chirpgate.internal.transmit.TransmitStatus;
import org.jspecify.annotations.Nullable;

/**
 * A running gateway at one moment. Counts and times run from its start.
 *
 * @param gatewayId the EUI, or empty where there is none
 * @param radios in the order of {@link org.chirpgate.Packet#radio}
 * @param busySeconds wall time spent inside the receiver; what is left of each second is the headroom
 * @param filtered packets kept from the servers for their CRC, sync word, polarity or type
 * @param repeats packets kept from the servers because another radio had heard them
 * @param transmit null if it only receives
 * @param topic null unless it is a worker, whose one radio is then the topic
 */
public record GatewayStatus(
        String gatewayId,
        String backend,
        List<RadioStatus> radios,
        List<ServerStatus> servers,
        List<OutputStatus> outputs,
        Statistics statistics,
        FskStatistics fskStatistics,
        double busySeconds,
        long filtered,
        long repeats,
        @Nullable TransmitStatus transmit,
        @Nullable TopicStatus topic) {}

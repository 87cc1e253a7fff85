package org.chirpgate.internal.status;

import java.util.List;
import java.util.Map;

/**
 * What only a worker on a Kafka topic has to show. Counts run from its start.
 *
 * @param radios those that it has now
 * @param unreadRecords for each partition that it owns
 * @param bytes the size of the records that it has read
 * @param damagedRecords records that were skipped
 * @param staleFrames packets kept from the servers because they were too old
 */
public record TopicStatus(
        List<RadioLag> radios, Map<Integer, Long> unreadRecords, long bytes, long damagedRecords, long staleFrames) {
    /** The age of a radio's newest record that has been read. */
    public record RadioLag(String gatewayId, int radio, double seconds) {}
}

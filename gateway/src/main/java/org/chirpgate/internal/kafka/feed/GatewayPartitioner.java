package org.chirpgate.internal.kafka.feed;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.kafka.clients.producer.Partitioner;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.utils.Utils;

/**
 * Kafka's usual hash, of the gateway id in a key. A gateway's radios thus reach one worker, which makes its one link to
 * each server and sends once a frame that several of them hear.
 */
public final class GatewayPartitioner implements Partitioner {
    @Override
    public int partition(String topic, Object key, byte[] keyBytes, Object value, byte[] valueBytes, Cluster cluster) {
        String text = key.toString();
        byte[] gatewayId = text.substring(0, text.indexOf('/')).getBytes(StandardCharsets.US_ASCII);
        return Utils.toPositive(Utils.murmur2(gatewayId))
                % cluster.partitionsForTopic(topic).size();
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
}

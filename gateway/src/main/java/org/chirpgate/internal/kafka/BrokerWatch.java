package org.chirpgate.internal.kafka;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says when no broker answers a client. Kafka's clients retry in silence, and only their metrics show it. */
public final class BrokerWatch {
    private static final Logger LOG = LoggerFactory.getLogger(BrokerWatch.class);

    /** Longer than a new group's first rebalance, in which a broker keeps its members waiting for 3 s. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private static final String SILENT =
            "no broker answers: check the address, and security.protocol in the properties file";

    private final TopicAddress address;
    private final Metric responses;
    private double responsesSeen;
    private long heardNanos;
    private boolean started;
    private volatile String problem = "connecting";

    public BrokerWatch(TopicAddress address, Map<MetricName, ? extends Metric> clientMetrics) {
        this.address = address;
        responses = clientMetrics.values().stream()
                .filter(metric -> metric.metricName().name().equals("response-total")
                        && !metric.metricName().tags().containsKey("node-id"))
                .findAny()
                .orElseThrow();
    }

    /**
     * Looks again, and logs any change.
     *
     * @param asking whether the client has anything to ask
     */
    public void check(boolean asking) {
        double count = ((Number) responses.metricValue()).doubleValue();
        long nowNanos = System.nanoTime();
        if (count > responsesSeen) {
            responsesSeen = count;
            heardNanos = nowNanos;
            if (!problem.isEmpty()) {
                problem = "";
                LOG.info("{}: connected", address);
            }
        } else if (!asking || !started) {
            heardNanos = nowNanos;
        } else if (nowNanos - heardNanos > PATIENCE.toNanos() && !problem.equals(SILENT)) {
            problem = SILENT;
            LOG.warn("{}: {}; still trying", address, problem);
        }
        started = true;
    }

    /** Returns why records cannot flow, or nothing. It is safe on any thread. */
    public String problem() {
        return problem;
    }
}

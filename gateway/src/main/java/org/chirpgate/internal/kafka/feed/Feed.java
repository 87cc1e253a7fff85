package org.chirpgate.internal.kafka.feed;

import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.locks.LockSupport;
import org.chirpgate.internal.kafka.TopicAddress;
import org.chirpgate.internal.live.RadioSetup;
import org.chirpgate.internal.live.Relay;
import org.chirpgate.internal.live.Summary;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.status.OutputStatus;
import org.chirpgate.internal.text.Plural;
import org.slf4j.LoggerFactory;

/** Publishes a gateway's radios to a topic. One thread calls {@link #run}; any may call the other methods. */
public final class Feed {
    /** What a stop leaves for the broker, of the two seconds that it may take. */
    private static final Duration STOP_DEADLINE = Duration.ofSeconds(1);

    /** After a recording's end nothing presses, but a broker that stays away must not hold the command for ever. */
    private static final Duration END_DEADLINE = Duration.ofSeconds(30);

    private static final Duration END_POLL = Duration.ofMillis(20);

    /** What has left the feed. The bytes are those of the records' values. */
    public record Counts(long publishedSamples, long publishedBytes, long shedSamples) {}

    private final TopicAddress address;
    private final Publisher publisher;
    private final Relay relay;
    private final Streams streams;
    private volatile boolean stopping;

    /**
     * Prepares a feed, without waiting for a broker.
     *
     * @throws IllegalArgumentException if Kafka refuses a setting
     */
    public Feed(List<RadioSetup> radios, Eui gatewayId, TopicAddress address) throws IOException {
        this.address = address;
        relay = new Relay(radios);
        publisher = new Publisher(address);
        streams = new Streams(gatewayId, new SecureRandom()::nextLong, publisher::publish);
    }

    /**
     * Runs until {@link #stop} is called or every source has ended, then sends what it can.
     *
     * @throws IOException if a source fails as it would for a gateway, or the broker turns the feed away
     */
    public void run() throws IOException {
        LoggerFactory.getLogger(Feed.class)
                .info("publishing to {}; a feed only receives, and never transmits", address);
        try {
            relay.run(streams, () -> {
                publisher.check();
                return !stopping;
            });
            long endNanos = System.nanoTime() + END_DEADLINE.toNanos();
            while (!stopping && !publisher.ledger().isSettled() && System.nanoTime() - endNanos < 0) {
                LockSupport.parkNanos(END_POLL.toNanos());
                publisher.check();
            }
            publisher.check();
        } finally {
            publisher.close(STOP_DEADLINE);
        }
    }

    /** Asks {@link #run} to return. */
    public void stop() {
        stopping = true;
    }

    public Counts counts() {
        return publisher.ledger().counts();
    }

    /** Returns the closing lines of a run, which account for every sample. */
    public String summary(OutputStatus... outputs) {
        StringJoiner lines = new StringJoiner("\n");
        relay.status().forEach(radio -> lines.add(Summary.of(radio)));
        Counts counts = counts();
        lines.add(address + ": " + Plural.count(counts.publishedSamples(), "sample") + " published in "
                + Plural.count(counts.publishedBytes(), "byte") + Summary.note(counts.shedSamples(), "shed"));
        Summary.ofLosses(List.of(outputs)).forEach(lines::add);
        return lines.toString();
    }
}

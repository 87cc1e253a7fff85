package org.chirpgate.internal.kafka;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chirpgate.internal.radio.Query;
import org.chirpgate.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/**
 * A topic and its options, as in {@code kafka://HOST[:PORT][,HOST...]/TOPIC[?NAME=VALUE&...]}.
 *
 * @param brokers each with its port, between commas
 * @param properties a file of settings for Kafka's client
 * @param queueBytes how much a feed keeps while the broker is away
 * @param group the consumer group of a worker
 * @param maxAge how long after its end a worker still forwards a frame
 */
public record TopicAddress(
        String brokers, String topic, @Nullable Path properties, long queueBytes, String group, Duration maxAge) {
    private static final String SCHEME = "kafka://";
    private static final int DEFAULT_PORT = 9092;
    private static final int MAX_CHARS = 4096;

    /** Kafka's own rule for topics. */
    private static final String NAME = "[\\w.-]{1,249}";

    private static final Pattern FORM = Pattern.compile(SCHEME + "([^/?]+)/(" + NAME + ")(?:\\?(.*))?");
    private static final Pattern BROKER = Pattern.compile("(\\[[\\w:.%]+]|[\\w.-]+)(?::(\\d{1,5}))?");

    /** 16 s of an RTL-SDR at 2 MS/s, which outlasts a broker's restart and fits the heap of a 512 MB board. */
    private static final long DEFAULT_QUEUE_MEGABYTES = 64;

    /** As long as an uplink waits for its server. */
    private static final long DEFAULT_MAX_AGE_SECONDS = 60;

    /** Returns whether a source is meant as a topic. */
    public static boolean isTopic(String text) {
        return text.strip().startsWith(SCHEME);
    }

    /** Reads where a feed publishes. What is wrong is named in an {@link IllegalArgumentException}. */
    public static TopicAddress ofFeed(String text) {
        return parse(text, "destination", List.of("properties", "queue"));
    }

    /** Reads what a worker decodes. What is wrong is named in an {@link IllegalArgumentException}. */
    public static TopicAddress ofWorker(String text) {
        return parse(text, "source", List.of("properties", "group", "max_age"));
    }

    private static TopicAddress parse(String text, String role, List<String> options) {
        if (text.contains("@")) {
            throw new IllegalArgumentException(
                    "a topic's address takes no user or password: put them in a file, and add ?properties=FILE");
        }
        Matcher form = FORM.matcher(text.strip());
        if (text.length() > MAX_CHARS || !form.matches()) {
            throw new IllegalArgumentException(Printable.quote(text) + " is not a topic: write kafka://HOST/TOPIC");
        }
        Query query = new Query(form.group(3) == null ? "" : form.group(3), "kafka", role, options);
        return new TopicAddress(
                Stream.of(form.group(1).split(",", -1))
                        .map(TopicAddress::broker)
                        .collect(Collectors.joining(",")),
                form.group(2),
                query.read("properties", Path::of),
                1_000_000 * query.read("queue", value -> Query.whole(value, 1, 16_000), DEFAULT_QUEUE_MEGABYTES),
                query.read("group", TopicAddress::group, "chirpgate"),
                Duration.ofSeconds(
                        query.read("max_age", value -> Query.whole(value, 1, 3600), DEFAULT_MAX_AGE_SECONDS)));
    }

    private static String broker(String text) {
        Matcher parts = BROKER.matcher(text);
        if (parts.matches()) {
            int port = parts.group(2) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(2));
            if (port >= 1 && port <= 65_535) {
                return parts.group(1) + ":" + port;
            }
        }
        throw new IllegalArgumentException(
                Printable.quote(text) + " is not a broker: write HOST, or HOST:PORT with a port from 1 to 65535");
    }

    private static String group(String text) {
        if (!text.matches(NAME)) {
            throw new IllegalArgumentException(
                    Printable.quote(text) + " is not a name: use up to 249 letters, digits, dots and dashes");
        }
        return text;
    }

    @Override
    public String toString() {
        return SCHEME + brokers + "/" + topic;
    }
}

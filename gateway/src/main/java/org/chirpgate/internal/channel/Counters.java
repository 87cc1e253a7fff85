package org.chirpgate.internal.channel;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.chirpgate.AnyPacket;
import org.chirpgate.FskPacket;
import org.chirpgate.FskStatistics;
import org.chirpgate.Packet;
import org.chirpgate.Statistics;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The counts behind {@link Statistics} and {@link FskStatistics}. Safe on any thread. */
public final class Counters {
    private static final Logger LOG = LoggerFactory.getLogger(Counters.class);

    /** What is counted, with a warning where it means that the receiver ran out of room. */
    public enum Event {
        SAMPLE(null),
        SKIPPED_SAMPLE(null),
        CANDIDATE(null),
        SYNCHRONIZED(null),
        BAD_HEADER(null),
        GOOD_PACKET(null),
        BAD_PACKET(null),
        TRUNCATED(null),
        DUPLICATE(null),
        FSK_CANDIDATE(null),
        FSK_SYNCHRONIZED(null),
        FSK_GOOD_PACKET(null),
        FSK_BAD_PACKET(null),
        FSK_TRUNCATED(null),
        FSK_DUPLICATE(null),
        OVERFLOW("a channel has too many frames in flight: {} possible preambles dropped so far");

        private final @Nullable String warning;

        Event(@Nullable String warning) {
            this.warning = warning;
        }
    }

    private final Map<Event, AtomicLong> counts = new EnumMap<>(Event.class);

    public Counters() {
        for (Event event : Event.values()) {
            counts.put(event, new AtomicLong());
        }
    }

    public void count(Event event) {
        long total = counter(event).incrementAndGet();
        if (event.warning != null && Long.bitCount(total) == 1) {
            LOG.warn(event.warning, total);
        }
    }

    public void add(Event event, long amount) {
        counter(event).addAndGet(amount);
    }

    public void countDelivered(AnyPacket packet) {
        boolean bad = packet.crc() == Packet.Crc.BAD;
        if (packet instanceof FskPacket) {
            count(bad ? Event.FSK_BAD_PACKET : Event.FSK_GOOD_PACKET);
        } else {
            count(bad ? Event.BAD_PACKET : Event.GOOD_PACKET);
        }
    }

    public void countDuplicate(AnyPacket packet) {
        count(packet instanceof FskPacket ? Event.FSK_DUPLICATE : Event.DUPLICATE);
    }

    public FskStatistics fskSnapshot() {
        return new FskCounts(
                get(Event.FSK_CANDIDATE),
                get(Event.FSK_SYNCHRONIZED),
                get(Event.FSK_GOOD_PACKET),
                get(Event.FSK_BAD_PACKET),
                get(Event.FSK_TRUNCATED),
                get(Event.FSK_DUPLICATE));
    }

    public Statistics snapshot() {
        return new Statistics(
                get(Event.SAMPLE),
                get(Event.SKIPPED_SAMPLE),
                get(Event.CANDIDATE),
                get(Event.SYNCHRONIZED),
                get(Event.BAD_HEADER),
                get(Event.GOOD_PACKET),
                get(Event.BAD_PACKET),
                get(Event.TRUNCATED),
                get(Event.DUPLICATE),
                get(Event.OVERFLOW));
    }

    private long get(Event event) {
        return counter(event).get();
    }

    private AtomicLong counter(Event event) {
        return Objects.requireNonNull(counts.get(event));
    }
}

package org.chirpgate.internal.transmit;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.chirpgate.internal.region.Span;
import org.chirpgate.internal.transmit.DownlinkQueue.Needs;
import org.jspecify.annotations.Nullable;

/** A gateway's transmitters: the time that they tell, and which one a downlink should take. For one thread at a time. */
final class Transmitters {
    private static final long SECOND_MICROS = 1_000_000;

    /** RX2 after the longest RX1 delay. */
    private static final long LAST_WINDOW_MICROS = 16 * SECOND_MICROS;

    /** The uplinks of those 16 s, at more than one gateway can have answered. */
    private static final int MAX_REMEMBERED = 4096;

    private record Heard(Transmitter beside, long endMicros) {}

    private final Map<Integer, Transmitter> byRadio;
    private final LongSupplier hostNanos;
    private final Deque<Heard> uplinks = new ArrayDeque<>();
    private long lastMicros;
    private long lastNanos;

    Transmitters(Map<Integer, Transmitter> byRadio, LongSupplier hostNanos) {
        this.byRadio = new TreeMap<>(byRadio);
        this.hostNanos = hostNanos;
        lastNanos = hostNanos.getAsLong();
    }

    Collection<Transmitter> all() {
        return byRadio.values();
    }

    /**
     * Returns the gateway's time. While no transmitter can tell it, the host's clock carries it on, which is good enough
     * to age the duty cycle and to give up downlinks, and never places a burst.
     */
    long nowMicros() {
        return readClock() ? lastMicros : lastMicros + (hostNanos.getAsLong() - lastNanos) / 1000;
    }

    /** Notes the time that the first ready transmitter tells, and returns whether there is one. */
    boolean readClock() {
        for (Transmitter transmitter : all()) {
            Transmitter.Timing timing = transmitter.timing();
            if (timing != null) {
                lastMicros = timing.micros();
                lastNanos = hostNanos.getAsLong();
                return true;
            }
        }
        return false;
    }

    /** Returns the most that any needs: bursts are handed over in the order of their starts, whoever sends them. */
    Needs needs() {
        double noticeSeconds = 0;
        double gapSeconds = 0;
        for (Transmitter transmitter : all()) {
            noticeSeconds = Math.max(noticeSeconds, transmitter.noticeSeconds());
            gapSeconds = Math.max(gapSeconds, transmitter.gapSeconds());
        }
        return new Needs(micros(noticeSeconds), micros(gapSeconds));
    }

    static long micros(double seconds) {
        return (long) Math.ceil(seconds * 1e6);
    }

    void heard(int radio, long endMicros) {
        Transmitter beside = byRadio.get(radio);
        if (beside != null) {
            if (uplinks.size() == MAX_REMEMBERED) {
                uplinks.removeLast();
            }
            uplinks.addFirst(new Heard(beside, endMicros));
        }
    }

    /**
     * Returns one that reaches a channel, and is ready if any is. Radios' clocks agree only to milliseconds, so the one
     * beside the radio that heard the uplink comes first. Not every protocol names that radio, but a receive window
     * opens a whole number of seconds after its uplink.
     */
    Optional<Transmitter> choose(Span channel, long startMicros) {
        Transmitter preferred = besideUplinkOf(startMicros);
        return all().stream()
                .filter(transmitter -> transmitter.reaches(channel.lowHz(), channel.highHz()))
                .min(Comparator.comparing((Transmitter transmitter) -> transmitter.timing() == null)
                        .thenComparing(transmitter -> !transmitter.equals(preferred)));
    }

    private @Nullable Transmitter besideUplinkOf(long startMicros) {
        for (Heard uplink : uplinks) {
            long delayMicros = startMicros - uplink.endMicros();
            if (delayMicros > 0 && delayMicros <= LAST_WINDOW_MICROS && delayMicros % SECOND_MICROS == 0) {
                return uplink.beside();
            }
        }
        return null;
    }
}

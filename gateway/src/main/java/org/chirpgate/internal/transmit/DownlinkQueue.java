package org.chirpgate.internal.transmit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.chirpgate.internal.region.TransmitRules;
import org.chirpgate.internal.region.TransmitRules.Band;
import org.jspecify.annotations.Nullable;

/**
 * The one timed queue of all servers: it decides what may be sent, and when. Time is an argument, in microseconds on
 * the gateway's clock, and never wraps here. It is for one thread at a time.
 *
 * @param <T> what the caller keeps with each downlink
 */
final class DownlinkQueue<T> {
    // As in Semtech's forwarder, which servers are written for.
    static final int CAPACITY = 32;
    static final int HORIZON_SECONDS = 512;

    /** Class C is in no hurry, so it gets this much more than the least notice. */
    static final long UNHURRIED_MICROS = 50_000;

    /** What a transmitter needs, as {@link Transmitter#noticeSeconds} and {@link Transmitter#gapSeconds} say. */
    record Needs(long noticeMicros, long gapMicros) {}

    /**
     * An accepted downlink.
     *
     * @param fromMicros the beginning of its first ramp
     * @param untilMicros the end of its last
     */
    record Slot<T>(Downlink downlink, Band band, long fromMicros, long untilMicros, long gapMicros, T attachment) {
        long startMicros() {
            return fromMicros + rampMicros(downlink);
        }

        double powerDbm() {
            return Math.min(downlink.powerDbm(), band.maxPowerDbm());
        }
    }

    /** Either a slot or a refusal. */
    record Answer<T>(@Nullable Slot<T> slot, @Nullable Result refusal) {}

    /** In the order of their starts. */
    private final List<Slot<T>> waiting = new ArrayList<>();

    private final AirtimeLedger ledger = new AirtimeLedger();

    /** Bursts reach the transmitter in order, so nothing can go before the end of the last one that it has. */
    private long freeFromMicros = Long.MIN_VALUE;

    /** Applies every rule but listen-before-talk, which has to wait for the downlink's time. */
    Answer<T> offer(Downlink downlink, TransmitRules rules, Needs needs, long nowMicros, T attachment) {
        if (downlink.start() instanceof Start.Gps) {
            return refuse(Result.CLASS_B);
        }
        Band band = rules.bandOf(downlink.channel()).orElse(null);
        if (band == null) {
            return refuse(Result.FREQUENCY);
        }
        long lengthMicros = (long) Math.ceil(downlink.seconds() * 1e6) + 2 * rampMicros(downlink);
        if (rules.dwellsTooLong(downlink.modulation().bandwidthHz(), lengthMicros * 1e-6)) {
            return refuse(Result.DWELL_TIME);
        }
        long earliestMicros = nowMicros + needs.noticeMicros();
        long fromMicros = downlink.start() instanceof Start.Counter counter
                ? counter.near(nowMicros) - rampMicros(downlink)
                : firstGap(earliestMicros + UNHURRIED_MICROS, lengthMicros + needs.gapMicros());
        if (fromMicros < earliestMicros) {
            return refuse(Result.TOO_LATE);
        }
        if (fromMicros > nowMicros + HORIZON_SECONDS * 1_000_000L) {
            return refuse(downlink.start() instanceof Start.Counter ? Result.TOO_EARLY : Result.COLLISION);
        }
        if (firstGap(fromMicros, lengthMicros + needs.gapMicros()) != fromMicros) {
            return refuse(Result.COLLISION);
        }
        if (waiting.size() >= CAPACITY) {
            return refuse(Result.QUEUE_FULL);
        }
        if (!ledger.allows(band, lengthMicros, nowMicros)) {
            return refuse(Result.DUTY_CYCLE);
        }
        Slot<T> slot = new Slot<>(downlink, band, fromMicros, fromMicros + lengthMicros, needs.gapMicros(), attachment);
        ledger.charge(band, slot.untilMicros(), lengthMicros);
        waiting.add(slot);
        waiting.sort(Comparator.comparingLong(Slot::fromMicros));
        return new Answer<>(slot, null);
    }

    /** Books a burst that a transmitter sends by itself within its notice, and returns whether it may. */
    boolean reserve(Band band, long lengthMicros, Needs needs, long nowMicros) {
        long busyMicros = needs.noticeMicros() + lengthMicros + needs.gapMicros();
        if (firstGap(nowMicros, busyMicros) != nowMicros || !ledger.spend(band, lengthMicros, nowMicros)) {
            return false;
        }
        freeFromMicros = nowMicros + busyMicros;
        return true;
    }

    /** Returns the downlink that is next to start. */
    @Nullable
    Slot<T> first() {
        return waiting.isEmpty() ? null : waiting.getFirst();
    }

    /** Notes that the first downlink has gone to its transmitter. */
    void handOverFirst() {
        Slot<T> slot = waiting.removeFirst();
        freeFromMicros = slot.untilMicros() + slot.gapMicros();
    }

    /** Gives up the first downlink, and frees its time and its share of the duty cycle. */
    void dropFirst() {
        Slot<T> slot = waiting.removeFirst();
        ledger.charge(slot.band(), slot.untilMicros(), slot.fromMicros() - slot.untilMicros());
    }

    int size() {
        return waiting.size();
    }

    AirtimeLedger ledger() {
        return ledger;
    }

    static long rampMicros(Downlink downlink) {
        return ShapedSignal.rampMicros(downlink.modulation().bandwidthHz());
    }

    /** Returns the first time, from a given one on, at which so long a stretch is free. */
    private long firstGap(long fromMicros, long lengthMicros) {
        long at = Math.max(fromMicros, freeFromMicros);
        for (Slot<T> slot : waiting) {
            if (at + lengthMicros > slot.fromMicros()) {
                at = Math.max(at, slot.untilMicros() + slot.gapMicros());
            }
        }
        return at;
    }

    private Answer<T> refuse(Result refusal) {
        return new Answer<>(null, refusal);
    }
}

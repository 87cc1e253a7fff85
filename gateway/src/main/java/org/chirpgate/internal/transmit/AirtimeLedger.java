package org.chirpgate.internal.transmit;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.chirpgate.internal.region.Span;
import org.chirpgate.internal.region.TransmitRules.Band;

/**
 * The time on air in each band, over the last hour and all that is queued. A burst counts in full from when it is
 * accepted until an hour after its end, so no hour can hold more than its share, wherever that hour begins.
 */
final class AirtimeLedger {
    /** The period over which ETSI EN 300 220 measures a duty cycle. */
    static final long HOUR_MICROS = 3_600_000_000L;

    /** Bursts that end in the same second share an entry, which bounds a band's entries at about 4000. */
    private static final long ENTRY_MICROS = 1_000_000;

    private final Map<Span, Account> accounts = new HashMap<>();

    private static final class Account {
        private final NavigableMap<Long, Long> microsByEnd = new TreeMap<>();
        private long totalMicros;
    }

    boolean allows(Band band, long lengthMicros, long nowMicros) {
        return band.dutyCycle() >= 1 || usedMicros(band, nowMicros) + lengthMicros <= band.dutyCycle() * HOUR_MICROS;
    }

    /** Books a burst that is sent now if its band allows it, and returns whether it does. */
    boolean spend(Band band, long lengthMicros, long nowMicros) {
        boolean allowed = allows(band, lengthMicros, nowMicros);
        if (allowed) {
            // Within a second, whatever the transmitter's notice.
            charge(band, nowMicros + ENTRY_MICROS, lengthMicros);
        }
        return allowed;
    }

    /** Books a burst or, with a negative length, takes back one that was never sent. */
    void charge(Band band, long endMicros, long lengthMicros) {
        Account account = account(band);
        account.microsByEnd.merge(Math.ceilDiv(endMicros, ENTRY_MICROS) * ENTRY_MICROS, lengthMicros, Long::sum);
        account.totalMicros += lengthMicros;
    }

    long usedMicros(Band band, long nowMicros) {
        Account account = account(band);
        while (!account.microsByEnd.isEmpty() && account.microsByEnd.firstKey() <= nowMicros - HOUR_MICROS) {
            account.totalMicros -= account.microsByEnd.pollFirstEntry().getValue();
        }
        return account.totalMicros;
    }

    /** Returns the share of the band's allowance that is spent. */
    double usedShare(Band band, long nowMicros) {
        return (double) usedMicros(band, nowMicros) / (band.dutyCycle() * HOUR_MICROS);
    }

    private Account account(Band band) {
        return accounts.computeIfAbsent(band.span(), span -> new Account());
    }
}

package org.chirpgate.internal.transmit;

/** When a downlink's preamble is to begin. */
public sealed interface Start {
    /** Class C: in the first gap. */
    record Now() implements Start {}

    /** Class B: at a GPS time, which this gateway does not have. */
    record Gps() implements Start {}

    /**
     * Class A: at a reading of the gateway's counter.
     *
     * @param bits the width to which the protocol cuts the counter; higher bits of {@code micros} mean nothing
     */
    record Counter(long micros, int bits) implements Start {
        /** Returns the time with this reading that is nearest to now, before or after it. */
        public long near(long nowMicros) {
            int unused = Long.SIZE - bits;
            return nowMicros + ((micros - nowMicros) << unused >> unused);
        }
    }
}

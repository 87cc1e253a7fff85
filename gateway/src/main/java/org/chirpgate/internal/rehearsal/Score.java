package org.chirpgate.internal.rehearsal;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.text.Decimals;

/**
 * What the server got against what the radio sent.
 *
 * @param wrong packets that were never sent, or came twice
 * @param backwards times that {@code tmst} was less than the one before, its wrap aside
 * @param wraps times that {@code tmst} passed 2^32
 * @param worstMicros the largest difference between a {@code tmst} and the true end of its frame
 */
public record Score(long sent, long received, long wrong, long backwards, long wraps, double worstMicros) {
    /** What LoRaWAN allows a receive window to be off by. */
    static final double MAX_ERROR_MICROS = 20;

    /** Returns what went wrong, or nothing. */
    public List<String> faults() {
        List<String> faults = new ArrayList<>();
        if (received < sent) {
            faults.add("packets lost: " + (sent - received));
        }
        if (wrong > 0) {
            faults.add("packets wrong or repeated: " + wrong);
        }
        if (backwards > 0) {
            faults.add("steps back in tmst: " + backwards);
        }
        if (worstMicros > MAX_ERROR_MICROS) {
            faults.add("tmst was off by " + Math.round(worstMicros) + " us");
        }
        return faults;
    }

    @Override
    public String toString() {
        return "received " + received + " of " + sent + " packets sent, " + wrong + " wrong, tmst within "
                + Decimals.fixed(worstMicros, 1) + " us";
    }
}

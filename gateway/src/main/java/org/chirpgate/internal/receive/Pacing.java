package org.chirpgate.internal.receive;

import java.util.List;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.FrontEnd;

/**
 * How the blocks in flight are cut into batches.
 *
 * @param parts a batch has one part in this many of a bank's {@link BankPlan#flightBlocks}
 * @param onDevice whether a batch's bytes are needed for as long as it is in flight
 */
record Pacing(int parts, int batchesInFlight, boolean onDevice) {
    /** On the CPU, batches this short keep 2 MS/s within the second-level cache. */
    private static final int CPU_PARTS = 8;

    static Pacing of(boolean onDevice, int threads, List<BankPlan> banks) {
        int parts = onDevice ? FrontEnd.DEVICE_BATCHES : CPU_PARTS;
        // A thread that is alone gains nothing from running ahead of itself, and would lose its cache.
        int inFlight = onDevice || threads > 1 ? parts : 1;
        for (BankPlan bank : banks) {
            inFlight = Math.min(inFlight, bank.flightBlocks());
        }
        return new Pacing(parts, inFlight, onDevice);
    }

    /** Returns an empty feed for a bank. */
    BankFeed feed(BankPlan bank, int antennas) {
        return new BankFeed(bank, antennas, Math.ceilDiv(bank.flightBlocks(), parts), onDevice ? batchesInFlight : 0);
    }
}

package org.chirpgate.internal.receive;

import java.util.List;
import java.util.function.Consumer;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.PendingPacket;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;

/** One radio's banks, and the way out for its packets. */
final class RadioInput {
    private final RadioDescription radio;
    private final List<BankInput> banks;
    private final GhostFilter ghosts;
    private int partialBytes;
    private double doneSeconds;
    private boolean drained = true;

    RadioInput(RadioDescription radio, List<BankInput> banks, Counters counters, Consumer<PendingPacket> listener) {
        this.radio = radio;
        this.banks = banks;
        double blockSeconds = 0;
        double historySeconds = 0;
        for (BankInput bank : banks) {
            BankPlan plan = bank.feed().bank();
            blockSeconds = Math.max(blockSeconds, plan.hopSamples() / plan.rateHz());
            for (ChannelPlan channel : plan.channels()) {
                historySeconds = Math.max(historySeconds, channel.historyChips() / channel.bandwidthHz());
            }
        }
        ghosts = new GhostFilter(blockSeconds, historySeconds, counters, listener);
    }

    double rateHz() {
        return radio.sampleRateHz();
    }

    List<BankInput> banks() {
        return banks;
    }

    GhostFilter ghosts() {
        return ghosts;
    }

    /** Notes pushed bytes, and returns how many samples they complete. */
    long countBytes(int bytes) {
        long total = (long) partialBytes + bytes;
        partialBytes = (int) (total % radio.bytesPerSample());
        drained &= bytes == 0;
        return total / radio.bytesPerSample();
    }

    /** Forgets the bytes of a sample whose others were lost. */
    void dropPartialSample() {
        banks.forEach(bank -> bank.feed().takePartialSample());
        partialBytes = 0;
    }

    /** Returns whether samples have come since the last call. */
    boolean takeUndrained() {
        boolean undrained = !drained;
        drained = true;
        return undrained;
    }

    /** Notes the time up to which every channel has made its packets. */
    void setDoneSeconds(double seconds) {
        doneSeconds = seconds;
    }

    /** Delivers the packets that need not wait for later ones. */
    void release() {
        ghosts.release(doneSeconds);
    }

    /** Returns the time up to which every bank's samples have gone into batches. */
    double fedSeconds() {
        double seconds = Double.POSITIVE_INFINITY;
        for (int i = 0; i < banks.size(); i++) {
            seconds = Math.min(seconds, banks.get(i).feed().fedSeconds());
        }
        return seconds;
    }
}

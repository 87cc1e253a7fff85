package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.chirpgate.Channel;
import org.chirpgate.Packet;
import org.chirpgate.Radio;
import org.chirpgate.internal.channelize.BankFeed;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Encoding;

/** One radio's banks, and the way out for its packets. */
final class RadioInput {
    /** A bank, with a tuning for each of its channels. */
    record Bank(BankFeed feed, List<Tuning> tunings) {}

    private final Radio radio;
    private final List<Bank> banks = new ArrayList<>();
    private final GhostFilter ghosts;
    private int partialBytes;
    private double doneSeconds;
    private boolean drained = true;

    RadioInput(int index, Radio radio, Counters counters, Consumer<Packet> listener) {
        this.radio = radio;
        double blockSeconds = 0;
        double historySeconds = 0;
        for (List<Integer> members : families(radio.channels())) {
            List<ChannelPlan> plans = new ArrayList<>();
            for (int member : members) {
                Channel channel = radio.channels().get(member);
                plans.add(new ChannelPlan(
                        channel.freqHz() - radio.centerHz(),
                        channel.bandwidthHz(),
                        channel.spreadingFactors(),
                        channel.inverted()));
                historySeconds = Math.max(historySeconds, plans.getLast().historyChips() / channel.bandwidthHz());
            }
            BankPlan plan = new BankPlan(radio.sampleRateHz(), encoding(radio), plans);
            List<Tuning> tunings = new ArrayList<>();
            for (int i = 0; i < members.size(); i++) {
                int member = members.get(i);
                tunings.add(new Tuning(index, member, radio.channels().get(member), plan.residualHz(plans.get(i))));
            }
            banks.add(new Bank(new BankFeed(plan), tunings));
            blockSeconds = Math.max(blockSeconds, plan.hopSamples() / plan.rateHz());
        }
        ghosts = new GhostFilter(blockSeconds, historySeconds, counters, listener);
    }

    double rateHz() {
        return radio.sampleRateHz();
    }

    List<Bank> banks() {
        return banks;
    }

    GhostFilter ghosts() {
        return ghosts;
    }

    /** Notes pushed bytes, and returns how many samples they complete. */
    long countBytes(int bytes) {
        long total = (long) partialBytes + bytes;
        partialBytes = (int) (total % radio.format().bytesPerSample());
        drained &= bytes == 0;
        return total / radio.format().bytesPerSample();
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

    /** Notes the time up to which every channel has made its reports. */
    void setDoneSeconds(double seconds) {
        doneSeconds = seconds;
    }

    /** Delivers the reports that need not wait for later ones. */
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

    /** Groups the channels' indices into those that can share a bank. */
    private static List<List<Integer>> families(List<Channel> channels) {
        List<List<Integer>> families = new ArrayList<>();
        for (int i = 0; i < channels.size(); i++) {
            int family = 0;
            while (family < families.size()
                    && !BankPlan.compatible(
                            channels.get(families.get(family).getFirst()).bandwidthHz(),
                            channels.get(i).bandwidthHz())) {
                family++;
            }
            if (family == families.size()) {
                families.add(new ArrayList<>());
            }
            families.get(family).add(i);
        }
        return families;
    }

    private static Encoding encoding(Radio radio) {
        return switch (radio.format()) {
            case CU8 -> Encoding.U8;
            case CS8 -> Encoding.S8;
            case CS16 -> Encoding.S16;
            case CF32 -> Encoding.F32;
        };
    }
}

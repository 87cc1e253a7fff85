package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.chirpgate.AnyChannel;
import org.chirpgate.Channel;
import org.chirpgate.internal.channel.RadioDescription;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Encoding;

/**
 * Those of a radio's channels that share a filter bank.
 *
 * @param channels for each of the plan's channels, where the user's lies
 */
record BankLayout(BankPlan plan, int antennas, List<Member> channels) {
    /**
     * One of the user's channels.
     *
     * @param index its place in its radio's list
     * @param residualHz where its nominal centre lies in its samples, before any inversion
     */
    record Member(int radio, int index, AnyChannel channel, double residualHz) {}

    /** Returns the banks of the radio with an index. */
    static List<BankLayout> allOf(int index, RadioDescription radio) {
        List<BankLayout> banks = new ArrayList<>();
        for (List<Integer> members : families(radio.channels())) {
            List<ChannelPlan> plans = new ArrayList<>();
            for (int member : members) {
                plans.add(planOf(radio.channels().get(member), radio));
            }
            BankPlan plan = new BankPlan(radio.sampleRateHz(), encoding(radio), plans);
            List<Member> channels = new ArrayList<>();
            for (int i = 0; i < members.size(); i++) {
                int member = members.get(i);
                channels.add(new Member(index, member, radio.channels().get(member), plan.residualHz(plans.get(i))));
            }
            banks.add(new BankLayout(plan, radio.antennas(), channels));
        }
        return banks;
    }

    /** Returns it as the front end sees it, to which each antenna is a bank of its own. */
    List<BankPlan> plans() {
        return Collections.nCopies(antennas, plan);
    }

    /** Only LoRa has the front end search for chirps. */
    private static ChannelPlan planOf(AnyChannel channel, RadioDescription radio) {
        double offsetHz = channel.freqHz() - radio.centerHz();
        return channel instanceof Channel lora
                ? new ChannelPlan(
                        offsetHz, lora.bandwidthHz(), lora.spreadingFactors(), lora.inverted(), radio.antennas())
                : new ChannelPlan(offsetHz, channel.bandwidthHz(), List.of(), false);
    }

    /** Groups the channels' indices into those that can share a bank. */
    private static List<List<Integer>> families(List<AnyChannel> channels) {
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

    private static Encoding encoding(RadioDescription radio) {
        return switch (radio.format()) {
            case CU8 -> Encoding.U8;
            case CS8 -> Encoding.S8;
            case CS16 -> Encoding.S16;
            case CF32 -> Encoding.F32;
        };
    }
}

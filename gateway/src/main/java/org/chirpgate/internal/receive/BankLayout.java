package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.Radio;
import org.chirpgate.internal.channel.ChannelPlacement;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Encoding;

/**
 * Those of a radio's channels that share a filter bank.
 *
 * @param channels for each of the plan's channels, where the user's lies
 */
record BankLayout(BankPlan plan, List<ChannelPlacement> channels) {
    /** Returns the banks of the radio with an index. */
    static List<BankLayout> allOf(int index, Radio radio) {
        List<BankLayout> banks = new ArrayList<>();
        for (List<Integer> members : families(radio.channels())) {
            List<ChannelPlan> plans = new ArrayList<>();
            for (int member : members) {
                Channel channel = radio.channels().get(member);
                plans.add(new ChannelPlan(
                        channel.freqHz() - radio.centerHz(),
                        channel.bandwidthHz(),
                        channel.spreadingFactors(),
                        channel.inverted()));
            }
            BankPlan plan = new BankPlan(radio.sampleRateHz(), encoding(radio), plans);
            List<ChannelPlacement> channels = new ArrayList<>();
            for (int i = 0; i < members.size(); i++) {
                int member = members.get(i);
                channels.add(new ChannelPlacement(
                        index, member, radio.channels().get(member), plan.residualHz(plans.get(i))));
            }
            banks.add(new BankLayout(plan, channels));
        }
        return banks;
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

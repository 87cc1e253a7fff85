package org.chirpgate.internal.kernels;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.kernels.cpu.SampleRing;

/**
 * The next blocks of every bank going into a {@link FrontEnd}, and each channel's results coming out. Channels are
 * numbered through all banks, in order. It is used again and again.
 */
public final class Batch {
    private final List<Segment> segments = new ArrayList<>();
    private final List<ChannelBatch> channels = new ArrayList<>();

    /** Makes a batch whose samples go to a ring for each channel. */
    public Batch(List<BankPlan> banks, List<SampleRing> rings) {
        for (BankPlan bank : banks) {
            segments.add(new Segment(bank));
            for (int i = 0; i < bank.channels().size(); i++) {
                channels.add(new ChannelBatch(segments.getLast(), rings.get(channels.size())));
            }
        }
    }

    public Segment segment(int bank) {
        return segments.get(bank);
    }

    public int channels() {
        return channels.size();
    }

    public ChannelBatch channel(int channel) {
        return channels.get(channel);
    }

    /** Returns the blocks of all banks together. */
    public int blocks() {
        int blocks = 0;
        for (int i = 0; i < segments.size(); i++) {
            blocks += segments.get(i).blocks();
        }
        return blocks;
    }
}

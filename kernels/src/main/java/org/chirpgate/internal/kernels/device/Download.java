package org.chirpgate.internal.kernels.device;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelBatch;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Segment;

/**
 * What comes down from a device for one batch, in 32-bit words with no gaps. First are the {@link PeakWords} of every
 * channel and SF. Then come floats: for each channel its blocks' powers, its wide stream's real parts, and their
 * imaginary parts. Its size depends only on the blocks, never on what they hold.
 */
public final class Download {
    private final List<Layout.Channel> channels;
    private final int firstChannel;
    private final MemorySegment memory;

    /** For each channel, the word at which they begin. */
    private final int[] peaks;

    private final int[] powers;
    private int words;

    Download(Layout layout, MemorySegment memory) {
        channels = layout.channels();
        firstChannel = channels.getFirst().number();
        this.memory = memory;
        peaks = new int[channels.size()];
        powers = new int[channels.size()];
    }

    /** Returns the size for the longest batch. */
    public static long maxBytes(Layout layout) {
        long most = 0;
        for (Layout.Bank bank : layout.banks()) {
            for (Layout.Channel channel : bank.channels()) {
                int chips = bank.plan().maxBlocks() * bank.plan().hopChips(channel.plan());
                most += floats(bank.plan().maxBlocks(), chips);
                for (Layout.Scan scan : channel.scans()) {
                    most += (long) Math.ceilDiv(chips, 1 << scan.sf()) * Search.MAX_PEAKS;
                }
            }
        }
        return most * Integer.BYTES;
    }

    /** Returns the words before the first float. */
    public int peakWords() {
        return powers[0];
    }

    /** Returns all words, which are none if these channels have no block. */
    public int words() {
        return words;
    }

    /** Decides where a batch's results will lie. */
    void place(Batch batch) {
        words = 0;
        for (int i = 0; i < channels.size(); i++) {
            Layout.Channel channel = channels.get(i);
            Segment segment = batch.channel(channel.number()).segment();
            peaks[i] = words;
            for (Layout.Scan scan : channel.scans()) {
                words += windows(segment, channel.plan(), scan.sf()) * Search.MAX_PEAKS;
            }
        }
        for (int i = 0; i < channels.size(); i++) {
            Segment segment = batch.channel(channels.get(i).number()).segment();
            powers[i] = words;
            words += floats(segment.blocks(), chips(segment, channels.get(i).plan()));
        }
    }

    int peaks(int channel) {
        return peaks[channel - firstChannel];
    }

    int powers(int channel) {
        return powers[channel - firstChannel];
    }

    /** Copies one channel's results from the host's memory. Other channels may be unpacked at the same time. */
    void unpack(int channel, ChannelBatch out) {
        Segment segment = out.segment();
        ChannelPlan plan = out.ring().plan();
        out.clearPeaks();
        if (segment.blocks() == 0) {
            return;
        }
        int word = peaks(channel);
        for (int i = 0; i < out.peaks().size(); i++) {
            int sf = plan.spreadingFactors().get(i);
            int windows = windows(segment, plan, sf);
            unpackPeaks(
                    word, firstChip(segment, plan) >> sf, windows, out.peaks().get(i));
            word += windows * Search.MAX_PEAKS;
        }
        long at = (long) powers(channel) * Float.BYTES;
        MemorySegment.copy(memory, ValueLayout.JAVA_FLOAT_UNALIGNED, at, out.powers(), 0, segment.blocks());
        long re = at + (long) segment.blocks() * Float.BYTES;
        long im = re + 2L * chips(segment, plan) * Float.BYTES;
        out.ring().write(segment.firstBlock(), segment.blocks(), memory, re, im);
    }

    /** A window's best peak comes first, so its first zero ends it. */
    private void unpackPeaks(int firstWord, long firstWindow, int windows, Peaks out) {
        for (int window = 0; window < windows; window++) {
            long at = firstWord + (long) window * Search.MAX_PEAKS;
            for (int place = 0; place < Search.MAX_PEAKS; place++) {
                int word = memory.getAtIndex(ValueLayout.JAVA_INT_UNALIGNED, at + place);
                if (word == 0) {
                    break;
                }
                PeakWords.add(out, firstWindow + window, word);
            }
        }
    }

    static long firstChip(Segment segment, ChannelPlan channel) {
        return segment.firstBlock() * segment.bank().hopChips(channel);
    }

    /** Returns how many of an SF's windows a segment completes. */
    static int windows(Segment segment, ChannelPlan channel, int sf) {
        long first = firstChip(segment, channel);
        return (int) (((first + chips(segment, channel)) >> sf) - (first >> sf));
    }

    private static int chips(Segment segment, ChannelPlan channel) {
        return segment.blocks() * segment.bank().hopChips(channel);
    }

    /** A chip has two samples of two parts. */
    private static int floats(int blocks, int chips) {
        return blocks + 4 * chips;
    }
}

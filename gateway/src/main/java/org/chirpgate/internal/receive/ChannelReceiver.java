package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.chirpgate.Channel;
import org.chirpgate.FskChannel;
import org.chirpgate.internal.channel.ChannelContext;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.ChannelPlacement;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.ModulationReceiver;
import org.chirpgate.internal.channel.PendingPacket;
import org.chirpgate.internal.fsk.demodulate.FskMeter;
import org.chirpgate.internal.fsk.demodulate.FskReceiver;
import org.chirpgate.internal.kernels.ChannelBatch;
import org.chirpgate.internal.kernels.cpu.Correlator;
import org.chirpgate.internal.lora.LoraReceiver;
import org.chirpgate.internal.lora.Techniques;

/** The frame stage of one channel. It goes through a batch block by block, as if each came alone. */
final class ChannelReceiver {
    private final ChannelHistory history;
    private final ModulationReceiver receiver;
    private final List<PendingPacket> packets = new ArrayList<>();

    ChannelReceiver(
            BankFeed feed, ChannelHistory history, BankLayout.Member member, Techniques techniques, Counters counters) {
        this.history = history;
        DoubleUnaryOperator radioSeconds = chips -> feed.radioSeconds(chips / history.bandwidthHz());
        if (member.channel() instanceof FskChannel fsk) {
            FskMeter meter = new FskMeter(
                    member.radio(), member.index(), fsk, member.residualHz(), history, radioSeconds, packets::add);
            receiver = new FskReceiver(meter, counters);
        } else {
            ChannelPlacement placement = new ChannelPlacement(
                    member.radio(), member.index(), (Channel) member.channel(), member.residualHz());
            receiver = new LoraReceiver(
                    new ChannelContext(placement, history, radioSeconds, counters, packets::add), techniques);
        }
    }

    /** Works through a batch that has been collected. */
    void process(ChannelBatch batch, Correlator correlator) {
        history.use(correlator);
        receiver.begin(batch.peaks());
        for (int i = 0; i < batch.segment().blocks(); i++) {
            history.reveal(batch, i);
            receiver.advance();
        }
    }

    /** Finishes what can be finished with no more samples. */
    void drain(Correlator correlator) {
        history.use(correlator);
        receiver.drain();
    }

    /** Ends every reception as it stands. */
    void abandon() {
        receiver.abandon();
    }

    /** Returns the packets that have not been taken, for the caller to empty. */
    List<PendingPacket> packets() {
        return packets;
    }
}

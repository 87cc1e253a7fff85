package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.chirpgate.internal.channel.ChannelContext;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.ChannelPlacement;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.PendingPacket;
import org.chirpgate.internal.kernels.ChannelBatch;
import org.chirpgate.internal.kernels.cpu.Correlator;
import org.chirpgate.internal.lora.LoraReceiver;
import org.chirpgate.internal.lora.Techniques;

/** The frame stage of one channel. It goes through a batch block by block, as if each came alone. */
final class ChannelReceiver {
    private final ChannelHistory history;
    private final LoraReceiver lora;
    private final List<PendingPacket> packets = new ArrayList<>();

    ChannelReceiver(
            BankFeed feed,
            ChannelHistory history,
            ChannelPlacement placement,
            Techniques techniques,
            Counters counters) {
        this.history = history;
        DoubleUnaryOperator radioSeconds = chips -> feed.radioSeconds(chips / history.bandwidthHz());
        lora = new LoraReceiver(
                new ChannelContext(placement, history, radioSeconds, counters, packets::add), techniques);
    }

    /** Works through a batch that has been collected. */
    void process(ChannelBatch batch, Correlator correlator) {
        history.use(correlator);
        lora.begin(batch.peaks());
        for (int i = 0; i < batch.segment().blocks(); i++) {
            history.reveal(batch, i);
            lora.advance();
        }
    }

    /** Finishes what can be finished with no more samples. */
    void drain(Correlator correlator) {
        history.use(correlator);
        lora.drain();
    }

    /** Ends every reception as it stands. */
    void abandon() {
        lora.abandon();
    }

    /** Returns the packets that have not been taken, for the caller to empty. */
    List<PendingPacket> packets() {
        return packets;
    }
}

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
import org.chirpgate.internal.fsk.demodulate.FskSelection;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.cpu.Correlator;
import org.chirpgate.internal.lora.LoraReceiver;
import org.chirpgate.internal.lora.Techniques;

/** The frame stage of one channel, over all its antennas. It goes through a batch block by block, as if each came alone. */
final class ChannelReceiver {
    /**
     * The channel as one antenna hears it.
     *
     * @param stream its number among a batch's channels
     */
    record Antenna(int stream, ChannelHistory history) {}

    private final List<Antenna> antennas;
    private final ModulationReceiver receiver;
    private final List<PendingPacket> packets = new ArrayList<>();

    /** For each antenna, those of the batch at hand. */
    private final List<List<Peaks>> peaks = new ArrayList<>();

    ChannelReceiver(
            BankFeed feed, List<Antenna> antennas, BankLayout.Member member, Techniques techniques, Counters counters) {
        this.antennas = List.copyOf(antennas);
        List<ChannelHistory> histories = antennas.stream().map(Antenna::history).toList();
        double bandwidthHz = histories.getFirst().bandwidthHz();
        DoubleUnaryOperator radioSeconds = chips -> feed.radioSeconds(chips / bandwidthHz);
        if (member.channel() instanceof FskChannel fsk) {
            FskMeter meter = new FskMeter(
                    member.radio(),
                    member.index(),
                    fsk,
                    member.residualHz(),
                    histories.getFirst(),
                    radioSeconds,
                    packets::add);
            receiver = histories.size() == 1
                    ? new FskReceiver(meter, counters)
                    : new FskSelection(meter, histories, counters);
        } else {
            ChannelPlacement placement = new ChannelPlacement(
                    member.radio(), member.index(), (Channel) member.channel(), member.residualHz());
            receiver = new LoraReceiver(
                    new ChannelContext(placement, histories, radioSeconds, counters, packets::add), techniques);
        }
    }

    /** Has the front end fill in each antenna's part of a batch. */
    void collect(FrontEnd frontEnd, Batch batch, int worker) {
        for (int i = 0; i < antennas.size(); i++) {
            frontEnd.collect(batch, antennas.get(i).stream(), worker);
        }
    }

    /** Works through a batch that has been collected, with a correlator for each antenna. */
    void process(Batch batch, List<Correlator> correlators) {
        use(correlators);
        peaks.clear();
        for (int i = 0; i < antennas.size(); i++) {
            peaks.add(batch.channel(antennas.get(i).stream()).peaks());
        }
        receiver.begin(peaks);
        int blocks = batch.channel(antennas.getFirst().stream()).segment().blocks();
        for (int block = 0; block < blocks; block++) {
            for (int i = 0; i < antennas.size(); i++) {
                Antenna antenna = antennas.get(i);
                antenna.history().reveal(batch.channel(antenna.stream()), block);
            }
            receiver.advance();
        }
    }

    /** Finishes what can be finished with no more samples. */
    void drain(List<Correlator> correlators) {
        use(correlators);
        receiver.drain();
    }

    private void use(List<Correlator> correlators) {
        for (int i = 0; i < antennas.size(); i++) {
            antennas.get(i).history().use(correlators.get(i));
        }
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

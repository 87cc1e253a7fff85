package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.chirpgate.internal.channelize.BankFeed;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.Kernels;
import org.chirpgate.internal.kernels.cpu.Arithmetic;

/** One set of kernels, and the channels of all radios that run on it. A failure of the kernels ends it. */
final class Engine {
    private record Member(RadioInput radio, ChannelReceiver receiver) {}

    private final Kernels kernels;
    private final List<BankFeed> feeds = new ArrayList<>();
    private final List<Batch> batches = new ArrayList<>();
    private final List<Member> members = new ArrayList<>();
    private final IntConsumer processChannel = this::process;
    private long channelNanos;

    Engine(Kernels kernels, List<RadioInput> radios, Techniques techniques, Counters counters) {
        this.kernels = kernels;
        for (RadioInput radio : radios) {
            for (RadioInput.Bank bank : radio.banks()) {
                feeds.add(bank.feed());
                batches.add(bank.feed().batch());
                for (int i = 0; i < bank.tunings().size(); i++) {
                    ChannelReceiver.Place place = new ChannelReceiver.Place(kernels, members.size(), bank.feed(), i);
                    Tuning tuning = bank.tunings().get(i);
                    members.add(new Member(
                            radio, new ChannelReceiver(place, tuning, Arithmetic.fastest(), techniques, counters)));
                }
            }
        }
    }

    Kernels kernels() {
        return kernels;
    }

    Pipeline.StageTime stageTime() {
        Kernels.IngestTime ingest = kernels.ingestTime();
        return new Pipeline.StageTime(ingest.channelizeNanos(), ingest.searchNanos(), channelNanos);
    }

    /** Runs one batch of every bank that has whole blocks, and returns whether any had. */
    boolean runBatch() {
        int blocks = 0;
        for (int i = 0; i < feeds.size(); i++) {
            blocks += feeds.get(i).prepare();
        }
        if (blocks == 0) {
            return false;
        }
        for (int i = 0; i < members.size(); i++) {
            members.get(i).receiver().updateFilter();
        }
        kernels.ingest(batches);
        long began = System.nanoTime();
        kernels.forEachChannel(processChannel);
        channelNanos += System.nanoTime() - began;
        for (int i = 0; i < feeds.size(); i++) {
            feeds.get(i).consume();
        }
        collect();
        return true;
    }

    private void process(int channel) {
        members.get(channel).receiver().process();
    }

    /** Finishes what can be finished on a radio's channels with no more samples. */
    void drain(RadioInput radio) {
        kernels.forEachChannel(channel -> {
            if (members.get(channel).radio().equals(radio)) {
                members.get(channel).receiver().drain();
            }
        });
        collect();
    }

    /** Gives up the frames in flight after a failure, and leaves the feeds ready for other kernels. */
    void abandon() {
        members.forEach(member -> member.receiver().abandon());
        collect();
        feeds.forEach(BankFeed::restart);
    }

    private void collect() {
        for (int i = 0; i < members.size(); i++) {
            members.get(i).radio().ghosts().take(members.get(i).receiver().reports());
        }
    }
}

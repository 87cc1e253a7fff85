package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.chirpgate.internal.channelize.BankFeed;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.Kernels;
import org.chirpgate.internal.kernels.Steps;
import org.chirpgate.internal.kernels.Workers;

/** One set of kernels, and the channels of all radios that run on it. A failure of the kernels ends it. */
final class Engine {
    /** On the CPU a device's batch is cut into this many rounds, which fit the cache and can all be under way at once. */
    private static final int FLOW_ROUNDS = 8;

    private final Kernels kernels;
    private final List<RadioInput> radios;
    private final List<BankFeed> feeds = new ArrayList<>();
    private final List<ChannelReceiver> receivers = new ArrayList<>();

    /** For each channel. */
    private final List<RadioInput> radioOf = new ArrayList<>();

    private final List<Round> rounds = new ArrayList<>();
    private final Drive drive;
    private long started;
    private long collected;

    Engine(Kernels kernels, Workers workers, List<RadioInput> radios, Techniques techniques, Counters counters) {
        this.kernels = kernels;
        this.radios = radios;
        for (RadioInput radio : radios) {
            for (RadioInput.Bank bank : radio.banks()) {
                for (int i = 0; i < bank.tunings().size(); i++) {
                    ChannelReceiver.Place place =
                            new ChannelReceiver.Place(kernels, receivers.size(), bank.feed(), feeds.size(), i);
                    receivers.add(new ChannelReceiver(place, bank.tunings().get(i), techniques, counters));
                    radioOf.add(radio);
                }
                feeds.add(bank.feed());
            }
        }
        Optional<Steps> steps = kernels.steps();
        int depth = workers.threads() > 1 ? FLOW_ROUNDS : 1;
        for (BankFeed feed : feeds) {
            int parts = steps.isPresent() ? Math.min(FLOW_ROUNDS, feed.bank().maxBlocks()) : 1;
            feed.setBatchBlocks(feed.bank().maxBlocks() / parts);
            depth = Math.min(depth, parts);
        }
        while (rounds.size() < depth) {
            rounds.add(Round.of(feeds.stream().map(BankFeed::newPortion).toList(), receivers.size(), radios.size()));
        }
        drive = steps.isPresent()
                ? new FlowDrive(steps.get(), workers, receivers, this::round)
                : new LockstepDrive(kernels, receivers, rounds.getFirst());
    }

    Kernels kernels() {
        return kernels;
    }

    /** Returns once no thread is at work. */
    void settle() {
        drive.settle();
    }

    Pipeline.StageTime stageTime() {
        Kernels.IngestTime ingest = kernels.ingestTime();
        return new Pipeline.StageTime(ingest.channelizeNanos(), ingest.searchNanos(), drive.frameNanos());
    }

    /**
     * Starts a round or passes on the reports of one, and returns whether there was either to do.
     *
     * @param finish whether to wait for rounds that could be left to the other threads
     */
    boolean step(boolean finish) {
        boolean due = collected < drive.finished() || started - collected == rounds.size();
        if (!due && start()) {
            return true;
        }
        if (collected == started || !(due || finish)) {
            return false;
        }
        drive.await(collected + 1);
        collect();
        return true;
    }

    /** Starts a batch of every bank that has whole blocks, and returns whether any had. */
    private boolean start() {
        Round round = round(started);

        for (int i = 0; i < feeds.size(); i++) {
            feeds.get(i).prepare(round.portions().get(i));
        }
        if (Batch.blocksOf(round.batches()) == 0) {
            return false;
        }
        drive.start(started);
        for (int i = 0; i < feeds.size(); i++) {
            feeds.get(i).consume(round.batches().get(i));
        }
        for (int i = 0; i < radios.size(); i++) {
            round.doneSeconds()[i] = radios.get(i).fedSeconds();
        }
        started++;
        return true;
    }

    private void collect() {
        Round round = round(collected++);
        takeReports(round);
        for (int i = 0; i < radios.size(); i++) {
            radios.get(i).setDoneSeconds(round.doneSeconds()[i]);
        }
    }

    /** Finishes what can be finished on a radio's channels with no more samples. No round may be under way. */
    void drain(RadioInput radio) {
        kernels.forEachChannel(channel -> {
            if (radioOf.get(channel).equals(radio)) {
                receivers.get(channel).drain();
            }
        });
        takeLooseReports();
    }

    /** Gives up the frames in flight after a failure, and leaves the feeds ready for other kernels. */
    void abandon() {
        drive.settle();
        rounds.forEach(this::takeReports);
        receivers.forEach(ChannelReceiver::abandon);
        takeLooseReports();
        feeds.forEach(BankFeed::restart);
    }

    private void takeReports(Round round) {
        for (int i = 0; i < receivers.size(); i++) {
            radioOf.get(i).ghosts().take(round.reports().get(i));
        }
    }

    private void takeLooseReports() {
        for (int i = 0; i < receivers.size(); i++) {
            radioOf.get(i).ghosts().take(receivers.get(i).reports());
        }
    }

    private Round round(long number) {
        return rounds.get((int) (number % rounds.size()));
    }
}

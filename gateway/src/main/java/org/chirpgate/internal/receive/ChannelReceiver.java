package org.chirpgate.internal.receive;

import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.channelize.BankFeed;
import org.chirpgate.internal.channelize.ChannelRing;
import org.chirpgate.internal.channelize.NoiseFloor;
import org.chirpgate.internal.channelize.Notches;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Kernels;
import org.chirpgate.internal.lora.search.Runs;
import org.chirpgate.internal.lora.sync.Synchronizer;
import org.jspecify.annotations.Nullable;

/** Everything after the search for one channel. It goes through a batch block by block, as if each came alone. */
final class ChannelReceiver {
    /**
     * A channel's place in the kernels.
     *
     * @param number counted through all banks
     */
    record Place(Kernels kernels, int number, BankFeed feed, int bank, int indexInBank) {}

    private final Place place;
    private final int hopChips;
    private final ChannelRing ring;
    private final NoiseFloor floor = new NoiseFloor();
    private final Notches notches;
    private final Reporter reporter;
    private final Scheduler scheduler;
    private final int[] sfs;
    private final Runs[] runs;

    /** For each SF, the first of the batch's peaks that its runs have not seen. */
    private final int[] nextPeak;

    private @Nullable ChannelFilter nextFilter;

    ChannelReceiver(Place place, Tuning tuning, Techniques techniques, Counters counters) {
        this.place = place;
        BankFeed feed = place.feed();
        ChannelPlan plan = feed.bank().channels().get(place.indexInBank());
        hopChips = feed.bank().hopChips(plan);
        ring = new ChannelRing(place.kernels(), place.number(), feed.bank(), plan);
        notches = new Notches(feed.bank().blockChips(plan));
        reporter = new Reporter(tuning, feed, ring, floor);
        Synchronizer synchronizer =
                new Synchronizer(ring, tuning::clockError, techniques.wholePreamble(), techniques.hypotheses());
        scheduler = new Scheduler(
                new Reception.Context(tuning.channel(), ring, synchronizer, techniques), reporter, counters);
        sfs = plan.spreadingFactors().stream().mapToInt(Integer::intValue).toArray();
        runs = new Runs[sfs.length];
        Arrays.setAll(runs, i -> new Runs(sfs[i], scheduler::add));
        nextPeak = new int[sfs.length];
    }

    Batch batchOf(Round round) {
        return round.batches().get(place.bank());
    }

    /** Works through the findings of a round that has been searched, and leaves its reports there. */
    void process(Round round) {
        Batch batch = batchOf(round);
        if (batch.blocks() == 0) {
            return;
        }
        boolean[] silent = round.portions().get(place.bank()).silent();
        Batch.Findings findings = batch.findings(place.indexInBank());
        Arrays.fill(nextPeak, 0);
        double scale = 1 / ((double) batch.gain() * batch.gain());
        reporter.setScale(scale);
        for (int i = 0; i < batch.blocks(); i++) {
            if (!silent[i]) {
                floor.add(scale * findings.power()[i]);
            }
            processBlock(findings, batch.firstBlock() + i);
        }
        if (batch.wantsSpectra()) {
            nextFilter = notches.review(findings.spectrum());
        }
        if (!reports().isEmpty()) {
            round.reports().get(place.number()).addAll(reports());
            reports().clear();
        }
    }

    private void processBlock(Batch.Findings findings, long block) {
        ring.advanceTo((block + 1) * hopChips);
        for (int i = 0; i < runs.length; i++) {
            nextPeak[i] = runs[i].advance(findings.peaks().get(i), nextPeak[i], ring.now() >> sfs[i]);
        }
        scheduler.run();
    }

    /** Hands the kernels any new filter, which may be done only between batches. */
    void updateFilter() {
        if (nextFilter != null) {
            place.kernels().setFilter(place.number(), nextFilter);
            nextFilter = null;
        }
    }

    /** Finishes what can be finished with no more samples. */
    void drain() {
        scheduler.drain();
        for (Runs run : runs) {
            run.clear();
        }
    }

    /** Ends every reception without touching the kernels. */
    void abandon() {
        scheduler.abandon();
    }

    /** Returns the reports that no round has taken, for the caller to empty. */
    List<Report> reports() {
        return reporter.reports();
    }
}

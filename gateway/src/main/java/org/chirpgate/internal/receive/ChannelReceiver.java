package org.chirpgate.internal.receive;

import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.NoiseFloor;
import org.chirpgate.internal.kernels.ChannelBatch;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Segment;
import org.chirpgate.internal.kernels.cpu.Correlator;
import org.chirpgate.internal.lora.search.Runs;
import org.chirpgate.internal.lora.sync.Synchronizer;

/** Everything after the search for one channel. It goes through a batch block by block, as if each came alone. */
final class ChannelReceiver {
    private final int hopChips;
    private final ChannelHistory ring;
    private final NoiseFloor floor = new NoiseFloor();

    private final Reporter reporter;
    private final Scheduler scheduler;
    private final int[] sfs;
    private final Runs[] runs;

    /** For each SF, the first of the batch's peaks that its runs have not seen. */
    private final int[] nextPeak;

    ChannelReceiver(
            BankFeed feed,
            ChannelHistory history,
            ChannelPlan plan,
            Tuning tuning,
            Techniques techniques,
            Counters counters) {
        hopChips = feed.bank().hopChips(plan);
        ring = history;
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

    /** Works through a batch that has been collected. */
    void process(ChannelBatch batch, Correlator correlator) {
        Segment segment = batch.segment();
        ring.use(correlator);
        Arrays.fill(nextPeak, 0);
        double scale = 1 / ((double) segment.gain() * segment.gain());
        reporter.setScale(scale);
        for (int i = 0; i < segment.blocks(); i++) {
            if (!segment.padded()[i]) {
                floor.add(scale * batch.powers()[i]);
            }
            processBlock(batch, segment.firstBlock() + i);
        }
    }

    private void processBlock(ChannelBatch batch, long block) {
        ring.advanceTo((block + 1) * hopChips);
        for (int i = 0; i < runs.length; i++) {
            nextPeak[i] = runs[i].advance(batch.peaks().get(i), nextPeak[i], ring.now() >> sfs[i]);
        }
        scheduler.run();
    }

    /** Finishes what can be finished with no more samples. */
    void drain(Correlator correlator) {
        ring.use(correlator);
        scheduler.drain();
        for (Runs run : runs) {
            run.clear();
        }
    }

    /** Ends every reception as it stands. */
    void abandon() {
        scheduler.abandon();
    }

    /** Returns the reports that have not been taken, for the caller to empty. */
    List<Report> reports() {
        return reporter.reports();
    }
}

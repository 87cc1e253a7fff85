package org.chirpgate.internal.lora;

import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.channel.ChannelContext;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.ChannelPlacement;
import org.chirpgate.internal.channel.ModulationReceiver;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.lora.search.PeakRuns;
import org.chirpgate.internal.lora.sync.Synchronizer;

/** LoRa reception on one channel, from the peaks of the search to packets. */
public final class LoraReceiver implements ModulationReceiver {
    private final ChannelHistory history;
    private final Scheduler scheduler;
    private final int[] sfs;
    private final PeakRuns[] runs;

    /** For each SF, the first of the batch's peaks that its runs have not seen. */
    private final int[] nextPeak;

    private List<Peaks> peaks = List.of();

    public LoraReceiver(ChannelContext channel, Techniques techniques) {
        history = channel.history();
        ChannelPlacement placement = channel.placement();
        Synchronizer synchronizer =
                new Synchronizer(history, placement::clockError, techniques.wholePreamble(), techniques.hypotheses());
        scheduler = new Scheduler(
                new Reception.Context(placement.channel(), history, synchronizer, techniques),
                new FrameMeter(channel),
                channel.counters());
        sfs = placement.channel().spreadingFactors().stream()
                .mapToInt(Integer::intValue)
                .toArray();
        runs = new PeakRuns[sfs.length];
        Arrays.setAll(runs, i -> new PeakRuns(sfs[i], scheduler::add));
        nextPeak = new int[sfs.length];
    }

    @Override
    public void begin(List<List<Peaks>> batchPeaks) {
        peaks = batchPeaks.getFirst();
        Arrays.fill(nextPeak, 0);
    }

    @Override
    public void advance() {
        for (int i = 0; i < runs.length; i++) {
            nextPeak[i] = runs[i].advance(peaks.get(i), nextPeak[i], history.now() >> sfs[i]);
        }
        scheduler.advance();
    }

    @Override
    public void drain() {
        scheduler.drain();
        for (PeakRuns run : runs) {
            run.clear();
        }
    }

    @Override
    public void abandon() {
        scheduler.abandon();
    }
}

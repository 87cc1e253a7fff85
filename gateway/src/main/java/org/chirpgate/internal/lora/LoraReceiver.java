package org.chirpgate.internal.lora;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chirpgate.internal.channel.ChannelContext;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.ChannelPlacement;
import org.chirpgate.internal.channel.ModulationReceiver;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.lora.search.PeakMerge;
import org.chirpgate.internal.lora.search.PeakRuns;
import org.chirpgate.internal.lora.sync.Beam;
import org.chirpgate.internal.lora.sync.Synchronizer;

/** LoRa reception on one channel, from the peaks of the search to packets. */
public final class LoraReceiver implements ModulationReceiver {
    private final ChannelHistory history;
    private final Scheduler scheduler;
    private final int[] sfs;
    private final PeakRuns[] runs;

    /** For each SF, the first of the batch's peaks that its runs have not seen. */
    private final int[] nextPeak;

    private final Peaks[] peaks;

    /** For each SF, room for the peaks of several antennas together. */
    private final Peaks[] merged;

    private final List<Peaks> ofAntennas = new ArrayList<>();

    public LoraReceiver(ChannelContext channel, Techniques techniques) {
        history = channel.history();
        ChannelPlacement placement = channel.placement();
        Synchronizer synchronizer = new Synchronizer(
                Beam.of(
                        channel.antennas(),
                        placement.channel().spreadingFactors().getLast()),
                placement::clockError,
                techniques.wholePreamble(),
                techniques.hypotheses());
        scheduler = new Scheduler(
                new Reception.Context(placement.channel(), channel.antennas(), synchronizer, techniques),
                new FrameMeter(channel),
                channel.counters());
        sfs = placement.channel().spreadingFactors().stream()
                .mapToInt(Integer::intValue)
                .toArray();
        runs = new PeakRuns[sfs.length];
        Arrays.setAll(runs, i -> new PeakRuns(sfs[i], scheduler::add));
        nextPeak = new int[sfs.length];
        merged = new Peaks[sfs.length];
        Arrays.setAll(merged, i -> new Peaks());
        peaks = merged.clone();
    }

    @Override
    public void begin(List<List<Peaks>> batchPeaks) {
        for (int i = 0; i < sfs.length; i++) {
            ofAntennas.clear();
            for (int a = 0; a < batchPeaks.size(); a++) {
                ofAntennas.add(batchPeaks.get(a).get(i));
            }
            peaks[i] = PeakMerge.of(ofAntennas, sfs[i], merged[i]);
        }
        Arrays.fill(nextPeak, 0);
    }

    @Override
    public void advance() {
        for (int i = 0; i < runs.length; i++) {
            nextPeak[i] = runs[i].advance(peaks[i], nextPeak[i], history.now() >> sfs[i]);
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

package org.chirpgate.internal.kernels.cpu;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelBatch;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.FrontEnd;
import org.chirpgate.internal.kernels.Segment;
import org.chirpgate.internal.kernels.Stopwatch;
import org.chirpgate.internal.kernels.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The front end on the CPU. The threads share the blocks' transforms as a batch is submitted, while its bytes are in the
 * cache. Each channel is filtered and searched as it is collected, on the thread that goes on to its frames.
 */
final class CpuFrontEnd implements FrontEnd {
    /** What a worker has to itself. */
    private record Workspace(Arithmetic math, List<Splitter> splitters, Scratch scratch, float[] powers) {}

    private final String description;
    private final Workers workers;
    private final Supplier<Arithmetic> arithmetic;
    private final List<NarrowStream> streams = new ArrayList<>();
    private final List<StreamSearch> searches = new ArrayList<>();
    private final List<Workspace> workspaces = new ArrayList<>();
    private final Stopwatch channelizing;
    private final Stopwatch searching;
    private final Workers.Task splitTask = this::split;
    private @Nullable Batch submitted;

    CpuFrontEnd(String description, List<BankPlan> banks, Workers workers, Supplier<Arithmetic> arithmetic) {
        this.description = description;
        this.workers = workers;
        this.arithmetic = arithmetic;
        Arithmetic math = arithmetic.get();
        List<BlockSpectrum> transforms = new ArrayList<>();
        int widestChips = 0;
        for (BankPlan bank : banks) {
            transforms.add(new BlockSpectrum(bank, math.lanes()));
            JitPrimer.prime(math, bank);
            for (ChannelPlan channel : bank.channels()) {
                streams.add(new NarrowStream(bank, channel));
                searches.add(new StreamSearch(streams.getLast()));
                widestChips = Math.max(widestChips, bank.blockChips(channel));
            }
        }
        for (int worker = 0; worker < workers.threads(); worker++) {
            Arithmetic own = arithmetic.get();
            workspaces.add(new Workspace(
                    own,
                    transforms.stream()
                            .map(transform -> new Splitter(own, transform))
                            .toList(),
                    Scratch.of(widestChips),
                    Aligned.reals(Arithmetic.MAX_DECHIRP)));
        }
        channelizing = new Stopwatch(workers.threads());
        searching = new Stopwatch(workers.threads());
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public boolean onDevice() {
        return false;
    }

    @Override
    public void submit(Batch batch) {
        submitted = batch;
        workers.run(batch.blocks(), splitTask);
    }

    /** Gives each channel its bins of a block, counted through those of all banks. */
    private void split(int index, int worker) {
        long began = System.nanoTime();
        Batch batch = Objects.requireNonNull(submitted);
        int bank = 0;
        int firstChannel = 0;
        int block = index;
        while (block >= batch.segment(bank).blocks()) {
            block -= batch.segment(bank).blocks();
            firstChannel += batch.segment(bank++).bank().channels().size();
        }
        Segment segment = batch.segment(bank);
        Splitter splitter = workspaces.get(worker).splitters().get(bank);
        splitter.transform(segment, segment.firstBlock() + block);
        for (int i = 0; i < segment.bank().channels().size(); i++) {
            splitter.storeBins(i, batch.channel(firstChannel + i).ring());
        }
        channelizing.add(worker, began);
    }

    @Override
    public void collect(Batch batch, int channel, int worker) {
        long time = System.nanoTime();
        Workspace own = workspaces.get(worker);
        ChannelBatch part = batch.channel(channel);
        Segment segment = part.segment();
        part.clearPeaks();
        if (segment.blocks() == 0) {
            return;
        }
        NarrowStream stream = streams.get(channel);
        stream.begin(part, own.math());
        long searched = stream.chipsBefore(segment.firstBlock());
        for (int i = 0; i < segment.blocks(); i++) {
            long block = segment.firstBlock() + i;
            part.powers()[i] = stream.filter(part.ring(), block, own.math(), own.scratch());
            long end = stream.chipsBefore(block + 1);
            long ringEnd = end & -stream.narrowLength();
            if (ringEnd > searched) {
                time = search(part, channel, searched, ringEnd, worker, time);
                stream.wrap((int) (end - ringEnd));
                searched = ringEnd;
            }
        }
        search(part, channel, searched, stream.chipsBefore(segment.firstBlock() + segment.blocks()), worker, time);
    }

    /** Searches some chips that have been filtered since a time, and returns the time after that. */
    private long search(ChannelBatch part, int channel, long firstChip, long endChip, int worker, long since) {
        long began = channelizing.add(worker, since);
        Workspace own = workspaces.get(worker);
        searches.get(channel).search(firstChip, endChip, own.math(), own.powers(), part.peaks());
        return searching.add(worker, began);
    }

    @Override
    public Arithmetic hostArithmetic() {
        return arithmetic.get();
    }

    @Override
    public Time time() {
        return new Time(channelizing.nanos(), searching.nanos());
    }

    @Override
    public void close() {}
}

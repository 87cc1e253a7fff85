package org.chirpgate.internal.kernels.cpu;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.chirpgate.internal.kernels.Kernels;
import org.chirpgate.internal.kernels.Look;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.kernels.Steps;
import org.chirpgate.internal.kernels.Stopwatch;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.kernels.Workers;
import org.jspecify.annotations.Nullable;

/** The kernels on the CPU. Threads share a batch by blocks, then by channel. */
public final class CpuKernels implements Kernels, Steps {
    /** The search follows the filter within this many blocks, which keeps the narrow ring small. */
    private static final int SEARCH_BLOCKS = 32;

    /** What a worker has to itself. */
    private record Bench(Arithmetic math, List<Splitter> splitters, Scratch scratch, float[] powers, RingWork rings) {}

    private final String description;
    private final Workers workers;
    private final List<Stream> streams = new ArrayList<>();
    private final List<Bench> benches = new ArrayList<>();
    private final List<StreamSearch> searches;
    private final @Nullable SearchStage otherSearch;

    /** For each channel, the worker that runs its task. */
    private final int[] workerOf;

    private final Stopwatch channelizing;
    private final Stopwatch searching;
    private final Workers.Task splitTask = this::splitNth;
    private final Workers.Task searchTask = this::searchChannel;
    private final Workers.Task channelTask = this::runChannel;
    private List<Batch> batches = List.of();
    private IntConsumer task = channel -> {};

    /**
     * Sets up the rings.
     *
     * @param searchElsewhere makes a search for all the channels' streams, or null for the CPU's own
     */
    public CpuKernels(
            String description,
            List<BankPlan> banks,
            Workers workers,
            Supplier<Arithmetic> arithmetic,
            @Nullable Function<List<Stream>, SearchStage> searchElsewhere) {
        this.description = description;
        this.workers = workers;
        int widest = 0;
        for (int b = 0; b < banks.size(); b++) {
            BankPlan bank = banks.get(b);
            for (int i = 0; i < bank.channels().size(); i++) {
                streams.add(new Stream(bank, b, i, searchElsewhere == null ? SEARCH_BLOCKS : bank.maxBlocks()));
                widest = Math.max(widest, bank.blockChips(bank.channels().get(i)));
            }
        }
        searches = searchElsewhere == null
                ? streams.stream().map(StreamSearch::new).toList()
                : List.of();
        Arithmetic math = arithmetic.get();
        List<BlockSpectrum> transforms = new ArrayList<>();
        for (BankPlan bank : banks) {
            transforms.add(new BlockSpectrum(bank, math.lanes()));
            JitPrimer.prime(math, bank);
        }
        for (int worker = 0; worker < workers.threads(); worker++) {
            benches.add(bench(arithmetic.get(), banks, transforms, widest));
        }
        workerOf = new int[streams.size()];
        channelizing = new Stopwatch(workers.threads());
        searching = new Stopwatch(workers.threads());
        otherSearch = searchElsewhere == null ? null : searchElsewhere.apply(List.copyOf(streams));
    }

    private Bench bench(Arithmetic math, List<BankPlan> banks, List<BlockSpectrum> transforms, int widestChips) {
        List<Splitter> splitters = new ArrayList<>();
        for (int b = 0, first = 0; b < banks.size(); b++) {
            int end = first + banks.get(b).channels().size();
            splitters.add(new Splitter(math, transforms.get(b), List.copyOf(streams.subList(first, end))));
            first = end;
        }
        Scratch scratch = Scratch.of(2 * widestChips);
        return new Bench(math, splitters, scratch, Aligned.reals(Arithmetic.MAX_DECHIRP), new RingWork(math, scratch));
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public Optional<Steps> steps() {
        return otherSearch == null ? Optional.of(this) : Optional.empty();
    }

    @Override
    public void ingest(List<Batch> next) {
        batches = next;
        workers.run(Batch.blocksOf(next), splitTask);
        workers.run(streams.size(), searchTask);
        if (otherSearch != null) {
            long began = System.nanoTime();
            otherSearch.search(next);
            searching.addToAll(began);
        }
    }

    private void splitNth(int index, int worker) {
        split(batches, index, worker);
    }

    private void searchChannel(int channel, int worker) {
        advance(channel, batches.get(streams.get(channel).bankIndex()), worker);
    }

    @Override
    public void split(List<Batch> all, int index, int worker) {
        long began = System.nanoTime();
        int bank = 0;
        int block = index;
        while (block >= all.get(bank).blocks()) {
            block -= all.get(bank++).blocks();
        }
        benches.get(worker).splitters().get(bank).split(all.get(bank), block);
        channelizing.add(worker, began);
    }

    @Override
    public void advance(int channel, Batch batch, int worker) {
        workerOf[channel] = worker;
        Bench bench = benches.get(worker);
        Stream stream = streams.get(channel);
        stream.begin(batch);
        long time = System.nanoTime();
        for (int first = 0; first < batch.blocks(); first += SEARCH_BLOCKS) {
            int end = Math.min(batch.blocks(), first + SEARCH_BLOCKS);
            stream.filter(batch, first, end, bench.math(), bench.scratch());
            time = channelizing.add(worker, time);
            if (otherSearch == null) {
                searches.get(channel)
                        .search(
                                batch.firstBlock() + first,
                                batch.firstBlock() + end,
                                bench.math(),
                                bench.powers(),
                                batch.findings(stream.indexInBank()).peaks());
                time = searching.add(worker, time);
            }
        }
    }

    @Override
    public void setFilter(int channel, ChannelFilter filter) {
        streams.get(channel).setFilter(filter);
    }

    @Override
    public void forEachChannel(IntConsumer next) {
        task = next;
        workers.run(streams.size(), channelTask);
    }

    private void runChannel(int channel, int worker) {
        workerOf[channel] = worker;
        task.accept(channel);
    }

    @Override
    public void correlate(int channel, Windows windows) {
        benches.get(workerOf[channel]).rings().correlate(streams.get(channel).wide(), windows);
    }

    @Override
    public void search(int channel, Look look, Peaks peaks) {
        benches.get(workerOf[channel]).rings().search(streams.get(channel).wide(), look, peaks);
    }

    @Override
    public void subtract(int channel, Replica replica) {
        benches.get(workerOf[channel]).rings().subtract(streams.get(channel).wide(), replica);
    }

    @Override
    public IngestTime ingestTime() {
        return new IngestTime(channelizing.nanos(), searching.nanos());
    }

    @Override
    public void close() {
        if (otherSearch != null) {
            otherSearch.close();
        }
    }
}

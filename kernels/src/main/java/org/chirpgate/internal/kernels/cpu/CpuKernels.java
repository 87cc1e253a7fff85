package org.chirpgate.internal.kernels.cpu;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelFilter;
import org.chirpgate.internal.kernels.Kernels;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.kernels.Workers;
import org.jspecify.annotations.Nullable;

/** The kernels on the CPU. Threads share a batch by blocks, then by channel and SF, then by channel. */
public final class CpuKernels implements Kernels {
    private final String description;
    private final Workers workers;
    private final List<Stream> streams = new ArrayList<>();

    /** By bank, then by worker. */
    private final Channelizer[][] channelizers;

    private final List<RingWork> ringWork;

    /** For each channel, the worker that runs its task. */
    private final int[] workerOf;

    private final SearchStage search;
    private final Workers.Task channelizeTask = this::channelize;
    private final Workers.Task channelTask = this::runChannel;
    private List<Batch> batches = List.of();
    private IntConsumer task = channel -> {};
    private long channelizeNanos;
    private long searchNanos;

    /**
     * Sets up the rings.
     *
     * @param otherSearch makes a search for all the channels' streams, or null for the CPU's own
     */
    public CpuKernels(
            String description,
            List<BankPlan> banks,
            Workers workers,
            Supplier<Arithmetic> arithmetic,
            @Nullable Function<List<Stream>, SearchStage> otherSearch) {
        this.description = description;
        this.workers = workers;
        List<Arithmetic> maths = new ArrayList<>();
        for (int worker = 0; worker < workers.threads(); worker++) {
            maths.add(arithmetic.get());
        }
        channelizers = new Channelizer[banks.size()][workers.threads()];
        for (int b = 0; b < banks.size(); b++) {
            BankPlan bank = banks.get(b);
            List<Stream> own = new ArrayList<>();
            for (int i = 0; i < bank.channels().size(); i++) {
                own.add(new Stream(bank, b, i));
            }
            streams.addAll(own);
            JitPrimer.prime(maths.getFirst(), bank.encoding());
            BlockSpectrum transform = new BlockSpectrum(bank);
            for (int worker = 0; worker < workers.threads(); worker++) {
                channelizers[b][worker] = new Channelizer(maths.get(worker), bank, transform, own);
            }
        }
        ringWork = maths.stream().map(RingWork::new).toList();
        workerOf = new int[streams.size()];
        search = otherSearch == null ? new CpuSearch(streams, workers, maths) : otherSearch.apply(List.copyOf(streams));
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public void ingest(List<Batch> next) {
        batches = next;
        int blocks = 0;
        for (int b = 0; b < next.size(); b++) {
            blocks += next.get(b).blocks();
        }
        long began = System.nanoTime();
        workers.run(blocks, channelizeTask);
        long channelized = System.nanoTime();
        search.search(next);
        channelizeNanos += channelized - began;
        searchNanos += System.nanoTime() - channelized;
    }

    private void channelize(int index, int worker) {
        int bank = 0;
        int block = index;
        while (block >= batches.get(bank).blocks()) {
            block -= batches.get(bank++).blocks();
        }
        channelizers[bank][worker].process(batches.get(bank), block);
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
        ringWork.get(workerOf[channel]).correlate(streams.get(channel), windows);
    }

    @Override
    public void subtract(int channel, Replica replica) {
        ringWork.get(workerOf[channel]).subtract(streams.get(channel), replica);
    }

    @Override
    public IngestTime ingestTime() {
        return new IngestTime(channelizeNanos, searchNanos);
    }

    @Override
    public void close() {
        search.close();
    }
}

package org.chirpgate.internal.kernels.tornado;

import static org.chirpgate.internal.kernels.tornado.SearchKernels.GROUP;
import static org.chirpgate.internal.kernels.tornado.SearchKernels.JOB_FIELDS;
import static org.chirpgate.internal.kernels.tornado.SearchKernels.TILE;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.kernels.BackendException;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.cpu.Aligned;
import org.chirpgate.internal.kernels.cpu.SearchStage;
import org.chirpgate.internal.kernels.cpu.Stream;
import org.chirpgate.internal.kernels.device.PeakWords;
import uk.ac.manchester.tornado.api.GridScheduler;
import uk.ac.manchester.tornado.api.KernelContext;
import uk.ac.manchester.tornado.api.TaskGraph;
import uk.ac.manchester.tornado.api.TornadoExecutionPlan;
import uk.ac.manchester.tornado.api.WorkerGrid;
import uk.ac.manchester.tornado.api.WorkerGrid1D;
import uk.ac.manchester.tornado.api.enums.DataTransferMode;
import uk.ac.manchester.tornado.api.exceptions.TornadoExecutionPlanException;
import uk.ac.manchester.tornado.api.types.arrays.FloatArray;
import uk.ac.manchester.tornado.api.types.arrays.IntArray;

/** Packs the channels' new samples and their jobs for {@link SearchKernels}. The votes stay on the device. */
final class TornadoSearch implements SearchStage {
    /** TornadoVM copies whole arrays, however little they hold. Beyond this many chips a batch takes several runs. */
    private static final int RUN_CHIPS = 1 << 20;

    private static final int MIN_SF = 5;

    /** A ring of votes for one SF. Its size is a power of two. */
    private record VoteRing(int sf, int offset, int size) {}

    private record Channel(Stream stream, List<VoteRing> rings) {}

    /** Windows whose peaks follow each other in the next download. */
    private record Pending(Peaks peaks, long firstWindow, long endWindow) {}

    private final List<Channel> channels = new ArrayList<>();
    private final List<Pending> pending = new ArrayList<>();
    private final IntArray jobs;
    private final FloatArray samples;
    private final IntArray peaks;
    private final WorkerGrid grid = new WorkerGrid1D(GROUP);
    private final TornadoExecutionPlan plan;
    private int jobCount;
    private int sampleCount;
    private int peakCount;

    TornadoSearch(int device, List<BankPlan> banks, List<Stream> streams) {
        long votes = 0;
        long allChips = 0;
        int mostChips = 0;
        int scans = 0;
        for (Stream stream : streams) {
            BankPlan bank = banks.get(stream.bankIndex());
            int batchChips = bank.maxBlocks() * bank.hopChips(stream.plan());
            List<VoteRing> rings = new ArrayList<>();
            for (int sf : stream.plan().spreadingFactors()) {
                rings.add(
                        new VoteRing(sf, (int) votes, Integer.highestOneBit(batchChips + (Search.WINDOWS << sf)) * 2));
                votes += rings.getLast().size();
            }
            channels.add(new Channel(stream, rings));
            scans += rings.size();
            allChips += batchChips + TILE;
            mostChips = Math.max(mostChips, batchChips + TILE);
        }
        if (votes > Integer.MAX_VALUE / Integer.BYTES) {
            throw new BackendException("these channels need over 2 GiB in one TornadoVM array: use --backend opencl");
        }
        int chips = Math.max(mostChips, (int) Math.min(allChips, RUN_CHIPS));
        int sfs = channels.stream()
                .mapToInt(channel -> channel.rings().size())
                .max()
                .orElseThrow();
        jobs = new IntArray((sfs * chips / TILE + scans) * JOB_FIELDS);
        samples = new FloatArray(2 * chips);
        // All SFs together have under twice the windows of the lowest.
        peaks = new IntArray(2 * (chips >> MIN_SF) * Search.MAX_PEAKS);
        IntArray voteRings = new IntArray((int) votes);
        grid.setLocalWork(GROUP, 1, 1);
        plan = Sdk.guarded("prepare the kernels", () -> plan(device, voteRings));
    }

    @Override
    public void search(List<Batch> batches) {
        for (Channel channel : channels) {
            add(channel, batches.get(channel.stream().bankIndex()));
        }
        run();
    }

    @Override
    public void close() {
        try {
            plan.close();
        } catch (TornadoExecutionPlanException e) {
            throw new BackendException("TornadoVM could not free its device", e);
        }
    }

    private TornadoExecutionPlan plan(int device, IntArray votes) {
        FloatArray roots = new FloatArray(2 * TILE);
        copy(Aligned.of(Signal.polar(TILE, 1, k -> -(double) k / TILE)).signal(), TILE, 0, roots, 0, TILE);
        FloatArray dechirps = new FloatArray(4 * TILE);
        for (int sf = MIN_SF; 1 << sf <= TILE; sf++) {
            copy(Aligned.of(Search.dechirp(sf)).signal(), 1 << sf, 0, dechirps, 1 << sf, 1 << sf);
        }
        KernelContext context = new KernelContext();
        TaskGraph graph = new TaskGraph("search")
                .transferToDevice(DataTransferMode.FIRST_EXECUTION, dechirps, roots, votes)
                .transferToDevice(DataTransferMode.EVERY_EXECUTION, jobs, samples)
                .task("vote", SearchKernels::vote, context, jobs, samples, dechirps, roots, votes)
                .task("pick", SearchKernels::pick, context, jobs, votes, peaks)
                .transferToHost(DataTransferMode.EVERY_EXECUTION, peaks);
        GridScheduler scheduler = new GridScheduler("search.vote", grid);
        scheduler.addWorkerGrid("search.pick", grid);
        return new TornadoExecutionPlan(graph.snapshot())
                .withDevice(Sdk.devices().get(device))
                .withGridScheduler(scheduler);
    }

    /** Adds the samples from the start of the longest symbol's first window, which serve every SF, and the jobs. */
    private void add(Channel channel, Batch batch) {
        if (batch.blocks() == 0) {
            return;
        }
        Stream stream = channel.stream();
        long endBlock = batch.firstBlock() + batch.blocks();
        int longest = channel.rings().getLast().sf();
        long firstChip = stream.windowsBefore(batch.firstBlock(), longest) << longest;
        int chips = (int) (endBlock * batch.bank().hopChips(stream.plan()) - firstChip);
        if (2 * (sampleCount + chips) > samples.getSize()) {
            run();
        }
        copy(
                stream.narrow(),
                stream.narrowLength(),
                (int) (firstChip % stream.narrowLength()),
                samples,
                sampleCount,
                chips);
        for (int i = 0; i < channel.rings().size(); i++) {
            VoteRing ring = channel.rings().get(i);
            int sf = ring.sf();
            long first = stream.windowsBefore(batch.firstBlock(), sf);
            long end = stream.windowsBefore(endBlock, sf);
            for (long window = first; window < end; window += TILE >> sf) {
                int windows = (int) Math.min(end - window, TILE >> sf);
                addJob(ring, window << sf, windows, sampleCount + (int) ((window << sf) - firstChip));
            }
            pending.add(new Pending(batch.findings(stream.indexInBank()).peaks().get(i), first, end));
        }
        sampleCount += chips;
    }

    private void addJob(VoteRing ring, long firstChip, int windows, int firstSample) {
        int job = jobCount++ * JOB_FIELDS;
        jobs.set(job + SearchKernels.SF, ring.sf());
        jobs.set(job + SearchKernels.WINDOWS, windows);
        jobs.set(job + SearchKernels.FIRST_SAMPLE, firstSample);
        jobs.set(job + SearchKernels.FIRST_CHIP, (int) (firstChip % ring.size()));
        jobs.set(job + SearchKernels.VOTE_RING, ring.offset());
        jobs.set(job + SearchKernels.VOTE_MASK, ring.size() - 1);
        jobs.set(job + SearchKernels.THRESHOLD, Search.thresholdSteps(ring.sf()));
        jobs.set(job + SearchKernels.FIRST_PEAK, peakCount);
        peakCount += windows * Search.MAX_PEAKS;
    }

    /** Runs the jobs that were added, and hands out their peaks. */
    private void run() {
        if (jobCount > 0) {
            grid.setGlobalWork((long) jobCount * GROUP, 1, 1);
            Sdk.guarded("run the kernels", plan::execute);
        }
        int word = 0;
        for (Pending scan : pending) {
            for (long window = scan.firstWindow(); window < scan.endWindow(); window++) {
                for (int place = 0; place < Search.MAX_PEAKS; place++) {
                    PeakWords.add(scan.peaks(), window, peaks.get(word++));
                }
            }
        }
        pending.clear();
        jobCount = 0;
        sampleCount = 0;
        peakCount = 0;
    }

    /** Interleaves values of a ring. */
    private static void copy(Signal ring, int length, int from, FloatArray pairs, int to, int count) {
        int at = from;
        for (int i = to; i < to + count; i++) {
            pairs.set(2 * i, ring.re()[Aligned.ORIGIN + at]);
            pairs.set(2 * i + 1, ring.im()[Aligned.ORIGIN + at]);
            at = at + 1 == length ? 0 : at + 1;
        }
    }
}

package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Workers;

/** The search on the CPU: one job for each channel and SF. */
final class CpuSearch implements SearchStage {
    private record Job(Stream stream, int sfIndex, int sf, Tally tally) {}

    private final List<Job> jobs = new ArrayList<>();
    private final Workers workers;
    private final List<Arithmetic> maths;
    private final List<float[]> powers;
    private final Workers.Task task = this::run;
    private List<Batch> batches = List.of();

    CpuSearch(List<Stream> streams, Workers workers, List<Arithmetic> maths) {
        this.workers = workers;
        this.maths = maths;
        powers = maths.stream()
                .map(math -> Aligned.reals(Arithmetic.MAX_DECHIRP))
                .toList();
        for (Stream stream : streams) {
            List<Integer> sfs = stream.plan().spreadingFactors();
            for (int i = 0; i < sfs.size(); i++) {
                int sf = sfs.get(i);
                jobs.add(new Job(stream, i, sf, new Tally(sf)));
            }
        }
    }

    @Override
    public void search(List<Batch> next) {
        batches = next;
        workers.run(jobs.size(), task);
    }

    private void run(int index, int worker) {
        Job job = jobs.get(index);
        Stream stream = job.stream();
        Batch batch = batches.get(stream.bankIndex());
        Peaks peaks = batch.findings(stream.indexInBank()).peaks().get(job.sfIndex());
        long end = stream.windowsBefore(batch.firstBlock() + batch.blocks(), job.sf());
        for (long window = stream.windowsBefore(batch.firstBlock(), job.sf()); window < end; ) {
            window += search(job, window, end, maths.get(worker), powers.get(worker), peaks);
        }
    }

    /** Searches as many of the next windows as are fastest together, and returns how many. */
    private static int search(Job job, long first, long end, Arithmetic math, float[] powers, Peaks peaks) {
        Aligned narrow = job.stream().narrow();
        int chips = 1 << job.sf();
        int from = (int) (first * chips % narrow.length());
        int room = Math.min(narrow.length() - from, Math.max(chips, Arithmetic.DECHIRP_BATCH));
        int windows = (int) Math.min(end - first, room / chips);
        math.dechirp(job.sf(), narrow.signal(), ORIGIN + from, windows * chips, powers);
        for (int w = 0; w < windows; w++) {
            // By Parseval's theorem the window's energy is the mean power of its bins.
            float meanPower = math.energy(narrow.signal(), ORIGIN + from + w * chips, chips);
            job.tally().add(math, first + w, powers, ORIGIN + w * chips, meanPower, peaks);
        }
        return windows;
    }
}

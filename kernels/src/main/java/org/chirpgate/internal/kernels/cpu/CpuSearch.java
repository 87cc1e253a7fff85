package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.Peaks;
import org.chirpgate.internal.kernels.Signal;
import org.chirpgate.internal.kernels.Workers;

/** The search on the CPU: one job for each channel and SF. */
final class CpuSearch implements SearchStage {
    private static final int MAX_CHIPS = 4096;

    private record Job(Stream stream, int sfIndex, int sf, Aligned dechirp, Tally tally) {}

    private final List<Job> jobs = new ArrayList<>();
    private final Workers workers;
    private final List<Arithmetic> maths;
    private final List<Signal> spectra;
    private final Workers.Task task = this::run;
    private List<Batch> batches = List.of();

    CpuSearch(List<Stream> streams, Workers workers, List<Arithmetic> maths) {
        this.workers = workers;
        this.maths = maths;
        spectra = maths.stream().map(math -> Aligned.zeros(MAX_CHIPS).signal()).toList();
        for (Stream stream : streams) {
            List<Integer> sfs = stream.plan().spreadingFactors();
            for (int i = 0; i < sfs.size(); i++) {
                int sf = sfs.get(i);
                jobs.add(new Job(stream, i, sf, ChirpTables.dechirp(sf), new Tally(sf)));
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
        for (long window = stream.windowsBefore(batch.firstBlock(), job.sf()); window < end; window++) {
            search(job, window, maths.get(worker), spectra.get(worker), peaks);
        }
    }

    private static void search(Job job, long window, Arithmetic math, Signal spectrum, Peaks peaks) {
        Signal narrow = job.stream().narrow().signal();
        int chips = 1 << job.sf();
        int from = ORIGIN + (int) (window * chips % job.stream().narrow().length());
        // By Parseval's theorem the window's energy is the mean power of its bins.
        float meanPower = math.energy(narrow, from, chips);
        math.fft(chips, narrow, from, job.dechirp(), spectrum, ORIGIN);
        job.tally().add(math, window, spectrum, ORIGIN, meanPower, peaks);
    }
}

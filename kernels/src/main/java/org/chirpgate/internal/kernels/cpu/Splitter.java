package org.chirpgate.internal.kernels.cpu;

import java.util.List;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.Signal;

/** One thread's means to transform a block of one bank, and give each channel its bins. */
final class Splitter {
    private final Arithmetic math;
    private final BlockSpectrum transform;
    private final List<Stream> streams;

    /** For each stream, where its lowest bin lies in the spectrum. */
    private final int[] lowestBins;

    private final Signal spectrum;
    private final Aligned scratch;

    Splitter(Arithmetic math, BlockSpectrum transform, List<Stream> streams) {
        this.math = math;
        this.transform = transform;
        this.streams = streams;
        lowestBins = streams.stream()
                .mapToInt(stream -> transform.indexOf(stream.plan()))
                .toArray();
        spectrum = Signal.zeros(transform.length());
        scratch = Aligned.zeros(transform.scratchLength());
    }

    void split(Batch batch, int blockInBatch) {
        long block = batch.firstBlock() + blockInBatch;
        transform.compute(math, batch, block, scratch, spectrum);
        for (int i = 0; i < lowestBins.length; i++) {
            streams.get(i).wide().store(block, spectrum, lowestBins[i]);
        }
        if (blockInBatch == batch.blocks() - 1 && batch.wantsSpectra()) {
            for (int i = 0; i < lowestBins.length; i++) {
                float[] powers = batch.findings(i).spectrum();
                math.power(spectrum, lowestBins[i], powers.length, powers, 0);
            }
        }
    }
}

package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import java.util.List;
import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Signal;

/** One thread's means to turn a block of one bank into the next samples of its channels. */
final class Channelizer {
    private final Arithmetic math;
    private final BankPlan bank;
    private final BlockSpectrum transform;
    private final List<Stream> streams;
    private final Signal spectrum;
    private final Signal spectrumSwapped;
    private final Aligned scratch;
    private final Signal scratchSwapped;
    private final Aligned ones;

    Channelizer(Arithmetic math, BankPlan bank, BlockSpectrum transform, List<Stream> streams) {
        this.math = math;
        this.bank = bank;
        this.transform = transform;
        this.streams = streams;
        int widest = bank.channels().stream().mapToInt(bank::blockChips).max().orElseThrow();
        spectrum = Signal.zeros(transform.length());
        spectrumSwapped = spectrum.swapped();
        scratch = Aligned.zeros(Math.max(transform.scratchLength(), 2 * widest));
        scratchSwapped = scratch.signal().swapped();
        ones = Aligned.of(Signal.ones(widest));
    }

    void process(Batch batch, int blockInBatch) {
        long block = batch.firstBlock() + blockInBatch;
        transform.compute(math, batch, block, scratch, scratchSwapped, spectrum);
        for (int i = 0; i < streams.size(); i++) {
            Stream stream = streams.get(i);
            Batch.Findings findings = batch.findings(i);
            findings.power()[blockInBatch] = extract(stream, block);
            if (blockInBatch == batch.blocks() - 1) {
                int from = transform.indexOf(stream.plan());
                for (int bin = 0; bin < findings.spectrum().length; bin++) {
                    findings.spectrum()[bin] = spectrum.power(from + bin);
                }
            }
        }
    }

    /** Writes a block of both rings, and returns the mean power of the narrow one. */
    private float extract(Stream stream, long block) {
        ChannelPlan plan = stream.plan();
        int chips = bank.blockChips(plan);
        int guard = chips / BankPlan.GUARD_DIVISOR;
        int hop = bank.hopChips(plan);
        int from = transform.indexOf(plan);
        // The swapped view is the conjugate, a quarter of a cycle ahead.
        Signal result = plan.inverted() ? scratchSwapped : scratch.signal();
        double phase = plan.inverted() ? -0.25 - bank.blockPhase(plan, block) : bank.blockPhase(plan, block);

        // With the centre in the middle of the bins, every second sample comes out negated.
        math.fft(2 * chips, spectrumSwapped, from, stream.gains().wide(), scratchSwapped, ORIGIN);
        int to = (int) (2 * block * hop % stream.wide().length());
        math.turn(result, ORIGIN + 2 * guard, phase, true, stream.wide().signal(), ORIGIN + to, 2 * hop);

        math.fold(spectrum, from, stream.gains().narrow(), 0, scratch, chips);
        math.fft(chips, scratchSwapped, ORIGIN, ones, scratchSwapped, ORIGIN);
        to = (int) (block * hop % stream.narrow().length());
        math.turn(result, ORIGIN + guard, phase, false, stream.narrow().signal(), ORIGIN + to, hop);
        return math.energy(scratch.signal(), ORIGIN + guard, hop) / hop;
    }
}

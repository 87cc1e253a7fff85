package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.Batch;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.ChirpZ;
import org.chirpgate.internal.kernels.Signal;
import org.jspecify.annotations.Nullable;

/** The spectrum of a bank's blocks, lowest frequency first, with zeros past the band's edges. Threads share it. */
final class BlockSpectrum {
    private final BankPlan bank;

    private record Bluestein(Aligned conjugateKernel, Aligned after) {}

    /** Room on both sides for the bins of a channel that reach past the band. */
    private final int margin;

    private final int size;

    /** For a plain FFT: scales, and moves the centre to the middle by negating every second sample. */
    private final Aligned window;

    private final @Nullable Bluestein chirpZ;

    BlockSpectrum(BankPlan bank) {
        this.bank = bank;
        margin = ORIGIN
                + bank.channels().stream().mapToInt(bank::blockChips).max().orElseThrow();
        if (bank.powerOfTwo()) {
            chirpZ = null;
            size = bank.blockSamples();
            window = Aligned.zeros(Arithmetic.MIN_WINDOW);
            for (int n = 0; n < window.length(); n++) {
                window.re()[ORIGIN + n] = (1f - 2 * (n % 2)) / size;
            }
        } else {
            ChirpZ tables = ChirpZ.of(bank);
            size = tables.size();
            window = Aligned.of(tables.before(), tables.size());
            // The inverse transform conjugates its window.
            chirpZ = new Bluestein(Aligned.of(tables.kernel().conjugate()), Aligned.of(tables.after()));
        }
    }

    /** Returns the size of the scratch signal that {@link #compute} needs. */
    int scratchLength() {
        return size;
    }

    /** Returns the size of the spectrum. */
    int length() {
        return 2 * margin + (chirpZ == null ? bank.blockSamples() : bank.bins());
    }

    /** Returns where the lowest of a channel's bins lies in the spectrum. */
    int indexOf(ChannelPlan channel) {
        int lowest = chirpZ == null ? -bank.blockSamples() / 2 : bank.firstBin();
        return margin + bank.centerBin(channel) - bank.blockChips(channel) - lowest;
    }

    void compute(Arithmetic math, Batch batch, long block, Scratch room, Signal spectrum) {
        Aligned scratch = room.aligned();
        math.convert(
                bank.encoding(), batch.bytes(), batch.byteOffset(block), batch.gain(), scratch, bank.blockSamples());
        if (chirpZ == null) {
            math.fft(size, scratch.signal(), ORIGIN, window, spectrum, margin);
            return;
        }
        math.fft(size, scratch.signal(), ORIGIN, window, scratch.signal(), ORIGIN);
        math.fft(size, room.swapped(), ORIGIN, chirpZ.conjugateKernel(), room.swapped(), ORIGIN);
        math.multiply(scratch.signal(), ORIGIN, chirpZ.after(), spectrum, margin, bank.bins());
        double step = (bank.blockTime(block) - bank.firstSample(block)) / bank.period();
        math.oscillate(step * bank.firstBin(), step, 0, scratch, bank.bins());
        math.multiply(spectrum, margin, scratch, spectrum, margin, bank.bins());
    }
}

package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import org.chirpgate.internal.kernels.BankPlan;
import org.chirpgate.internal.kernels.ChannelPlan;
import org.chirpgate.internal.kernels.Segment;
import org.chirpgate.internal.kernels.Signal;
import org.jspecify.annotations.Nullable;

/** The spectrum of a bank's blocks, lowest frequency first, with zeros past the band's edges. Threads share it. */
final class BlockSpectrum {
    private final BankPlan bank;

    /** Room on both sides for the bins of a channel that reach past the band. */
    private final int margin;

    private final @Nullable Gridding gridding;

    /** Prepares for an arithmetic with so many {@link Arithmetic#lanes}. */
    BlockSpectrum(BankPlan bank, int lanes) {
        this.bank = bank;
        margin = ORIGIN
                + bank.channels().stream().mapToInt(bank::blockChips).max().orElseThrow();
        gridding = bank.powerOfTwo() ? null : new Gridding(bank, lanes);
    }

    BankPlan bank() {
        return bank;
    }

    /** Returns the size of the scratch signal that {@link #compute} needs. */
    int scratchLength() {
        return gridding == null ? 0 : gridding.scratchLength();
    }

    /** Returns the size of the spectrum. */
    int length() {
        return 2 * margin + (gridding == null ? bank.blockSamples() : bank.bins());
    }

    /** Returns where the lowest of a channel's bins lies in the spectrum. */
    int indexOf(ChannelPlan channel) {
        int lowest = gridding == null ? -bank.blockSamples() / 2 : bank.firstBin();
        return margin + bank.centerBin(channel) - bank.blockChips(channel) - lowest;
    }

    void compute(Arithmetic math, Segment segment, long block, Aligned scratch, Signal spectrum) {
        int size = bank.blockSamples();
        Signal samples = gridding == null ? spectrum : scratch.signal();
        int to = gridding == null ? margin : ORIGIN + gridding.padding();
        math.convert(bank.encoding(), segment.bytes(), segment.byteOffset(block), segment.gain(), samples, to, size);
        if (gridding == null) {
            // Negating every second sample moves the centre to the middle.
            math.mixedFft(size, spectrum, margin, 0, 0.5, 1f / size, spectrum, margin);
        } else {
            gridding.transform(math, block, scratch, spectrum, margin);
        }
    }
}

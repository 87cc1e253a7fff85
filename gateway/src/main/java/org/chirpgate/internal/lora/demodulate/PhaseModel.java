package org.chirpgate.internal.lora.demodulate;

import org.chirpgate.internal.kernels.Chirp;

/** How a sender's data symbols sit in phase against the carrier of its preamble. */
public enum PhaseModel {
    /** Real chips: the data begins a chip before the quarter downchirp would end, and the phase runs on. */
    EARLY_GRID(0),
    /** Most software transmitters: the whole quarter is sent, and every shift is one higher. */
    LATE_GRID(-3),
    /** Nothing can be predicted, so detection is non-coherent. */
    UNKNOWN(-4);

    private final double logPrior;

    PhaseModel(double logPrior) {
        this.logPrior = logPrior;
    }

    double logPrior() {
        return logPrior;
    }

    /** Returns by how many chips the data is later than on real chips. */
    public int delay() {
        return this == LATE_GRID ? 1 : 0;
    }

    /** Returns the cycles by which data symbols are ahead of the carrier, on their sender's own grid. */
    double dataPhase(int chips) {
        return -Chirp.phase(chips, 0, chips / 4.0 - 1 + delay());
    }

    /** Returns the cycles by which the peak of a symbol, read on the early grid, is ahead of the carrier, or NaN. */
    double peakPhase(int chips, int shift) {
        if (this == UNKNOWN) {
            return Double.NaN;
        }
        return dataPhase(chips) + Chirp.phase(chips, 0, shift) - Chirp.phase(chips, 0, shift + delay());
    }
}

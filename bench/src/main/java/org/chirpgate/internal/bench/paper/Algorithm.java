package org.chirpgate.internal.bench.paper;

import org.chirpgate.internal.kernels.Signal;

/** The paper's receivers. Detection is ideal: window 0 is the first that lies wholly in the preamble. */
enum Algorithm {
    /** A receiver that has no offsets to correct. */
    PERFECT("Perfect sync") {
        @Override
        SyncEstimate synchronize(NoisyFrame air, double cfoBins, double stoChips) {
            air.setOffsets(0, 0);
            return new SyncEstimate(0, 0, 0, false);
        }
    },

    /** Xhonneux et al.: the fractional STO is corrected before the integer offsets are read. */
    PROPOSED("Algorithm 1") {
        @Override
        SyncEstimate synchronize(NoisyFrame air, double cfoBins, double stoChips) {
            return proposed(air, cfoBins, stoChips, false);
        }
    },

    /**
     * Algorithm 1 if only the three bins around the first peak are stored for the last estimate. The pseudocode reads the
     * bins around the final peak, but the paper's curves are closer to this.
     */
    THREE_BINS("Algorithm 1 on three bins") {
        @Override
        SyncEstimate synchronize(NoisyFrame air, double cfoBins, double stoChips) {
            return proposed(air, cfoBins, stoChips, true);
        }
    },

    /** Bernier et al.: the fractional STO is left to a tracking loop in the payload. */
    BERNIER("Algorithm 2") {
        @Override
        SyncEstimate synchronize(NoisyFrame air, double cfoBins, double stoChips) {
            air.setOffsets(cfoBins, stoChips);
            double fractionalCfo = Preamble.fractionalCfo(air, LAST_UPCHIRP);
            int upPeak = air.demodulate(LAST_UPCHIRP, fractionalCfo, 0, false);
            int downPeak = air.demodulate(DOWNCHIRP, fractionalCfo, 0, true);
            return SyncEstimate.of(upPeak, downPeak, fractionalCfo, air.chips())
                    .withFractionalSto(-Preamble.fractionFromMagnitudes(air, downPeak), true);
        }
    };

    /** The last window that holds only upchirps, and the one that holds only downchirps, whatever the STO. */
    private static final int LAST_UPCHIRP = 6;

    private static final int DOWNCHIRP = 10;

    private final String label;

    Algorithm(String label) {
        this.label = label;
    }

    String label() {
        return label;
    }

    /** Receives the preamble of the current frame under these true offsets. */
    abstract SyncEstimate synchronize(NoisyFrame air, double cfoBins, double stoChips);

    private static SyncEstimate proposed(NoisyFrame air, double cfoBins, double stoChips, boolean threeBins) {
        air.setOffsets(cfoBins, stoChips);
        double fractionalCfo = Preamble.fractionalCfo(air, 3);

        int firstPeak = air.demodulate(3, fractionalCfo, 0, false);
        Signal sum = air.spectrum();
        for (int window = 4; window < LAST_UPCHIRP; window++) {
            air.demodulate(window, fractionalCfo, 0, false);
            air.accumulate(sum);
        }
        double shift = Preamble.realignable(Preamble.fractionalSto(sum, firstPeak, firstPeak));

        int upPeak = air.demodulate(LAST_UPCHIRP, fractionalCfo, shift, false);
        int downPeak = air.demodulate(DOWNCHIRP, fractionalCfo, shift, true);
        SyncEstimate lock = SyncEstimate.of(upPeak, downPeak, fractionalCfo, air.chips());
        int peak = threeBins ? firstPeak : upPeak;
        return lock.withFractionalSto(Preamble.fractionalSto(sum, peak, lock.integerSto()), false);
    }
}

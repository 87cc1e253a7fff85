package org.chirpgate.internal.bench.sensitivity;

import org.chirpgate.internal.lora.phy.BlockCode;
import org.chirpgate.internal.lora.phy.FrameCode;

/** The paper's reference, in closed form: perfect synchronization, and a hard non-coherent decision on each symbol. */
public final class IdealReceiver {
    /** The noise in the right bin is integrated on a grid of this step and reach, in standard deviations. */
    private static final double STEP = 0.1;

    private static final int REACH_STEPS = 80;

    private IdealReceiver() {}

    /** Returns the chance that noise in any other bin exceeds the right one. */
    public static double symbolErrorRate(int sf, double snrDb) {
        int chips = 1 << sf;
        double amplitude = Math.sqrt(2 * chips * Math.pow(10, snrDb / 10));
        double sum = 0;
        for (int i = -REACH_STEPS; i <= REACH_STEPS; i++) {
            for (int q = -REACH_STEPS; q <= REACH_STEPS; q++) {
                double re = i * STEP;
                double im = q * STEP;
                double oneExceeds = Math.exp(-((amplitude + re) * (amplitude + re) + im * im) / 2);
                sum -= Math.exp(-(re * re + im * im) / 2) * Math.expm1((chips - 1) * Math.log1p(-oneExceeds));
            }
        }
        return sum * STEP * STEP / (2 * Math.PI);
    }

    /**
     * Returns the share of frames lost. Rates 4/5 and 4/6 need their four data symbols. Rates 4/7 and 4/8 survive one
     * wrong symbol in a block, and two if they hit no codeword twice.
     */
    static double packetErrorRate(FrameCode code, double snrDb) {
        double wrong = symbolErrorRate(code.framing().sf(), snrDb);
        double right = 1 - wrong;
        double survives = 1;
        for (int index = 0; index < code.blocks(); index++) {
            BlockCode block = code.block(index);
            int n = block.symbols();
            survives *= n < 7
                    ? Math.pow(right, BlockCode.DATA_COLUMNS)
                    : Math.pow(right, n)
                            + n * wrong * Math.pow(right, n - 1)
                            + n * (n - 1) / 2.0 * wrong * wrong * Math.pow(right, n - 2) * Math.pow(0.75, block.rows());
        }
        return 1 - survives;
    }

    /** Returns the SNR at which this share of frames is lost. */
    static double snrDb(FrameCode code, double loss) {
        double low = -40;
        double high = 10;
        while (high - low > 0.002) {
            double middle = (low + high) / 2;
            if (packetErrorRate(code, middle) > loss) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return (low + high) / 2;
    }
}

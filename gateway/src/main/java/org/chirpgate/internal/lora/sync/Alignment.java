package org.chirpgate.internal.lora.sync;

import java.util.Arrays;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.search.Candidate;

/**
 * A grid of windows on which a preamble's upchirps peak exactly on bin 0. The integer CFO and STO are still unknown, but
 * they cancel. Symbol 0 is the first after the candidate's end.
 *
 * @param time of the middle of the fitted upchirps, in chips
 * @param slip chips by which each symbol is longer than N
 * @param cfo the fractional carrier offset at that time, in bins
 * @param drift bins a symbol
 * @param amplitude of an upchirp's peak
 * @param noise mean power of a bin
 * @param magnitudes the peaks of the fitted upchirps
 * @param relativePowers those peaks' powers over the mean of their windows
 * @param steady whether it was fitted to the phases of all upchirps together
 */
record Alignment(
        int sf,
        double time,
        double slip,
        double cfo,
        double drift,
        double amplitude,
        double noise,
        double[] magnitudes,
        double[] relativePowers,
        boolean steady) {

    /** Returns the grid for upchirps whose peak lies at an offset in bins. */
    static Alignment of(
            Candidate candidate, Upchirps upchirps, PeakLine line, Carrier carrier, double offset, boolean steady) {
        Complex[] peaks = upchirps.peaks(line);
        double[] heights = new double[peaks.length];
        Arrays.setAll(heights, i -> peaks[i].abs());
        // The sum is too low where some windows lie outside the preamble. Noise raises the median by about this much.
        double amplitude =
                Math.max(upchirps.amplitude(carrier.strength()), Medians.of(heights) - Math.sqrt(upchirps.noise()) / 4);
        return new Alignment(
                candidate.sf(),
                candidate.end() - Upchirps.COUNT / 2.0 * upchirps.chips() - (offset - carrier.cfo()),
                carrier.drift() - line.slope(),
                carrier.cfo(),
                carrier.drift(),
                amplitude,
                upchirps.noise(),
                heights,
                upchirps.relativePowers(line),
                steady);
    }

    /** Returns when a symbol's window begins. */
    double start(int symbol) {
        return time + (symbol + Upchirps.COUNT / 2.0) * ((1 << sf) + slip);
    }

    /** Returns the fractional carrier offset in bins, some symbols after the start of symbol 0. */
    double cfoAt(double symbols) {
        return cfo + drift * (symbols + Upchirps.COUNT / 2.0);
    }

    void aim(Windows windows, int symbol, boolean down) {
        windows.add(start(symbol), cfoAt(symbol + 0.5) / (1 << sf), down);
    }
}

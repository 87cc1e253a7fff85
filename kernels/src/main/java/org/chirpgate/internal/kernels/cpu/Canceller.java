package org.chirpgate.internal.kernels.cpu;

import static org.chirpgate.internal.kernels.cpu.Aligned.ORIGIN;

import org.chirpgate.internal.kernels.Chirp;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.kernels.Signal;

/** One thread's means to take the chirps of a {@link Replica} out of a channel's ring. */
final class Canceller {
    /** Two samples a chip of the longest symbol, and a little over for a slow clock. */
    private static final int MAX_SAMPLES = 2 * Arithmetic.MAX_DECHIRP + 32;

    /**
     * A fitted value is kept as far as its power passes this times the variance that white noise would give it. The noise
     * fills only half of the ring's band, and twice its true variance leaves one fit in seven to chance.
     */
    private static final float CHANCE = 4;

    private final Arithmetic math;
    private final Scratch scratch;
    private final Aligned chirp = Aligned.zeros(MAX_SAMPLES);

    Canceller(Arithmetic math, Scratch scratch) {
        this.math = math;
        this.scratch = scratch;
    }

    void subtract(SampleRing ring, Replica replica) {
        int chips = 1 << replica.sf();
        for (Replica.Piece piece : replica.pieces()) {
            ring.synthesize(piece.firstSample(), piece.samples(), math, scratch);
            int beforeFold = (int) Math.ceil(2 * ((chips - piece.shift()) / replica.clock() - piece.lag()));
            for (int done = 0; done < piece.samples(); ) {
                int end = done < beforeFold ? Math.min(beforeFold, piece.samples()) : piece.samples();
                done += subtractSweep(ring, replica, piece, done, end, done >= beforeFold);
            }
        }
    }

    /** Subtracts samples on one side of the chirp's fold, up to the ring's end, and returns how many. */
    private int subtractSweep(
            SampleRing ring, Replica replica, Replica.Piece piece, int first, int end, boolean folded) {
        int chips = 1 << replica.sf();
        int to = ring.indexOf(piece.firstSample() + first);
        int count = Math.min(end - first, ring.endIndex() - to);
        double sign = piece.down() ? -1 : 1;
        double t = piece.lag() + first / 2.0;
        double clock = replica.clock();
        double frequency = (clock * t + piece.shift()) / chips - (folded ? 1.5 : 0.5);
        math.oscillate(
                piece.phase() + piece.carrier() * t + sign * Chirp.phase(chips, piece.shift(), clock * t),
                (piece.carrier() + sign * clock * frequency) / 2,
                sign * clock * clock / (8.0 * chips),
                chirp,
                count);
        math.subtract(chirp.signal(), ORIGIN, piece.amplitude(), ring.values(false), to, count);
        int parts = piece.fitChips() == 0 ? 0 : Math.ceilDiv(count, 2 * piece.fitChips());
        for (int part = 0; part < parts; part++) {
            int from = count * part / parts;
            subtractFit(ring.values(false), to + from, ORIGIN + from, count * (part + 1) / parts - from);
        }
        return count;
    }

    /** Fits a gain that changes linearly to what is left of a stretch of the chirp, and takes that away too. */
    private void subtractFit(Signal samples, int to, int from, int count) {
        float[] re = samples.re();
        float[] im = samples.im();
        float[] chirpRe = chirp.re();
        float[] chirpIm = chirp.im();
        float middle = (count - 1) / 2f;
        float meanRe = 0, meanIm = 0, slopeRe = 0, slopeIm = 0, energy = 0;
        float t = -middle;
        for (int i = 0; i < count; i++, t++) {
            float x = re[to + i];
            float y = im[to + i];
            float gainRe = x * chirpRe[from + i] + y * chirpIm[from + i];
            float gainIm = y * chirpRe[from + i] - x * chirpIm[from + i];
            meanRe += gainRe;
            meanIm += gainIm;
            slopeRe += gainRe * t;
            slopeIm += gainIm * t;
            energy += x * x + y * y;
        }
        float moment = Math.max(1, count * ((float) count * count - 1) / 12);
        float meanEnergy = (meanRe * meanRe + meanIm * meanIm) / count;
        float slopeEnergy = (slopeRe * slopeRe + slopeIm * slopeIm) / moment;
        float chance = CHANCE * Math.max(0, energy - meanEnergy - slopeEnergy) / count;
        float meanShare = meanEnergy > chance ? (1 - chance / meanEnergy) / count : 0;
        float slopeShare = slopeEnergy > chance ? (1 - chance / slopeEnergy) / moment : 0;
        float stepRe = slopeShare * slopeRe;
        float stepIm = slopeShare * slopeIm;
        float gainRe = meanShare * meanRe - middle * stepRe;
        float gainIm = meanShare * meanIm - middle * stepIm;
        for (int i = 0; meanShare + slopeShare > 0 && i < count; i++, gainRe += stepRe, gainIm += stepIm) {
            re[to + i] -= gainRe * chirpRe[from + i] - gainIm * chirpIm[from + i];
            im[to + i] -= gainRe * chirpIm[from + i] + gainIm * chirpRe[from + i];
        }
    }
}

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

    /** The most lanes that a vector has. */
    private static final int VECTOR = 16;

    private final float[] moments = new float[5];
    private final float[] gain = new float[4];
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
            // All but the last part are whole vectors.
            int from = count * part / parts & -VECTOR;
            int until = part == parts - 1 ? count : count * (part + 1) / parts & -VECTOR;
            subtractFit(ring.values(false), to + from, ORIGIN + from, until - from);
        }
        return count;
    }

    /** Fits a gain that changes linearly to what is left of a stretch of the chirp, and takes that away too. */
    private void subtractFit(Signal samples, int to, int from, int count) {
        math.moments(samples, to, chirp.signal(), from, count, moments);
        float meanRe = moments[0], meanIm = moments[1], slopeRe = moments[2], slopeIm = moments[3];
        float energy = moments[4];
        float moment = Math.max(1, count * ((float) count * count - 1) / 12);
        float meanEnergy = (meanRe * meanRe + meanIm * meanIm) / count;
        float slopeEnergy = (slopeRe * slopeRe + slopeIm * slopeIm) / moment;
        float chance = CHANCE * Math.max(0, energy - meanEnergy - slopeEnergy) / count;
        float meanShare = meanEnergy > chance ? (1 - chance / meanEnergy) / count : 0;
        float slopeShare = slopeEnergy > chance ? (1 - chance / slopeEnergy) / moment : 0;
        if (meanShare + slopeShare > 0) {
            float middle = (count - 1) / 2f;
            gain[2] = slopeShare * slopeRe;
            gain[3] = slopeShare * slopeIm;
            gain[0] = meanShare * meanRe - middle * gain[2];
            gain[1] = meanShare * meanIm - middle * gain[3];
            math.subtractRamp(chirp.signal(), from, gain, samples, to, count);
        }
    }
}

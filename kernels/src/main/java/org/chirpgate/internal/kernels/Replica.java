package org.chirpgate.internal.kernels;

import java.util.List;

/**
 * A rebuilt frame, to be taken out of a ring.
 *
 * @param clock the sender's chips in one chip of the channel
 * @param pieces in order of time, with no overlap
 */
public record Replica(int sf, double clock, List<Piece> pieces) {
    /**
     * One chirp. At {@code t} chips after its start it is {@code amplitude} times the exponential of {@code phase +
     * carrier t + Chirp.phase(N, shift, clock t)} cycles, the last term negated for a downchirp.
     *
     * @param start in chips
     * @param end in chips; at most one symbol and a chip after the start
     * @param carrier in cycles a chip
     * @param fitChips 0 where that is exact. Otherwise a further gain is fitted to the samples, in stretches of up to this
     *     length. A chirp passes through all frequencies, so that follows echoes as well as fading
     */
    public record Piece(
            double start,
            double end,
            int shift,
            boolean down,
            double carrier,
            double phase,
            float amplitude,
            int fitChips) {
        /** Returns the same chirp with a further gain, whose phase is in cycles. */
        public Piece times(float gain, double turn) {
            return new Piece(start, end, shift, down, carrier, phase + turn, amplitude * gain, fitChips);
        }

        /** Returns the first ring sample that it covers. */
        public long firstSample() {
            return Math.max(0, (long) Math.ceil(2 * start));
        }

        /** Returns how many ring samples it covers. */
        public int samples() {
            return (int) Math.max(0, (long) Math.ceil(2 * end) - firstSample());
        }

        /** Returns by how many chips the first sample follows the start. */
        public double lag() {
            return firstSample() / 2.0 - start;
        }
    }
}

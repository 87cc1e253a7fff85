package org.chirpgate.internal.lora.demodulate;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.sync.Beam;
import org.chirpgate.internal.lora.sync.Complex;
import org.chirpgate.internal.lora.sync.Observation;
import org.chirpgate.internal.lora.sync.Tracker;

/**
 * What demodulating a frame showed of its waveform.
 *
 * @param beam through which its powers were measured
 * @param raked whether its echoes were added up
 * @param tracker as it stands after the last symbol
 * @param data one observation for each data symbol
 */
public record FrameEstimate(
        Framing framing, PhaseModel model, Beam beam, boolean raked, Tracker tracker, List<Observation> data) {
    /** A bin beside the peak with this power over the noise shows an echo. Noise alone does in one symbol of 200. */
    private static final double ECHO_POWER = 6;

    /** A gain is fitted over stretches with this much of the frame's energy over the noise, where the limits allow. */
    private static final double FIT_ENERGY = 150;

    /** Shorter stretches, in chips and as a part of a symbol, would take too much of other frames with them. */
    private static final int MIN_FIT_CHIPS = 32;

    private static final int MAX_FITS = 16;

    /** A peak with under this share of the tracked amplitude is fitted even in a steady frame: its symbol is missing. */
    private static final double MISSING_SHARE = 0.5;

    static boolean isData(Observation symbol, int chips) {
        return symbol.position() > chips;
    }

    /** Returns when the last symbol ends, in chips. */
    public double end() {
        return tracker.timeOf(data.getLast().position() + framing.chips() + model.delay());
    }

    /** Returns the frame's power. Each peak is limited to twice the amplitude, since another frame may lie on it. */
    public double signalPower() {
        double limit = 4 * tracker.amplitude() * tracker.amplitude();
        double sum = 0;
        for (Observation symbol : data) {
            sum += Math.min(symbol.peak().power(), limit) - symbol.noise();
        }
        return Math.max(sum / data.size(), limit / 16);
    }

    /** Returns the power of all else in the channel's bandwidth. A strong frame's own side lobes are part of it. */
    public double otherPower() {
        double sum = 0;
        for (Observation symbol : data) {
            sum += symbol.noise();
        }
        return framing.chips() * sum / data.size();
    }

    /**
     * Takes the frame out of every antenna's history.
     *
     * @param head the observations of the preamble, the sync word and the downchirps
     * @param shifts of the data symbols, as finally decoded
     */
    public void subtract(List<Observation> head, int[] shifts) {
        Replica replica = replica(head, shifts);
        for (int a = 0; a < beam.antennas().size(); a++) {
            Complex gain = beam.gain(a);
            beam.antennas().get(a).subtract(replica, (float) gain.abs(), gain.cycles());
        }
    }

    /** Rebuilds the frame. The tracker runs back from the end, so that every symbol gains from all the others. */
    private Replica replica(List<Observation> head, int[] shifts) {
        Tracker smooth = tracker.copy();
        int chips = framing.chips();
        Pieces pieces = new Pieces(smooth, end(), fitChips(), !isSteady());
        for (int i = data.size() - 1; i >= 0; i--) {
            Observation symbol = data.get(i);
            // A symbol that the CRC corrected was observed on the wrong bin.
            if (symbol.shift() == shifts[i]) {
                Demodulator.follow(smooth, symbol, model);
            }
            pieces.prepend(
                    symbol,
                    symbol.position() + model.delay(),
                    (shifts[i] + model.delay()) % chips,
                    false,
                    model.dataPhase(chips));
        }
        // What the filler symbols hold is not known, so they are left in place.
        pieces.skipBackTo(framing.downchirpChips() + model.delay());
        for (int i = head.size() - 1; i >= 0; i--) {
            Observation symbol = head.get(i);
            Demodulator.follow(smooth, symbol, model);
            if (i == head.size() - 1) {
                pieces.prepend(symbol, 2.0 * chips, 0, true, 0);
            }
            pieces.prepend(symbol, symbol.position(), symbol.shift(), symbol.down(), 0);
        }
        return new Replica(framing.sf(), smooth.clock(), pieces.reversed.reversed());
    }

    /** Returns whether the frame came by one ray, whose gain the tracker knows. */
    public boolean isSteady() {
        int spread = 0;
        for (Observation symbol : data) {
            spread += symbol.beside() * symbol.beside() > ECHO_POWER * symbol.noise() ? 1 : 0;
        }
        return 3 * spread < data.size()
                && !raked
                && !tracker.hasFaded()
                && !beam.hasTurned()
                && model != PhaseModel.UNKNOWN;
    }

    private int fitChips() {
        int chips = framing.chips();
        int shortest = Math.max(MIN_FIT_CHIPS, chips / MAX_FITS);
        return (int) Math.clamp(FIT_ENERGY * otherPower() / signalPower(), shortest, chips + 1);
    }

    /** Chirps laid end to end, from the last to the first. */
    private static final class Pieces {
        private final List<Replica.Piece> reversed = new ArrayList<>();
        private final Tracker tracker;
        private final int fitChips;
        private final boolean fitAll;
        private double end;

        Pieces(Tracker tracker, double end, int fitChips, boolean fitAll) {
            this.fitChips = fitChips;
            this.fitAll = fitAll;
            this.tracker = tracker;
            this.end = end;
        }

        void prepend(Observation seen, double position, int shift, boolean down, double symbolPhase) {
            double start = Math.min(end, tracker.timeOf(position));
            double middle = (start + end) / 2;
            double carrier = tracker.cfoAt(middle) / tracker.chips();
            double phase = tracker.phaseAt(middle) - carrier * (middle - start) + symbolPhase;
            reversed.add(new Replica.Piece(
                    start,
                    Math.min(end, start + tracker.chips() + 1),
                    shift,
                    down,
                    carrier,
                    phase - Math.rint(phase),
                    (float) tracker.amplitude(),
                    fitAll || seen.peak().abs() < MISSING_SHARE * tracker.amplitude() ? fitChips : 0));
            end = start;
        }

        void skipBackTo(double position) {
            end = Math.min(end, tracker.timeOf(position));
        }
    }
}

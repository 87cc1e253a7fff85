package org.chirpgate.internal.lora.demodulate;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.kernels.Replica;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.sync.Observation;
import org.chirpgate.internal.lora.sync.Tracker;

/**
 * What demodulating a frame showed of its waveform.
 *
 * @param tracker as it stands after the last symbol
 * @param data one observation for each data symbol
 */
public record FrameEstimate(Framing framing, PhaseModel model, Tracker tracker, List<Observation> data) {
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
        return framing.chips()
                * data.stream().mapToDouble(Observation::noise).average().orElseThrow();
    }

    /**
     * Rebuilds the frame. The tracker runs back from the end, so that every symbol gains from all the others.
     *
     * @param head the observations of the preamble, the sync word and the downchirps
     * @param shifts of the data symbols, as finally decoded
     */
    public Replica replica(List<Observation> head, int[] shifts) {
        Tracker smooth = tracker.copy();
        int chips = framing.chips();
        Pieces pieces = new Pieces(smooth, end());
        for (int i = data.size() - 1; i >= 0; i--) {
            Observation symbol = data.get(i);
            // A symbol that the CRC corrected was observed on the wrong bin.
            if (symbol.shift() == shifts[i]) {
                Demodulator.follow(smooth, symbol, model);
            }
            double phase = model == PhaseModel.UNKNOWN
                    ? symbol.peak().cycles() - smooth.phaseAt(symbol.time())
                    : model.dataPhase(chips);
            pieces.prepend(symbol.position() + model.delay(), (shifts[i] + model.delay()) % chips, false, phase);
        }
        // What the filler symbols hold is not known, so they are left in place.
        pieces.skipBackTo(framing.downchirpChips() + model.delay());
        for (int i = head.size() - 1; i >= 0; i--) {
            Observation symbol = head.get(i);
            Demodulator.follow(smooth, symbol, model);
            if (i == head.size() - 1) {
                pieces.prepend(2.0 * chips, 0, true, 0);
            }
            pieces.prepend(symbol.position(), symbol.shift(), symbol.down(), 0);
        }
        return new Replica(framing.sf(), smooth.clock(), pieces.reversed.reversed());
    }

    /** Chirps laid end to end, from the last to the first. */
    private static final class Pieces {
        private final List<Replica.Piece> reversed = new ArrayList<>();
        private final Tracker tracker;
        private double end;

        Pieces(Tracker tracker, double end) {
            this.tracker = tracker;
            this.end = end;
        }

        void prepend(double position, int shift, boolean down, double symbolPhase) {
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
                    (float) tracker.amplitude()));
            end = start;
        }

        void skipBackTo(double position) {
            end = Math.min(end, tracker.timeOf(position));
        }
    }
}

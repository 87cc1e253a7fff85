package org.chirpgate.internal.lora.demodulate;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.sync.Beam;
import org.chirpgate.internal.lora.sync.Complex;
import org.chirpgate.internal.lora.sync.GainCurve;
import org.chirpgate.internal.lora.sync.Likelihood;
import org.chirpgate.internal.lora.sync.Lock;
import org.chirpgate.internal.lora.sync.Observation;
import org.chirpgate.internal.lora.sync.Tracker;
import org.jspecify.annotations.Nullable;

/**
 * Reads one frame's data a block at a time: {@link #read} the windows, take their {@link #softSymbols}, and {@link
 * #commit} the decoded shifts, from which the tracker learns.
 */
public final class Demodulator {
    private final Beam beam;
    private final Framing framing;
    private final boolean coherent;
    private final boolean crowded;
    private final Tracker tracker;
    private final List<Observation> data = new ArrayList<>();

    private @Nullable Rake rake;
    private @Nullable GainCurve hindsight;
    private PhaseModel model;
    private @Nullable Windows windows;

    /** Whether the beam has been steered through those windows, which the first guesses at their shifts do. */
    private boolean combined;

    /**
     * Starts at a frame's first data symbol.
     *
     * @param coherent whether to use the phase, if the first block shows that it can be predicted
     * @param crowded whether strong bins may be other frames', so that the strongest need not be the likeliest
     */
    public Demodulator(Lock lock, Framing framing, boolean coherent, boolean crowded) {
        beam = lock.beam().copy();
        this.framing = framing;
        this.coherent = coherent;
        this.crowded = crowded;
        tracker = lock.tracker().copy();
        model = coherent ? PhaseModel.EARLY_GRID : PhaseModel.UNKNOWN;
    }

    /** Has it add up the frame's echoes from now on. */
    public void addEchoes() {
        rake = new Rake(framing.chips());
    }

    /** Has it take the gain from an earlier reading of the whole frame, wherever that tells it. */
    public void useHindsight(List<Observation> head, FrameEstimate earlier) {
        model = earlier.model();
        GainCurve curve = new GainCurve(framing.chips());
        for (Observation symbol : head) {
            curve.add(symbol, 0);
        }
        for (Observation symbol : earlier.data()) {
            curve.add(symbol, model.peakPhase(framing.chips(), symbol.shift()));
        }
        hindsight = curve;
    }

    /** Returns the time at which a number of further symbols ends. */
    public double endOfNext(int symbols) {
        return tracker.timeOf(position(symbols) + model.delay());
    }

    /** Transforms the next symbols. */
    public void read(int symbols) {
        Windows next = beam.windows(framing.sf());
        for (int i = 0; i < symbols; i++) {
            tracker.aim(next, position(i), false);
        }
        beam.transform();
        combined = false;

        windows = next;
    }

    /** Returns the symbols just read, for shifts that are {@code spacing} apart. */
    public SoftSymbol[] softSymbols(int spacing) {
        Windows block = block();
        int chips = framing.chips();

        // Within the block the gain is carried on from symbol to symbol by first guesses, which are then forgotten.
        Tracker guess = tracker.copy();
        SoftSymbol[] symbols = new SoftSymbol[block.count()];
        for (int i = 0; i < symbols.length; i++) {
            if (!combined) {
                combine(block, i);
            }
            double noise = block.noise(i);
            guess.moveTo(position(i), block.start(i) + chips / 2.0);
            symbols[i] = new SoftSymbol(block, i, spacing, likelihood(guess, block, i), model);
            int shift = symbols[i].shift(0);
            double trust = symbols[i].trust();
            if (!combined) {
                steer(block, i, shift, trust);
            }
            guess.followGain(Complex.at(block, i, shift), noise, model.peakPhase(chips, shift), trust);
        }
        combined = true;
        return symbols;
    }

    private Likelihood likelihood(Tracker guess, Windows block, int window) {
        double phase = model.peakPhase(framing.chips(), 0);
        double middle = block.start(window) + framing.chips() / 2.0;
        Likelihood known = hindsight == null
                ? null
                : hindsight.likelihood(
                        middle,
                        guess.cfoAt(middle),
                        phase,
                        guess.aboveSilence(block.noise(window)),
                        block.peakPower(window));
        return known != null ? known : guess.likelihood(phase, block.noise(window), block.peakPower(window), crowded);
    }

    private void combine(Windows block, int window) {
        beam.combine(window);
        if (rake != null) {
            rake.combine(block, window);
        }
    }

    private void steer(Windows block, int window, int shift, double trust) {
        if (rake == null) {
            beam.steer(window, shift, trust);
        } else {
            rake.steer(block, window, shift, trust);
        }
    }

    /** Takes the decoded shifts of the symbols just read, and moves past them. */
    public void commit(int[] shifts) {
        List<Observation> seen = new ArrayList<>();
        for (int i = 0; i < shifts.length; i++) {
            seen.add(Observation.of(block(), i, position(i), shifts[i]));
        }
        if (data.isEmpty() && coherent && hindsight == null) {
            model = likeliestModel(seen);
        }
        for (Observation symbol : seen) {
            follow(tracker, symbol, model);
        }
        data.addAll(seen);
    }

    /** Returns the symbols committed so far. */
    public List<Observation> symbols() {
        return data;
    }

    /** Returns everything learnt from the symbols committed so far. */
    public FrameEstimate estimate() {
        return new FrameEstimate(framing, model, beam, rake != null, tracker, data);
    }

    /** Has a tracker follow one symbol. Those before the data are always in phase with the carrier. */
    static void follow(Tracker tracker, Observation symbol, PhaseModel model) {
        boolean data = FrameEstimate.isData(symbol, tracker.chips());
        tracker.follow(symbol, data ? model.peakPhase(tracker.chips(), symbol.shift()) : 0);
    }

    private PhaseModel likeliestModel(List<Observation> seen) {
        PhaseModel best = PhaseModel.UNKNOWN;
        double highest = best.logPrior();
        for (PhaseModel candidate : List.of(PhaseModel.EARLY_GRID, PhaseModel.LATE_GRID)) {
            Tracker trial = tracker.copy();
            double sum = candidate.logPrior();
            for (Observation symbol : seen) {
                trial.moveTo(symbol.position(), symbol.time());
                sum += trial.followGain(
                        symbol.peak(), symbol.noise(), candidate.peakPhase(framing.chips(), symbol.shift()), 1);
            }
            if (sum > highest) {
                highest = sum;
                best = candidate;
            }
        }
        return best;
    }

    /** Returns where a symbol starts on the early grid, counted from the next one to be committed. */
    private double position(int ahead) {
        return framing.downchirpChips() + (double) (framing.fillerSymbols() + data.size() + ahead) * framing.chips();
    }

    private Windows block() {
        if (windows == null) {
            throw new IllegalStateException("no block has been read");
        }
        return windows;
    }
}

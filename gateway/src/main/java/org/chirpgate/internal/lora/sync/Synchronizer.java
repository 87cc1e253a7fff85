package org.chirpgate.internal.lora.sync;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.chirpgate.internal.kernels.Windows;
import org.chirpgate.internal.lora.search.Candidate;
import org.jspecify.annotations.Nullable;

/**
 * The paper's Algorithm 1, which {@link #synchronize} follows from top to bottom. The search has done lines 2 to 7. Where
 * the paper's receiver sees each symbol once, this one can go back, so every estimate has the whole preamble.
 */
public final class Synchronizer {
    /** The strength that a preamble must have for each upchirp in use. Nearly all candidates from noise have less. */
    private static final double MIN_STRENGTH = 2.6;

    /** What a beam finds in noise with each further antenna, by being pointed at it. */
    private static final double BEAM_STRENGTH = 6;

    /** Or else so many upchirps have this power over their noise, which noise gives in one window in 20,000. */
    private static final int MIN_CLEAR_UPCHIRPS = 3;

    private static final double CLEAR_POWER = 10;

    /**
     * The peaks of a steady preamble add up to more than this share of what they could: noise costs under a tenth. Below
     * the second share, a fit to their phases would only mislead.
     */
    private static final double STEADY_SHARE = 0.85;

    private static final double FADING_SHARE = 0.7;

    /** This many extensions cover the time until the search reports a preamble that goes on once more. */
    private static final int MAX_EXTENSIONS = 3;

    /** Readings of the downchirps that are tried. Under a burst the right one can be far down the list. */
    private static final int MAX_HYPOTHESES = 8;

    /** Hypotheses this far behind one that has locked on every symbol, in log-likelihood, are not tried: odds of 8,000 to 1. */
    private static final double HYPOTHESIS_MARGIN = 9;

    /** Downchirps with this log-likelihood ratio are no noise, so if they give no lock it lies beside them. */
    private static final double CLEAR_DOWNCHIRPS = 15;

    /** The paper's receiver, which cannot go back, has this many upchirps for each estimate. */
    private static final int PAPER_UPCHIRPS = 3;

    /** Where a preamble slips this many chips a symbol more or less than its carrier suggests, both are tried. */
    private static final double SLIP_TOLERANCE = 0.04;

    /**
     * What a candidate turned out to be.
     *
     * @param upchirps whether there is a preamble at all
     * @param locks the readings of its end worth trying, best first
     * @param instead the candidate to try in its place, where the preamble goes on or its peak lies to one side
     */
    public record Result(
            boolean upchirps, List<Lock> locks, @Nullable Candidate instead) {}

    private static final Result NOTHING = new Result(false, List.of(), null);

    private final Beam antennas;
    private final double bandwidthHz;
    private final DoubleUnaryOperator clockError;
    private final int usedUpchirps;
    private final int hypotheses;

    /**
     * Prepares for a channel.
     *
     * @param clockError gives the likely relative error of a sender's clock from its carrier's offset in the history, in Hz
     */
    public Synchronizer(Beam antennas, DoubleUnaryOperator clockError, boolean wholePreamble, boolean neighbours) {
        this.antennas = antennas;
        bandwidthHz = antennas.antennas().getFirst().bandwidthHz();
        this.clockError = clockError;
        usedUpchirps = wholePreamble ? Upchirps.COUNT : PAPER_UPCHIRPS;

        hypotheses = neighbours ? MAX_HYPOTHESES : 1;
    }

    /** Returns the time of the first sample that a candidate needs. */
    public static double earliest(Candidate candidate) {
        return candidate.end() - (Upchirps.COUNT << candidate.sf());
    }

    /** Returns the time from which all of a candidate's samples are there. */
    public static double readyAt(Candidate candidate) {
        return candidate.end() + (Downchirps.LAST + 2.5) * (1 << candidate.sf());
    }

    /** Returns what a candidate is. Upchirps of no more than {@code residuePower} count as none. */
    public Result synchronize(Candidate candidate, double residuePower) {
        // Line 4: dechirp and transform the upchirps, and find their peak.
        Windows windows = upchirpWindows(candidate);
        Beam beam = antennas.correlatePreamble();
        int mainLobe = candidate.moved() ? 0 : SideLobes.mainLobe(windows);
        if (mainLobe != 0) {
            return new Result(true, List.of(), candidate.movedBy(mainLobe));
        }
        Upchirps all = new Upchirps(windows, bandwidthHz, usedUpchirps);
        PeakLine line = PeakLine.strongest(all);
        Upchirps upchirps = all.capped(line);

        // Lines 5 to 8: the fractional CFO. Adding the peaks in phase with it is the test for a preamble.
        Carrier carrier = Carrier.fit(upchirps, line);
        boolean addsUp = carrier.strength()
                > MIN_STRENGTH * usedUpchirps
                        + BEAM_STRENGTH * (antennas.antennas().size() - 1);
        boolean clear = isClear(upchirps, line);
        if (!addsUp && !clear) {
            return NOTHING;
        }
        double inPhase = upchirps.strengthInPhase(line);
        double amplitude = upchirps.amplitude(inPhase);
        if (amplitude * amplitude <= residuePower) {
            return NOTHING;
        }

        // Lines 9 to 15: a first fractional STO, and windows realigned by it. Where the gain may be changing, a
        // second alignment relies on no phase from one window to the next.
        List<Alignment> grids = new ArrayList<>();
        double share = carrier.strength() / inPhase;
        if (addsUp && (!clear || share > FADING_SHARE)) {
            grids.add(alignSteady(candidate, upchirps, line, carrier));
        }
        // Fading can also pass for a drift.
        if (clear && (!addsUp || share < STEADY_SHARE || carrier.drift() != 0)) {
            grids.add(alignFading(candidate, all, line));
            if (line.excessSlope(all) != 0) {
                // So can a peak that a Doppler spread of a bin moves to and fro.
                grids.add(alignFading(candidate, all, new PeakLine(line.step(), 0)));
            }
        }

        List<Lock> locks = new ArrayList<>();
        int further = 0;
        for (Alignment grid : grids) {
            // Lines 16 to 19: the integer CFO and STO, from the downchirps.
            Downchirps downchirps = new Downchirps(beam, grid);

            further = Math.max(further, downchirps.furtherUpchirps());
            if (further < Downchirps.FURTHER_UPCHIRPS) {
                // Lines 20 to 22: the final fractional STO, and the correction of carrier and timing.
                locks.addAll(lock(beam, grid, downchirps, clear));
            }
        }
        locks.sort(Comparator.comparingDouble(Lock::evidence).reversed());
        boolean goesOn = locks.isEmpty()
                && 2 * further >= Downchirps.FURTHER_UPCHIRPS
                && candidate.extensions() < MAX_EXTENSIONS;
        return new Result(true, locks, goesOn ? candidate.later(Downchirps.FURTHER_UPCHIRPS) : null);
    }

    private Windows upchirpWindows(Candidate candidate) {
        Windows windows = antennas.windows(candidate.sf(), SideLobes.REACH);
        for (int i = 0; i < Upchirps.COUNT; i++) {
            windows.add(earliest(candidate) + (i << candidate.sf()), 0, false);
        }
        return windows;
    }

    private static boolean isClear(Upchirps upchirps, PeakLine line) {
        int clear = 0;
        for (double power : upchirps.relativePowers(line)) {
            clear += power > CLEAR_POWER ? 1 : 0;
        }
        return clear >= MIN_CLEAR_UPCHIRPS;
    }

    private static Alignment alignSteady(Candidate candidate, Upchirps upchirps, PeakLine line, Carrier carrier) {
        return Alignment.of(candidate, upchirps, line, carrier, firstSto(upchirps, line, carrier.corrections()), true);
    }

    /** Each window is turned by the phase of its own peak, and counts by its size. */
    private static Alignment alignFading(Candidate candidate, Upchirps upchirps, PeakLine line) {
        Complex[] turns = upchirps.peaks(line);
        Arrays.setAll(turns, i -> turns[i].conjugate());
        double drift = line.excessSlope(upchirps);
        double cfo = Carrier.fractionalCfo(upchirps.phaseAdvances(line), drift);
        Carrier carrier = new Carrier(cfo, drift, upchirps.strengthInPhase(line));
        return Alignment.of(candidate, upchirps, line, carrier, firstSto(upchirps, line, turns), false);
    }

    /** Returns where the peak lies, in bins. The windows have it near bin 0, so the paper's first guess at M is N. */
    private static double firstSto(Upchirps upchirps, PeakLine line, Complex[] turns) {
        int bin = upchirps.peakBin(line);
        double fraction = Estimators.fractionalSto(
                upchirps.sum(bin - 1, turns),
                upchirps.sum(bin, turns),
                upchirps.sum(bin + 1, turns),
                upchirps.chips(),
                upchirps.chips());
        return bin + Math.clamp(fraction, -1, 1);
    }

    /** Clear upchirps show where they end, and a whole lock there spares the search of all other places. */
    private List<Lock> lock(Beam beam, Alignment grid, Downchirps downchirps, boolean clear) {
        if (clear) {
            List<Downchirps.Hypothesis> likely = downchirps.rankAtLikeliestPlace();
            likely.removeIf(guess -> guess.evidence() <= CLEAR_DOWNCHIRPS);
            List<Lock> there = lock(beam, grid, likely);
            if (!there.isEmpty() && there.getFirst().whole()) {
                return there;
            }
        }
        return lock(beam, grid, downchirps.rank());
    }

    private List<Lock> lock(Beam beam, Alignment grid, List<Downchirps.Hypothesis> ranked) {
        List<Lock> locks = new ArrayList<>();
        double needed = 0;
        for (int i = 0; i < Math.min(hypotheses, ranked.size()) && ranked.get(i).score() >= needed; i++) {
            Downchirps.Hypothesis guess = ranked.get(i);
            Lock lock = lock(beam, grid, guess);
            if (i == 0 && hypotheses > 1 && lock == null && guess.evidence() > CLEAR_DOWNCHIRPS) {
                // Echoes, or an error in the slip, move the downchirps' peak, perhaps as far as the next integer CFO's.
                lock = better(lock(beam, grid, guess.withCfoChanged(-1)), lock(beam, grid, guess.withCfoChanged(1)));
            }
            if (lock != null) {
                locks.add(lock);
                needed = lock.whole() ? Math.max(needed, guess.score() - HYPOTHESIS_MARGIN) : needed;
            }
        }
        return locks;
    }

    private @Nullable Lock lock(Beam beam, Alignment grid, Downchirps.Hypothesis guess) {
        int chips = 1 << grid.sf();
        double expected = -chips * clockError.applyAsDouble((guess.integerCfo() + grid.cfo()) * bandwidthHz / chips);
        Lock lock = FineSync.lock(beam, grid, guess, expected, expected, usedUpchirps);
        return Math.abs(grid.slip() - expected) > SLIP_TOLERANCE
                ? better(lock, FineSync.lock(beam, grid, guess, grid.slip(), expected, usedUpchirps))
                : lock;
    }

    private static @Nullable Lock better(@Nullable Lock first, @Nullable Lock second) {
        return first == null || (second != null && second.evidence() > first.evidence()) ? second : first;
    }
}

package org.chirpgate.internal.lora.sync;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.lora.search.Candidate;
import org.jspecify.annotations.Nullable;

/**
 * Synchronizes a channel's candidates in the order of the paper's Algorithm 1: fractional CFO and a first fractional
 * STO ({@link Upchirps}), integer offsets ({@link Downchirps}), and the final fractional STO ({@link Locker}).
 */
public final class Synchronizer {
    private static final int MAX_HYPOTHESES = 4;

    /** Hypotheses this far behind the best in log-likelihood are not tried. */
    private static final double HYPOTHESIS_MARGIN = 9;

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

    private final ChannelHistory ring;
    private final DoubleUnaryOperator clockError;
    private final Upchirps fit;
    private final int upchirps;
    private final int hypotheses;

    /**
     * Prepares for a channel.
     *
     * @param clockError gives the likely relative error of a sender's clock from its carrier's offset in the ring, in Hz
     */
    public Synchronizer(
            ChannelHistory ring, DoubleUnaryOperator clockError, boolean wholePreamble, boolean neighbours) {
        this.ring = ring;
        this.clockError = clockError;
        upchirps = wholePreamble ? Upchirps.COUNT : PAPER_UPCHIRPS;
        fit = new Upchirps(ring, upchirps);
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

    public Result synchronize(Candidate candidate) {
        fit.transform(candidate);
        int mainLobe = candidate.moved() ? 0 : fit.mainLobe();
        if (mainLobe != 0) {
            return new Result(true, List.of(), candidate.movedBy(mainLobe));
        }
        Alignment grid = fit.fit(candidate);
        if (grid == null) {
            return NOTHING;
        }
        Downchirps downchirps = new Downchirps(ring, grid);
        int further = downchirps.furtherUpchirps();
        List<Lock> locks = further == Downchirps.FURTHER_UPCHIRPS ? List.of() : lock(grid, downchirps.rank());
        boolean goesOn = locks.isEmpty() && 2 * further >= Downchirps.FURTHER_UPCHIRPS;
        return new Result(true, locks, goesOn ? candidate.later(Downchirps.FURTHER_UPCHIRPS) : null);
    }

    private List<Lock> lock(Alignment grid, List<Downchirps.Hypothesis> ranked) {
        List<Lock> locks = new ArrayList<>();
        double needed = 0;
        for (int i = 0; i < Math.min(hypotheses, ranked.size()) && ranked.get(i).score() >= needed; i++) {
            Downchirps.Hypothesis guess = ranked.get(i);
            Lock lock = lock(grid, guess);
            if (lock == null && i == 0 && hypotheses > 1 && Math.abs(grid.slip()) > SLIP_TOLERANCE) {
                // An error in the slip moves the downchirps' peak, perhaps as far as the next integer CFO's.
                lock = better(lock(grid, guess.withCfoChanged(-1)), lock(grid, guess.withCfoChanged(1)));
            }
            if (lock != null) {
                locks.add(lock);
                needed = Math.max(needed, guess.score() - HYPOTHESIS_MARGIN);
            }
        }
        locks.sort(Comparator.comparingDouble(Lock::evidence).reversed());
        return locks;
    }

    private @Nullable Lock lock(Alignment grid, Downchirps.Hypothesis guess) {
        int chips = 1 << grid.sf();
        double expected =
                -chips * clockError.applyAsDouble((guess.integerCfo() + grid.cfo()) * ring.bandwidthHz() / chips);
        Lock lock = Locker.lock(ring, grid, guess, expected, upchirps);
        return Math.abs(grid.slip() - expected) > SLIP_TOLERANCE
                ? better(lock, Locker.lock(ring, grid, guess, grid.slip(), upchirps))
                : lock;
    }

    private static @Nullable Lock better(@Nullable Lock first, @Nullable Lock second) {
        return first == null || (second != null && second.evidence() > first.evidence()) ? second : first;
    }
}

package org.chirpgate.internal.lora;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.channel.Counters;
import org.chirpgate.internal.channel.Counters.Event;
import org.chirpgate.internal.kernels.Search;
import org.chirpgate.internal.lora.Reception.State;
import org.chirpgate.internal.lora.search.Candidate;
import org.chirpgate.internal.lora.search.Rescan;

/**
 * Runs one channel's receptions as their samples arrive, and resolves collisions. Each decoded frame is subtracted;
 * receptions that it disturbed then start again, and what a strong frame covered is searched again.
 */
final class Scheduler {
    /** Far more than can be told apart on one channel. */
    private static final int MAX_RECEPTIONS = 256;

    /** Under this SNR a frame does not disturb other SFs, and under the next it does not hide their preambles. */
    private static final double DISTURBING_SNR = 0.15;

    private static final double HIDING_SNR = 1;

    /** What costs a preamble fewer than this many of its votes does not hide it. */
    private static final int HIDING_SYMBOLS = 3;

    /** Frames that account for this share of a burst's energy are that burst. */
    private static final double EXPLAINED_SHARE = 0.5;

    /** The search reports a preamble within this many symbols of its start: its sum, its patience, and one to spare. */
    private static final int DETECTION_SYMBOLS = 2 * Search.WINDOWS;

    private final Reception.Context context;
    private final ChannelHistory history;
    private final FrameMeter meter;
    private final Counters counters;
    private final List<Reception> receptions = new ArrayList<>();
    private final List<Rescan> rescans = new ArrayList<>();

    /** The receptions of the decoded frames that are still in the history, or under an open reception. */
    private final List<Reception> decoded = new ArrayList<>();

    private final Screening screening = new Screening(receptions, decoded);
    private final Bursts bursts = new Bursts(this::rescanUnlessExplained);
    private double wakeAt = Double.POSITIVE_INFINITY;

    Scheduler(Reception.Context context, FrameMeter meter, Counters counters) {
        this.context = context;
        this.meter = meter;
        this.counters = counters;
        history = context.history();
    }

    void add(Candidate candidate) {
        counters.count(Event.CANDIDATE);
        if (receptions.size() == MAX_RECEPTIONS) {
            counters.count(Event.OVERFLOW);
            return;
        }
        Reception reception = new Reception(context, candidate);
        receptions.add(reception);
        wakeAt = Math.min(wakeAt, reception.readyAt());
    }

    /** Does everything that the history allows, now that it has grown by a block. */
    void advance() {
        ChannelHistory quietest = quietestAntenna();
        bursts.add(history.now(), quietest.blockPower(), quietest.noisePower());
        run();
    }

    /** Returns the live antenna that is least above its noise. A burst that one of them does not hear hides nothing. */
    private ChannelHistory quietestAntenna() {
        ChannelHistory best = history;
        for (int a = 1; a < context.antennas().size(); a++) {
            ChannelHistory other = context.antennas().get(a);
            boolean quieter = other.blockPower() / other.noisePower() < best.blockPower() / best.noisePower();
            best = best.blockPower() == 0 || (quieter && other.blockPower() > 0) ? other : best;
        }
        return best;
    }

    private void run() {
        if (history.now() < wakeAt) {
            return;
        }
        boolean busy = true;
        while (busy) {
            busy = stepReception() || rescan(history.now());
        }
        for (int i = 0; i < receptions.size(); i++) {
            if (receptions.get(i).state() == State.FAILED && !canBeHelped(receptions.get(i))) {
                giveUp(receptions.remove(i--));
            }
        }
        wakeAt = Double.POSITIVE_INFINITY;
        for (int i = 0; i < receptions.size(); i++) {
            Reception reception = receptions.get(i);
            // One that has failed is looked at after every block, since the channel may fall quiet.
            wakeAt = Math.min(wakeAt, reception.inFlight() ? reception.readyAt() : (double) history.now());
        }
        for (int i = 0; i < rescans.size(); i++) {
            wakeAt = Math.min(wakeAt, (double) rescans.get(i).readyAt());
        }
    }

    /** Finishes what can be finished with no more samples, and drops the rest. */
    void drain() {
        while (rescan(Long.MAX_VALUE)) {
            run();
        }
        abandon();
    }

    /** Ends every reception as it stands. */
    void abandon() {
        for (Reception reception : receptions) {
            if (reception.inFlight() && reception.locked() && reception.frame() == null) {
                counters.count(Event.TRUNCATED);
            } else {
                giveUp(reception);
            }
        }
        receptions.clear();
        rescans.clear();
    }

    /** Steps the reception whose samples have been there longest, if there is one. */
    private boolean stepReception() {
        Reception next = null;
        for (int i = 0; i < receptions.size(); i++) {
            Reception reception = receptions.get(i);
            if (reception.inFlight() && reception.readyAt() <= (next == null ? history.now() : next.readyAt())) {
                next = reception;
            }
        }
        if (next == null) {
            return false;
        }
        boolean wasLocked = next.locked();
        next.step(screening);
        if (next.locked() && !wasLocked) {
            counters.count(Event.SYNCHRONIZED);
        }
        Frame frame = next.frame();
        if (next.state() == State.DECODED && frame != null) {
            receptions.remove(next);
            accept(next, frame);
        } else if (next.state() == State.DISMISSED) {
            receptions.remove(next);
            giveUp(next);
        }
        return true;
    }

    private void accept(Reception reception, Frame frame) {
        Candidate candidate = reception.candidate();
        forgetDecoded();
        decoded.add(reception);
        if (!context.techniques().subtraction()) {
            meter.report(frame, false);
            return;
        }
        frame.estimate().subtract(frame.head(), frame.payload().shifts());
        double snr = meter.report(frame, true);
        for (Reception other : receptions) {
            boolean disturbed = snr > DISTURBING_SNR || other.candidate().sf() == candidate.sf();
            if (disturbed && other.start() < frame.end() && other.end() > frame.start()) {
                other.interferenceRemoved(frame.start());
            }
        }
        if (snr > HIDING_SNR) {
            // A window under the frame has lost this share of its vote.
            double lostChips = (frame.end() - frame.start()) * snr / (1 + snr);
            planRescans(frame.start(), frame.end(), sf -> lostChips > HIDING_SYMBOLS << sf);
        }
    }

    /** A false header can keep a residue's reception open for far longer than the history lasts. */
    private void forgetDecoded() {
        double needed = (double) history.oldest();
        for (Reception open : receptions) {
            needed = Math.min(needed, open.start());
        }
        while (!decoded.isEmpty() && decoded.getFirst().end() < needed) {
            decoded.removeFirst();
        }
    }

    /** The samples under a burst are read without it, which the front end's search could not do. */
    private void rescanUnlessExplained(Bursts.Burst burst) {
        double explained = 0;
        for (Reception reception : receptions) {
            explained += reception.energyIn(burst.start(), burst.end());
        }
        for (Reception reception : decoded) {
            explained += reception.energyIn(burst.start(), burst.end());
        }
        if (explained < EXPLAINED_SHARE * burst.energy()) {
            double start = (double) burst.start();
            double end = (double) burst.end();
            planRescans(start, end, sf -> Rescan.wouldExcise(quietestAntenna(), sf, start, end));
        }
    }

    private void planRescans(double start, double end, IntPredicate worthwhile) {
        List<Integer> hidden = new ArrayList<>();
        for (int sf : context.channel().spreadingFactors()) {
            if (end - start > HIDING_SYMBOLS << sf && worthwhile.test(sf)) {
                hidden.add(sf);
            }
        }
        if (!hidden.isEmpty()) {
            rescans.add(Rescan.over(hidden, start, end));
            wakeAt = Math.min(wakeAt, (double) rescans.getLast().readyAt());
        }
    }

    private boolean rescan(long now) {
        for (int i = 0; i < rescans.size(); i++) {
            if (rescans.get(i).readyAt() <= now) {
                rescans.remove(i).run(context.antennas(), this::add);
                return true;
            }
        }
        return false;
    }

    /** Returns whether a failed reception may yet be freed of another frame, or found again, while its samples last. */
    private boolean canBeHelped(Reception failed) {
        if (failed.start() < history.oldest() || !context.techniques().subtraction()) {
            return false;
        }
        // The preamble of a stronger frame may lie on its tail, and not have been found yet.
        int longest = context.channel().spreadingFactors().getLast();
        if (bursts.loudSince(failed.end()) && history.now() < failed.end() + (DETECTION_SYMBOLS << longest)) {
            return true;
        }
        for (Rescan rescan : rescans) {
            if (rescan.covers(failed.candidate().sf(), failed.end())) {
                return true;
            }
        }
        for (Reception other : receptions) {
            if (other.inFlight() && other.start() < failed.end()) {
                return true;
            }
        }
        return false;
    }

    private void giveUp(Reception reception) {
        Frame frame = reception.frame();
        if (!reception.locked()) {
            return;
        }
        if (reception.state() == State.DISMISSED || screening.isResidue(reception)) {
            counters.count(Event.DUPLICATE);
        } else if (frame != null) {
            meter.report(frame, false);
        } else {
            counters.count(Event.BAD_HEADER);
        }
    }
}

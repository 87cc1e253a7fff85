package org.chirpgate.internal.receive;

import java.util.ArrayList;
import java.util.List;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.lora.search.Candidate;
import org.chirpgate.internal.lora.search.SecondLook;
import org.chirpgate.internal.receive.Counters.Event;
import org.chirpgate.internal.receive.Reception.State;

/**
 * Runs one channel's receptions as their samples arrive, and resolves collisions. Each decoded frame is subtracted;
 * receptions that it disturbed then start again, and the search looks once more at what a strong frame covered.
 */
final class Scheduler {
    /** Far more than can be told apart on one channel. */
    private static final int MAX_RECEPTIONS = 256;

    /** How often one candidate is started, the first time included. */
    private static final int MAX_ROUNDS = 5;

    /** Candidates with a frame's peak, and within this many symbols of its preamble's end, are that frame again. */
    private static final int SAME_FRAME_SYMBOLS = 8;

    /** Under this SNR a frame does not disturb other SFs, and under the next it does not hide their preambles. */
    private static final double DISTURBING_SNR = 0.15;

    private static final double HIDING_SNR = 1;

    /** A frame shorter than this many symbols of an SF cannot hide a preamble of that SF. */
    private static final int HIDING_SYMBOLS = 3;

    private final Reception.Context context;
    private final ChannelHistory ring;
    private final Reporter reporter;
    private final Counters counters;
    private final List<Reception> receptions = new ArrayList<>();
    private final List<SecondLook> looks = new ArrayList<>();

    /** The receptions of the decoded frames that are still in the ring. */
    private final List<Reception> decoded = new ArrayList<>();

    private double wakeAt = Double.POSITIVE_INFINITY;

    Scheduler(Reception.Context context, Reporter reporter, Counters counters) {
        this.context = context;
        this.reporter = reporter;
        this.counters = counters;
        ring = context.ring();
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

    /** Does everything that the ring's samples now allow. */
    void run() {
        if (ring.now() < wakeAt) {
            return;
        }
        while (stepReception() || takeSecondLook(ring.now())) {
            for (int i = 0; i < receptions.size(); i++) {
                receptions.get(i).retry(MAX_ROUNDS);
            }
        }
        for (int i = 0; i < receptions.size(); i++) {
            if (receptions.get(i).state() == State.FAILED && !canBeHelped(receptions.get(i))) {
                giveUp(receptions.remove(i--));
            }
        }
        wakeAt = Double.POSITIVE_INFINITY;
        for (int i = 0; i < receptions.size(); i++) {
            Reception reception = receptions.get(i);
            wakeAt = reception.inFlight() ? Math.min(wakeAt, reception.readyAt()) : wakeAt;
        }
        for (int i = 0; i < looks.size(); i++) {
            wakeAt = Math.min(wakeAt, (double) looks.get(i).readyAt());
        }
    }

    /** Finishes what can be finished with no more samples, and drops the rest. */
    void drain() {
        while (takeSecondLook(Long.MAX_VALUE)) {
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
        looks.clear();
    }

    /** Steps the reception whose samples have been there longest, if there is one. */
    private boolean stepReception() {
        Reception next = null;
        for (int i = 0; i < receptions.size(); i++) {
            Reception reception = receptions.get(i);
            if (reception.inFlight() && reception.readyAt() <= (next == null ? ring.now() : next.readyAt())) {
                next = reception;
            }
        }
        if (next == null) {
            return false;
        }
        boolean fresh = next.state() == State.SYNCHRONIZING && !next.locked();
        if (fresh && isEcho(next.candidate())) {
            receptions.remove(next);
            return true;
        }
        if (fresh && yieldsToTwin(next)) {
            return true;
        }
        boolean wasLocked = next.locked();
        next.step();
        if (next.locked() && !wasLocked) {
            counters.count(Event.SYNCHRONIZED);
        }
        Frame frame = next.frame();
        if (next.state() == State.DECODED && frame != null) {
            // In this order, a device that fails meanwhile leaves the frame to be reported by abandon.
            accept(next, frame);
            receptions.remove(next);
        } else if (next.state() == State.VOID) {
            receptions.remove(next);
            giveUp(next);
        }
        return true;
    }

    private boolean isEcho(Candidate candidate) {
        return !candidate.standsWithout(Echoes.votesFor(candidate, receptions) + Echoes.votesFor(candidate, decoded));
    }

    /** Drops a reception whose frame is known, or has it wait where another may yet turn out to be that frame. */
    private boolean yieldsToTwin(Reception reception) {
        Candidate candidate = reception.candidate();
        for (Reception other : receptions) {
            if (!other.equals(reception)
                    && other.inFlight()
                    && other.candidate().matches(candidate, 0)) {
                other.standInFor(candidate);
                return receptions.remove(reception);
            }
            if (!other.locked() || !other.candidate().matches(candidate, SAME_FRAME_SYMBOLS)) {
                continue;
            }
            if (other.hasHeader() || other.candidate().matches(candidate, 0)) {
                return receptions.remove(reception);
            }
            if (other.inFlight()) {
                reception.waitFor(other);
                return true;
            }
        }
        for (Reception other : decoded) {
            if (other.candidate().matches(candidate, SAME_FRAME_SYMBOLS)) {
                return receptions.remove(reception);
            }
        }
        return false;
    }

    private void accept(Reception reception, Frame frame) {
        Candidate candidate = reception.candidate();
        while (!decoded.isEmpty() && decoded.getFirst().end() < ring.oldest()) {
            decoded.removeFirst();
        }
        decoded.add(reception);
        if (!context.techniques().subtraction()) {
            reporter.report(frame, false);
            return;
        }
        ring.subtract(frame.trace().replica(frame.head(), frame.payload().shifts()));
        double snr = reporter.report(frame, true);
        for (Reception other : receptions) {
            boolean disturbed = snr > DISTURBING_SNR || other.candidate().sf() == candidate.sf();
            if (disturbed && other.start() < frame.end() && other.end() > frame.start()) {
                other.markCleaner();
            }
        }
        for (int sf : context.channel().spreadingFactors()) {
            if (snr > HIDING_SNR && frame.end() - frame.start() > HIDING_SYMBOLS << sf) {
                looks.add(SecondLook.over(sf, frame.start(), frame.end()));
            }
        }
    }

    private boolean takeSecondLook(long now) {
        for (int i = 0; i < looks.size(); i++) {
            if (looks.get(i).readyAt() <= now) {
                looks.remove(i).run(ring, this::add);
                return true;
            }
        }
        return false;
    }

    /** Returns whether a failed reception may yet be freed of another frame, or found again, while its samples last. */
    private boolean canBeHelped(Reception failed) {
        if (failed.start() < ring.oldest() || !context.techniques().subtraction()) {
            return false;
        }
        for (SecondLook look : looks) {
            if (look.sf() == failed.candidate().sf() && look.firstWindow() << look.sf() < failed.end()) {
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
        if (frame != null) {
            reporter.report(frame, false);
        } else if (reception.locked()) {
            counters.count(Event.BAD_HEADER);
        }
    }
}

package org.chirpgate.internal.lora;

import java.util.List;
import java.util.Objects;
import org.chirpgate.Channel;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.lora.search.Candidate;
import org.chirpgate.internal.lora.sync.Lock;
import org.chirpgate.internal.lora.sync.Observation;
import org.chirpgate.internal.lora.sync.Synchronizer;
import org.jspecify.annotations.Nullable;

/**
 * The life of one frame, from a candidate of the search to a payload. {@code docs/frame.md} has the picture.
 *
 * <p>An <em>attempt</em> takes the locks on the candidate and makes one or more {@link Pass}es over the data. A further attempt is
 * made only after another frame has been subtracted from its samples.
 */
final class Reception {
    enum State {
        /** There is a candidate, which is synchronized once its downchirps must have arrived. */
        DETECTED,
        /** There is a lock, and a pass is waiting for the first block. */
        HEADER,
        /** The header is known, and a pass is waiting for the next block. */
        PAYLOAD,
        /** There is a preamble but no trusted payload. Subtracting another frame may change that. */
        FAILED,
        /** There is a trusted payload. */
        DECODED,
        /** There is no preamble, or it is that of another reception. */
        DISMISSED
    }

    /** What all receptions of a channel share. */
    record Context(Channel channel, List<ChannelHistory> antennas, Synchronizer synchronizer, Techniques techniques) {
        /** Returns the first antenna's history, whose times are those of all. */
        ChannelHistory history() {
            return antennas.getFirst();
        }
    }

    /** Frames deep in a pile come free one after another; beyond this many attempts hardly any more do. */
    private static final int MAX_ATTEMPTS = 6;

    private final Context context;
    private Candidate candidate;
    private State state = State.DETECTED;
    private double readyAt;
    private int attempts = 1;

    /** The current attempt, from its synchronization on. It is null if no attempt has found a lock. */
    private @Nullable Attempt attempt;

    /** Whether a frame has been subtracted from samples that the current attempt had read. */
    private boolean outdated;

    /** Whether one has been subtracted from the preamble since it was synchronized. If not, its locks still hold. */
    private boolean preambleChanged;

    private @Nullable Frame frame;

    Reception(Context context, Candidate candidate) {
        this.context = context;
        this.candidate = candidate;
        readyAt = Synchronizer.readyAt(candidate);
    }

    /** Does the next step of a reception in flight, once the samples up to {@link #readyAt} are there. */
    void step(Screening screening) {
        enter(
                switch (state) {
                    case DETECTED -> detected(screening);
                    case HEADER -> header(Objects.requireNonNull(attempt));
                    case PAYLOAD -> payload(Objects.requireNonNull(attempt));
                    case FAILED, DECODED, DISMISSED -> throw new IllegalStateException("no step follows " + state);
                });
    }

    /** Learns that a frame has been subtracted from its samples, from a time on. */
    void interferenceRemoved(double from) {
        preambleChanged |= from < Synchronizer.readyAt(candidate);
        outdated |= state != State.DETECTED;
        enter(state);
    }

    private void enter(State next) {

        state = next;
        if (state == State.FAILED && canStartAgain()) {
            attempts++;
            outdated = false;
            state = attempt == null || preambleChanged ? detect(candidate) : begin(attempt.locks());
        }
    }

    private boolean canStartAgain() {
        return outdated
                && attempts < MAX_ATTEMPTS
                && start() >= context.history().oldest();
    }

    private State detect(Candidate next) {
        candidate = next;
        readyAt = Synchronizer.readyAt(next);
        return State.DETECTED;
    }

    private State detected(Screening screening) {
        if (!locked()) {
            if (screening.isNeedless(this)) {
                return State.DISMISSED;
            }
            Reception rival = screening.rivalOf(this);
            if (rival != null) {
                readyAt = Math.nextUp(rival.readyAt);
                return State.DETECTED;
            }
        }
        Synchronizer.Result result = context.synchronizer().synchronize(candidate, screening.residuePowerAt(candidate));
        Candidate instead = result.instead();
        if (instead != null) {
            return detect(instead);
        }
        if (result.locks().isEmpty()) {
            // If there was a lock before, it was on the frame that has been subtracted since.
            return result.upchirps() && !locked() ? State.FAILED : State.DISMISSED;
        }
        preambleChanged = false;
        return begin(result.locks());
    }

    private State begin(List<Lock> locks) {
        Attempt next = new Attempt(context, locks);
        attempt = next;
        readyAt = next.pass().readyAt();
        return State.HEADER;
    }

    private State header(Attempt current) {
        return current.pass().readBlock() ? afterBlock(current) : nextPass(current);
    }

    private State payload(Attempt current) {
        current.pass().readBlock();
        return afterBlock(current);
    }

    private State afterBlock(Attempt current) {
        Frame read = current.pass().frame();
        if (read == null && current.pass().isFutile()) {
            return nextPass(current);
        }
        if (read == null) {
            readyAt = current.pass().readyAt();
            return State.PAYLOAD;
        }
        if (current.judge(read)) {
            frame = read;
            return State.DECODED;
        }
        frame = frame == null ? read.distrusted() : frame;
        return nextPass(current);
    }

    private State nextPass(Attempt current) {
        // A new attempt on cleaner samples is likelier to help than another pass, and ends in those anyway.
        if (canStartAgain() || !current.startPass()) {
            return State.FAILED;
        }
        readyAt = current.pass().readyAt();
        return State.HEADER;
    }

    State state() {
        return state;
    }

    /** Returns whether it has a next step. */
    boolean inFlight() {
        return state == State.DETECTED || state == State.HEADER || state == State.PAYLOAD;
    }

    Candidate candidate() {
        return candidate;
    }

    /** Returns whether it has ever been synchronized. */
    boolean locked() {
        return attempt != null;
    }

    /** Returns whether a header has been read, so that this is surely a frame. */
    boolean hasHeader() {
        return frame != null || state == State.PAYLOAD;
    }

    /** Returns the trusted frame, or else the first that was read to its end. */
    @Nullable
    Frame frame() {
        return frame;
    }

    /** Returns the data symbols decoded so far in the current pass. */
    List<Observation> symbols() {
        return attempt == null || (state != State.PAYLOAD && state != State.DECODED)
                ? List.of()
                : attempt.pass().symbols();
    }

    /** Returns the energy that its frame has between two times: none unless it is being read, or has been decoded. */
    double energyIn(long from, long to) {
        boolean reading = state != State.DETECTED && state != State.FAILED;
        return reading ? power() * Math.max(0, Math.min(end(), (double) to) - Math.max(start(), (double) from)) : 0;
    }

    /** Returns the power of its preamble, or 0 if it has no lock. */
    double power() {
        double amplitude =
                attempt == null ? 0 : attempt.pass().plan().lock().tracker().amplitude();
        return amplitude * amplitude;
    }

    /** Returns the time of the first sample that it reads. */
    double start() {
        return Synchronizer.earliest(candidate);
    }

    /** Returns the end of the samples that the next step needs or, when there is none, that the last one needed. */
    double readyAt() {
        return readyAt;
    }

    /** Returns the time of the last sample that it has read or is waiting for. */
    double end() {
        return frame == null ? readyAt : Math.max(readyAt, frame.end());
    }
}

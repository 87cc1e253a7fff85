package org.chirpgate.internal.receive;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.internal.channel.ChannelHistory;
import org.chirpgate.internal.lora.decode.FrameDecoder;
import org.chirpgate.internal.lora.decode.Payload;
import org.chirpgate.internal.lora.demodulate.Demodulator;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.phy.Header;
import org.chirpgate.internal.lora.search.Candidate;
import org.chirpgate.internal.lora.sync.Lock;
import org.chirpgate.internal.lora.sync.Observation;
import org.chirpgate.internal.lora.sync.PreambleStart;
import org.chirpgate.internal.lora.sync.Synchronizer;
import org.jspecify.annotations.Nullable;

/**
 * The attempts on one candidate. The first pass is the likeliest; further ones are made only while none has given a
 * trusted payload: the other low-data-rate setting, non-coherent detection, and the next lock.
 */
final class Reception {
    enum State {
        SYNCHRONIZING,
        DECODING,
        DECODED,
        /** There is a preamble but no trusted payload. Taking another frame away may change that. */
        FAILED,
        /** There is no preamble. */
        VOID
    }

    /** What all receptions of a channel share. */
    record Context(Channel channel, ChannelHistory ring, Synchronizer synchronizer, Techniques techniques) {}

    /** A pass that is not {@code steady} assumes nothing of the phase or the amplitude. */
    private record Plan(Lock lock, Channel.Ldro ldro, boolean steady) {}

    private record Pass(Plan plan, Demodulator demodulator, FrameDecoder decoder) {}

    private final Context context;
    private final Deque<Plan> plans = new ArrayDeque<>(1);
    private Candidate candidate;
    private State state = State.SYNCHRONIZING;
    private @Nullable Pass pass;

    /** The head of the current lock, once a header has been read with it. */
    private List<Observation> head = List.of();

    private @Nullable Frame frame;
    private double firstEvidence;
    private double readyAt;
    private boolean locked;
    private int rounds = 1;
    private boolean cleaner;

    Reception(Context context, Candidate candidate) {
        this.context = context;
        this.candidate = candidate;
        readyAt = Synchronizer.readyAt(candidate);
    }

    State state() {
        return state;
    }

    boolean inFlight() {
        return state == State.SYNCHRONIZING || state == State.DECODING;
    }

    Candidate candidate() {
        return candidate;
    }

    /** Returns whether it has ever been synchronized. */
    boolean locked() {
        return locked;
    }

    /** Returns whether a header has been read, so that this is surely a frame. */
    boolean hasHeader() {
        return frame != null || !head.isEmpty();
    }

    /** Returns the trusted frame, or else the first that was read to its end. */
    @Nullable
    Frame frame() {
        return frame;
    }

    /** Returns the data symbols decoded so far in the current pass. */
    List<Observation> symbols() {
        return pass == null ? List.of() : pass.demodulator().symbols();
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

    /** Takes the place of another candidate on the same peak, and so must not be dropped where that would have stood. */
    void standInFor(Candidate twin) {
        candidate = candidate.backedBy(twin);
    }

    /** Waits until just after another reception's next step. */
    void waitFor(Reception other) {
        readyAt = Math.nextUp(other.readyAt);
    }

    /** Notes that interference has been taken out of samples that it has already read. */
    void markCleaner() {
        cleaner |= state != State.SYNCHRONIZING;
    }

    /** Starts again if it has failed, its samples are cleaner, and it has had fewer than a number of rounds. */
    void retry(int maxRounds) {
        if (state == State.FAILED
                && cleaner
                && rounds < maxRounds
                && start() >= context.ring().oldest()) {
            rounds++;
            cleaner = false;
            state = State.SYNCHRONIZING;
            readyAt = Synchronizer.readyAt(candidate);
        }
    }

    /** Does one step of a reception in flight: the synchronization, or one block. */
    void step() {
        Pass current = pass;
        if (current == null) {
            synchronize();
        } else if (!current.decoder().decodeBlock()) {
            nextPass();
        } else {
            afterBlock(current);
        }
    }

    private void synchronize() {
        Synchronizer.Result result = context.synchronizer().synchronize(candidate);
        Candidate instead = result.instead();
        if (instead != null) {
            candidate = instead;
            readyAt = Synchronizer.readyAt(instead);
        } else if (!result.upchirps() && frame == null) {
            state = State.VOID;
        } else {
            locked |= !result.locks().isEmpty();
            for (Lock lock : result.locks()) {
                plans.add(new Plan(lock, context.channel().ldro(), true));
            }
            nextPass();
        }
    }

    private void afterBlock(Pass current) {
        Plan plan = current.plan();
        if (head.isEmpty()) {
            head = new ArrayList<>(PreambleStart.earlierUpchirps(context.ring(), plan.lock()));
            head.addAll(plan.lock().observations());
        }
        Payload payload = current.decoder().payload();
        if (payload == null) {
            readyAt = current.decoder().readyAt();
            return;
        }
        // Where the first pass explains the samples better, a laxer one would only be a second roll of the dice.
        boolean trusted =
                payload.trusted() && (plan.steady() || current.decoder().evidence() > firstEvidence);
        if (frame == null || trusted) {
            frame = new Frame(plan.lock(), head, current.demodulator().trace(), payload);
        }
        if (trusted) {
            state = State.DECODED;
            return;
        }
        if (plan.steady() && plan.ldro() == context.channel().ldro()) {
            // A header has been read with this lock, so the others are wrong.
            firstEvidence = current.decoder().evidence();
            plans.clear();
            if (current.decoder().doubtfulLdro()) {
                plans.add(new Plan(plan.lock(), payload.code().ldro() ? Channel.Ldro.OFF : Channel.Ldro.ON, true));
            }
            plans.add(new Plan(plan.lock(), plan.ldro(), false));
        }
        nextPass();
    }

    private void nextPass() {
        Plan plan = plans.poll();
        if (plan == null || plan.lock().tracker().timeOf(0) < context.ring().oldest()) {
            plans.clear();
            pass = null;
            head = List.of();
            state = State.FAILED;
            return;
        }
        FrameDecoder.Setup setup = setup(plan.ldro());
        boolean coherent = plan.steady() && context.techniques().coherent();
        Demodulator demodulator =
                new Demodulator(context.ring(), plan.lock(), setup.framing(), coherent, plan.steady());
        FrameDecoder decoder = new FrameDecoder(demodulator, setup);
        pass = new Pass(plan, demodulator, decoder);
        readyAt = decoder.readyAt();
        state = State.DECODING;
    }

    private FrameDecoder.Setup setup(Channel.Ldro ldro) {
        Channel.ImplicitHeader agreed = context.channel().implicitHeader();
        Framing framing = new Framing(candidate.sf(), agreed == null, agreed != null && agreed.sx127x());
        boolean known = ldro != Channel.Ldro.AUTO;
        return new FrameDecoder.Setup(
                framing,
                agreed == null ? null : new Header(agreed.length(), agreed.codingRate(), agreed.crc()),
                known
                        ? ldro == Channel.Ldro.ON
                        : framing.usualLdro(context.channel().bandwidthHz()),
                known,
                context.techniques().lists(),
                context.techniques().crcGuesses());
    }
}

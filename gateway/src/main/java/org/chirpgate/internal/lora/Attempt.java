package org.chirpgate.internal.lora;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.chirpgate.Channel;
import org.chirpgate.internal.lora.demodulate.PhaseModel;
import org.chirpgate.internal.lora.sync.Lock;
import org.jspecify.annotations.Nullable;

/**
 * The passes over the samples as they stand, with the locks of one synchronization. The first is the likeliest. Further
 * ones are made only while none has given a trusted payload: the next lock if no header was read, and otherwise the other
 * low-data-rate setting, the gain in hindsight if the frame has faded, its echoes if it shows any, and then non-coherent
 * detection. A frame that has faded is at last read as a chip would: non-coherently, at nominal rates and the usual setting.
 */
final class Attempt {
    private final Reception.Context context;
    private final List<Lock> locks;
    private final Deque<Pass.Plan> plans = new ArrayDeque<>();
    private Pass pass;

    /** What the first pass to find a header has read, and its evidence. */
    private @Nullable Frame first;

    private double firstEvidence;

    /** Starts the first pass, on the first of some locks. */
    Attempt(Reception.Context context, List<Lock> locks) {
        this.context = context;
        this.locks = locks;
        for (Lock lock : locks) {
            plans.add(new Pass.Plan(lock, context.channel().ldro(), Pass.Air.TRACKED));
        }
        pass = new Pass(context, plans.remove(), null);
    }

    /** Starts the next pass, and returns false if there is none or its samples have left the history. */
    boolean startPass() {
        Pass.Plan plan = plans.poll();
        if (plan == null || plan.lock().tracker().timeOf(0) < context.history().oldest()) {
            return false;
        }
        pass = new Pass(context, plan, first);
        return true;
    }

    List<Lock> locks() {
        return locks;
    }

    /** Returns the pass that was started last. */
    Pass pass() {
        return pass;
    }

    /** Returns whether to trust the frame that the pass has read. If not, it plans the passes that are left. */
    boolean judge(Frame frame) {
        Pass done = pass();
        Pass.Plan plan = done.plan();
        boolean tracked = plan.air() == Pass.Air.TRACKED;
        // Where the first pass explains the samples better, a laxer one would only be a second roll of the dice.
        if (frame.payload().trusted() && (tracked || done.evidence() > firstEvidence)) {
            return true;
        }
        if (tracked && plan.ldro() == context.channel().ldro()) {
            // A header has been read with this lock, so the others are wrong, unless they say nearly the same.
            first = frame;
            firstEvidence = done.evidence();
            Lock fallback = plans.stream()
                    .map(Pass.Plan::lock)
                    .filter(plan.lock()::agreesWith)
                    .findFirst()
                    .orElse(plan.lock());
            plans.clear();
            if (done.doubtfulLdro()) {
                Channel.Ldro other = frame.payload().code().ldro() ? Channel.Ldro.OFF : Channel.Ldro.ON;
                plans.add(new Pass.Plan(plan.lock(), other, Pass.Air.TRACKED));
            }
            boolean faded = frame.estimate().tracker().hasFaded();
            if (faded && frame.estimate().model() != PhaseModel.UNKNOWN) {
                plans.add(new Pass.Plan(plan.lock(), plan.ldro(), Pass.Air.FADING));
            }
            if (!frame.estimate().isSteady()) {
                plans.add(new Pass.Plan(plan.lock(), plan.ldro(), Pass.Air.ECHOES));
            }
            plans.add(new Pass.Plan(fallback, plan.ldro(), Pass.Air.UNKNOWN));
            if (faded) {
                plans.add(new Pass.Plan(plan.lock().withNominalRates(), agreedLdro(frame), Pass.Air.UNKNOWN));
            }
        }
        return false;
    }

    /** Returns the setting that a chip would be given. Peaks that wander off their bins can fit the other one better. */
    private Channel.Ldro agreedLdro(Frame frame) {
        Channel channel = context.channel();
        if (channel.ldro() != Channel.Ldro.AUTO) {
            return channel.ldro();
        }
        return frame.payload().code().framing().usualLdro(channel.bandwidthHz()) ? Channel.Ldro.ON : Channel.Ldro.OFF;
    }
}

package org.chirpgate.internal.radio.tx;

import java.util.function.Consumer;
import org.chirpgate.internal.transmit.Transmitter.Outcome;
import org.chirpgate.internal.transmit.TxSignal;

/** A burst on its way out. Its times are the receiving radio's count of samples, in seconds. */
final class PendingBurst {
    private final long epoch;
    private final double startSeconds;
    private final TxSignal signal;
    private final Consumer<Outcome> done;
    private boolean ended;

    PendingBurst(long epoch, double startSeconds, TxSignal signal, Consumer<Outcome> done) {
        this.epoch = epoch;
        this.startSeconds = startSeconds;
        this.signal = signal;
        this.done = done;
    }

    long epoch() {
        return epoch;
    }

    double startSeconds() {
        return startSeconds;
    }

    double endSeconds() {
        return startSeconds + signal.seconds();
    }

    TxSignal signal() {
        return signal;
    }

    /** The first outcome stands. */
    void end(Outcome outcome) {
        if (!ended) {
            ended = true;
            done.accept(outcome);
        }
    }

    boolean hasEnded() {
        return ended;
    }
}

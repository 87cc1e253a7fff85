package org.chirpgate.internal.lora;

import java.util.List;
import org.chirpgate.internal.lora.decode.Payload;
import org.chirpgate.internal.lora.demodulate.FrameEstimate;
import org.chirpgate.internal.lora.sync.Lock;
import org.chirpgate.internal.lora.sync.Observation;

/**
 * A frame that has been read to its end, rightly or not.
 *
 * @param head the observations of its whole preamble, sync word and downchirps
 */
record Frame(Lock lock, List<Observation> head, FrameEstimate estimate, Payload payload) {
    /** Returns when it began, in chips. */
    double start() {
        return head.getFirst().time() - (1 << lock.sf()) / 2.0;
    }

    /** Returns when it ended, in chips. */
    double end() {
        return estimate.end();
    }

    /** Returns the same reading, marked as not to be trusted. */
    Frame distrusted() {
        return new Frame(lock, head, estimate, new Payload(payload.code(), payload.bytes(), payload.shifts(), false));
    }
}

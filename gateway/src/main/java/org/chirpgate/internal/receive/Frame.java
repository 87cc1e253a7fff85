package org.chirpgate.internal.receive;

import java.util.List;
import org.chirpgate.internal.lora.decode.Payload;
import org.chirpgate.internal.lora.demodulate.Trace;
import org.chirpgate.internal.lora.sync.Lock;
import org.chirpgate.internal.lora.sync.Observation;

/**
 * A frame that has been read to its end, rightly or not.
 *
 * @param head the observations of its whole preamble, sync word and downchirps
 */
record Frame(Lock lock, List<Observation> head, Trace trace, Payload payload) {
    /** Returns when it began, in chips. */
    double start() {
        return head.getFirst().time() - (1 << lock.sf()) / 2.0;
    }

    /** Returns when it ended, in chips. */
    double end() {
        return trace.end();
    }
}

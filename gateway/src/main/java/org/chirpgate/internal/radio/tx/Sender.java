package org.chirpgate.internal.radio.tx;

import java.io.IOException;
import org.chirpgate.internal.radio.SampleClock;

/** One way of getting bursts through a port on time. It lasts for one epoch of the receiving radio, on one thread. */
interface Sender {
    /** Samples are rendered and written this many seconds at a time: a usual USB transfer at 2 MS/s. */
    double PIECE_SECONDS = 0.004;

    /** A burst counts as gone this long after its end, which covers a radio's filters and the error of a learnt delay. */
    double CLEAR_SECONDS = 0.002;

    void add(PendingBurst job);

    /** Does what is due, and returns whether more is. */
    boolean step(SampleClock.Reading now) throws IOException;

    /** Returns why no burst could be placed, or nothing. */
    String problem();

    /** Fails every burst that has not left, and silences the port. */
    void abort() throws IOException;
}

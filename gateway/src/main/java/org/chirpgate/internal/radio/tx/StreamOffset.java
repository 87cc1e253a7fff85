package org.chirpgate.internal.radio.tx;

import java.io.IOException;
import org.chirpgate.internal.radio.SampleClock;
import org.chirpgate.internal.transmit.TxSignal;
import org.jspecify.annotations.Nullable;

/**
 * Where an endless stream lies against the received samples. Stream time is the count of the samples written, and radio
 * time that of the samples received, both in seconds.
 */
interface StreamOffset {
    /** Takes in the present, and how much of the stream has been written. */
    void update(SampleClock.Reading now, double writtenSeconds) throws IOException;

    /** Returns the radio time at the antenna. */
    double present(SampleClock.Reading now);

    /** Returns why the stream's place is not known, or nothing. */
    String problem();

    /** Returns the stream time that leaves the antenna at a radio time. While there is a problem, it is a guess. */
    double streamSeconds(double radioSeconds);

    /** Notes that the stream has run dry, so that what follows leaves later than it would have. */
    default void underflow() {}

    /** Returns a signal to send now so as to hear it, or null. */
    default @Nullable TxSignal probe() {
        return null;
    }

    /** Notes a signal's place in the stream, and returns the radio time by which it will have left. */
    double expect(TxSignal signal, double streamSeconds, boolean probe);
}

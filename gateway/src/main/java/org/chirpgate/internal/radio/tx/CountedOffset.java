package org.chirpgate.internal.radio.tx;

import java.io.IOException;
import org.chirpgate.internal.radio.SampleClock;
import org.chirpgate.internal.transmit.TxSignal;

/** A stream whose sample n belongs beside received sample n. No clock but that count has a say. */
final class CountedOffset implements StreamOffset {
    /** A reader that comes this soon after the first received sample is taken to have started with their sender. */
    private static final double TOGETHER_SECONDS = 5;

    /** Twice that, so that such a reader can catch up. */
    private static final double MAX_BEHIND_SECONDS = 2 * TOGETHER_SECONDS;

    private final RadioTime time;
    private final double originSeconds;

    CountedOffset(RadioTime time, SampleClock.Reading now) {
        this.time = time;
        originSeconds = time.arrived(now) < TOGETHER_SECONDS ? 0 : time.arrived(now);
    }

    /** Returns the received sample beside which the stream begins. */
    long origin() {
        return Math.round(originSeconds * time.tuning().rateHz());
    }

    @Override
    public void update(SampleClock.Reading now, double writtenSeconds) throws IOException {
        if (streamSeconds(present(now)) - writtenSeconds > MAX_BEHIND_SECONDS) {
            throw new IOException("its reader has fallen 10 s behind the received samples");
        }
    }

    @Override
    public double present(SampleClock.Reading now) {
        return time.arrived(now);
    }

    @Override
    public String problem() {
        return "";
    }

    @Override
    public double streamSeconds(double radioSeconds) {
        return radioSeconds - originSeconds;
    }

    @Override
    public double expect(TxSignal signal, double streamSeconds, boolean probe) {
        return originSeconds + streamSeconds + signal.seconds();
    }
}

package org.chirpgate.internal.transmit;

import org.chirpgate.internal.region.Span;

/**
 * A server's request for one frame in one receive window. The constructor names a bad value in an {@link
 * IllegalArgumentException}.
 *
 * @param powerDbm EIRP; infinity asks for the most that is allowed
 */
public record Downlink(Start start, long frequencyHz, double powerDbm, Modulation modulation, byte[] payload) {
    public static final int MAX_PAYLOAD_BYTES = 255;

    public Downlink {
        if (payload.length > MAX_PAYLOAD_BYTES) {
            throw new IllegalArgumentException(
                    "the payload has " + payload.length + " bytes, and at most " + MAX_PAYLOAD_BYTES + " fit");
        }
        if (!(powerDbm >= Byte.MIN_VALUE)) {
            throw new IllegalArgumentException("the power is not " + Byte.MIN_VALUE + " dBm or more");
        }
    }

    /** Returns the time on air, without the ramps. */
    public double seconds() {
        return modulation.seconds(payload.length);
    }

    Span channel() {
        return Span.ofBand(modulation.bandwidthHz(), (double) frequencyHz);
    }
}

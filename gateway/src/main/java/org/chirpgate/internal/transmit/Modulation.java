package org.chirpgate.internal.transmit;

import java.util.function.DoubleUnaryOperator;

/** How a payload goes on the air. Every kind has a constant envelope, so its phase says all. */
public interface Modulation {
    /** Returns the width of the channel that it fills. */
    double bandwidthHz();

    /** Returns its name for people, such as {@code SF7BW125}. */
    String dataRate();

    /** Returns the time on air of a payload of up to 255 bytes. */
    double seconds(int payloadBytes);

    /** Returns the phase in cycles by the seconds since the frame's start, from 0 up to its time on air. */
    DoubleUnaryOperator phase(byte[] payload);
}

package org.chirpgate.internal.radio.soapy;

/** The two halves of a device. */
enum Direction {
    TRANSMIT(0),
    RECEIVE(1);

    private final int code;

    Direction(int code) {
        this.code = code;
    }

    /** Returns SoapySDR's number for it. */
    int code() {
        return code;
    }
}

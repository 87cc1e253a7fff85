package org.chirpgate.internal.transmit;

import java.util.Locale;

/** How a downlink ends. The labels are a promise to users. */
public enum Result {
    SENT("was sent"),

    // Refused at once, so that the server can offer another window.
    TOO_LATE("came too late for its time; check the delay to the server, and the processing headroom"),
    TOO_EARLY("came more than " + DownlinkQueue.HORIZON_SECONDS + " s before its time"),
    COLLISION("would overlap another downlink"),
    QUEUE_FULL("found " + DownlinkQueue.CAPACITY + " downlinks waiting"),
    FREQUENCY("lies outside the region's bands or the transmitter's; check the server's region, and tx_region"),
    DUTY_CYCLE("would exceed its band's duty cycle"),
    DWELL_TIME("would exceed the dwell time; check the server's data rate, and dwell_seconds"),
    CLASS_B("is for class B, which needs GPS time; this gateway has none"),
    RADIO_DOWN("found the transmitter not ready"),

    // Accepted, and then not sent.
    CHANNEL_BUSY("was held back, as its channel was busy or cannot be heard; check rssi_offset and the radio's band"),
    MISSED("was dropped, as it did not reach the radio in time; check the machine's load"),
    FAILED("was lost to a fault of the transmitter, or to the gateway's stop");

    private final String explanation;

    Result(String explanation) {
        this.explanation = explanation;
    }

    /** Returns its name in metrics, the table and the page. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns the rest of a sentence about a downlink. */
    String explanation() {
        return explanation;
    }
}

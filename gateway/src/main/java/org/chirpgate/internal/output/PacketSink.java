package org.chirpgate.internal.output;

import org.chirpgate.internal.transmit.DownlinkReport;

/** One form in which packets leave the program. Each packet is flushed as it is written. */
interface PacketSink {
    void write(PacketRecord report);

    /** Writes what became of a downlink, if this form has a place for that. */
    default void write(DownlinkReport report) {}
}

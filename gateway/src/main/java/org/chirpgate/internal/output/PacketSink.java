package org.chirpgate.internal.output;

/** One form in which packets leave the program. Each packet is flushed as it is written. */
interface PacketSink {
    void write(PacketRecord report);

    default void close() {}
}

package org.chirpgate.internal.radio.udp;

import io.netty.buffer.ByteBuf;

/** Turns the datagrams of one port into samples. All calls come on the port's thread. */
public interface DatagramReader {
    /** Takes a datagram, which it may change. It retains what it keeps. */
    void read(ByteBuf datagram);

    /** Is called every 20 ms. */
    void tick();

    /** Delivers and releases what it has kept. */
    void finish();
}

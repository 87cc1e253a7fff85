package org.chirpgate.internal.kafka.worker;

import java.time.InstantSource;
import java.util.function.BiConsumer;
import org.chirpgate.internal.live.ForwardFilter;
import org.chirpgate.internal.live.ReceiverPool;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.Uplink;

/**
 * What all partitions of a worker use.
 *
 * @param output gets every packet heard, with its gateway's id
 * @param maxAgeSeconds how long after its end a frame is still forwarded
 */
record Shared(
        ReceiverPool pool,
        Room room,
        Links links,
        ForwardFilter filter,
        BiConsumer<Eui, Uplink> output,
        Ledger ledger,
        InstantSource clock,
        double maxAgeSeconds) {}

package org.chirpgate.internal.forward;

import java.time.Instant;
import org.chirpgate.Packet;

/**
 * A packet with what only the gateway knows about it.
 *
 * @param counterMicros the gateway's counter at the frame's end; each protocol cuts it to its own width
 * @param time the wall time of the frame's end
 * @param rssiDbm the packet's signal power plus the radio's calibration
 */
public record Uplink(Packet packet, long counterMicros, Instant time, double rssiDbm) {}

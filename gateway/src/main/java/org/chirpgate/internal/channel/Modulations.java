package org.chirpgate.internal.channel;

import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;

/** Compares packets of any modulation. */
public final class Modulations {
    private Modulations() {}

    /** Returns whether two packets could be one frame: both FSK, or both LoRa at one SF. */
    public static boolean alike(AnyPacket a, AnyPacket b) {
        return a instanceof Packet first
                ? b instanceof Packet second && first.spreadingFactor() == second.spreadingFactor()
                : !(b instanceof Packet);
    }
}

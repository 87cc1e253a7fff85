package org.chirpgate.internal.live;

import java.util.Set;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;

/**
 * Which packets go to the servers. Those with inverted IQ are other gateways' downlinks, and never do.
 *
 * @param likeSx1302 whether SF5 and SF6 also pass with the private sync word, the only one that chip has for them
 */
public record ForwardFilter(Set<Integer> syncWords, Set<Packet.Crc> verdicts, boolean likeSx1302) {
    public static final int PUBLIC_SYNC = 0x34;
    public static final int PRIVATE_SYNC = 0x12;
    public static final ForwardFilter DEFAULT = new ForwardFilter(Set.of(PUBLIC_SYNC), Set.of(Packet.Crc.OK), false);

    /** FSK has one sync word on every network, so only its CRC counts. */
    public boolean passes(AnyPacket packet) {
        return verdicts.contains(packet.crc()) && (!(packet instanceof Packet lora) || isUplink(lora));
    }

    private boolean isUplink(Packet packet) {
        boolean ours = syncWords.contains(packet.syncWord())
                || (likeSx1302 && packet.spreadingFactor() < 7 && packet.syncWord() == PRIVATE_SYNC);
        return ours && !packet.channel().inverted();
    }
}

package org.chirpgate.internal.live;

import java.util.Set;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;
import org.chirpgate.internal.output.LoRaWanHeader;

/**
 * Which packets go to the servers. Other gateways' downlinks never do. They are known by their inverted IQ and by their
 * message type, since FSK has no polarity, and a radio's mirror image of a strong downlink has normal chirps.
 *
 * @param likeSx1302 whether SF5 and SF6 also pass with the private sync word, the only one that chip has for them
 */
public record ForwardFilter(Set<Integer> syncWords, Set<Packet.Crc> verdicts, boolean likeSx1302) {
    public static final int PUBLIC_SYNC = 0x34;
    public static final int PRIVATE_SYNC = 0x12;
    public static final ForwardFilter DEFAULT = new ForwardFilter(Set.of(PUBLIC_SYNC), Set.of(Packet.Crc.OK), false);

    /** FSK has one sync word on every network, so it has none to check. */
    public boolean passes(AnyPacket packet) {
        return verdicts.contains(packet.crc())
                && (!(packet instanceof Packet lora) || isUplink(lora))
                && !LoRaWanHeader.isDownlink(packet.payload());
    }

    private boolean isUplink(Packet packet) {
        boolean ours = syncWords.contains(packet.syncWord())
                || (likeSx1302 && packet.spreadingFactor() < 7 && packet.syncWord() == PRIVATE_SYNC);
        return ours && !packet.channel().inverted();
    }
}

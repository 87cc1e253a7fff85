package org.chirpgate.internal.fsk.demodulate;

import org.chirpgate.FskChannel;
import org.chirpgate.FskPacket;
import org.chirpgate.Packet;

/** The values behind an {@link FskPacket}. */
public record ReceivedFsk(
        int radio,
        int channelIndex,
        FskChannel channel,
        double startSeconds,
        double endSeconds,
        Packet.Crc crc,
        String payloadHex,
        double snrDb,
        double rssiDbfs,
        double cfoHz)
        implements FskPacket {}

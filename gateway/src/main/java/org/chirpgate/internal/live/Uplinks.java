package org.chirpgate.internal.live;

import java.time.Instant;
import java.util.List;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyPacket;
import org.chirpgate.FskPacket;
import org.chirpgate.Packet;
import org.chirpgate.internal.channel.MeasuredLevel;
import org.chirpgate.internal.fsk.demodulate.ReceivedFsk;
import org.chirpgate.internal.server.Uplink;

/** Puts a receiver's packets into a gateway's terms. */
public final class Uplinks {
    private Uplinks() {}

    /**
     * Gives a packet its radio's number and calibration, and the gateway's time.
     *
     * @param offsetSeconds the gateway's time less the receiver's
     * @param time the wall time of the frame's end
     */
    public static Uplink of(
            AnyPacket heard,
            List<AntennaLevel> antennas,
            int radio,
            double offsetSeconds,
            double rssiOffsetDb,
            Instant time) {
        double endSeconds = offsetSeconds + heard.endSeconds();
        double startSeconds = offsetSeconds + heard.startSeconds();
        double rssiDbm = heard.rssiDbfs() + rssiOffsetDb;
        AnyPacket packet = heard instanceof Packet lora
                ? new Packet(
                        radio,
                        lora.channelIndex(),
                        lora.channel(),
                        startSeconds,
                        endSeconds,
                        lora.spreadingFactor(),
                        lora.codingRate(),
                        lora.ldro(),
                        lora.syncWord(),
                        lora.crc(),
                        lora.payloadHex(),
                        lora.snrDb(),
                        rssiDbm,
                        lora.cfoHz())
                : new ReceivedFsk(
                        radio,
                        heard.channelIndex(),
                        ((FskPacket) heard).channel(),
                        startSeconds,
                        endSeconds,
                        heard.crc(),
                        heard.payloadHex(),
                        heard.snrDb(),
                        rssiDbm,
                        heard.cfoHz());
        List<AntennaLevel> levels = antennas.stream()
                .<AntennaLevel>map(
                        level -> new MeasuredLevel(level.antenna(), level.snrDb(), level.rssiDbfs() + rssiOffsetDb))
                .toList();
        return new Uplink(packet, Math.round(endSeconds * 1e6), time, RadioSetup.calibrates(rssiOffsetDb), levels);
    }
}

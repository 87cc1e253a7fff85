package org.chirpgate.internal.server.chirpstack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Map;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyPacket;
import org.chirpgate.FskPacket;
import org.chirpgate.Packet;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.ForwarderSettings.Location;
import org.chirpgate.internal.server.IntervalCounts;
import org.chirpgate.internal.server.RoundedLevel;
import org.chirpgate.internal.server.Uplink;
import org.chirpgate.internal.transmit.Downlink;
import org.chirpgate.internal.transmit.FskModulation;
import org.chirpgate.internal.transmit.LoraModulation;
import org.jspecify.annotations.Nullable;

/** The messages of ChirpStack v4's {@code gw.proto} that a gateway sends unasked. */
final class ChirpStackMessages {
    private static final int CRC_NONE = 0;
    private static final int CRC_OK = 2;
    private static final int LOCATION_FROM_CONFIG = 2;

    private ChirpStackMessages() {}

    /** Returns an UplinkFrame, or null for a packet that would mislead the server. */
    static byte @Nullable [] uplink(Uplink uplink, Eui gateway, int uplinkId, @Nullable Location location) {
        AnyPacket packet = uplink.packet();
        // The server never looks at crc_status.
        if (packet.crc() == Packet.Crc.BAD || packet.channel().freqHz() >>> Integer.SIZE != 0) {
            return null;
        }
        Protobuf txInfo = new Protobuf()
                .integer(1, packet.channel().freqHz()) // frequency
                .message(2, modulation(packet)); // modulation
        byte[] counter = ByteBuffer.allocate(Integer.BYTES)
                .putInt((int) uplink.counterMicros())
                .array();
        Protobuf rxInfo = new Protobuf()
                .text(1, gateway.toString()) // gateway_id
                .integer(2, Integer.toUnsignedLong(uplinkId)) // uplink_id
                .message(3, timestamp(uplink.time())) // gw_time
                .integer(6, uplink.channelRssiDbm()) // rssi
                .float32(7, (float) uplink.snrDb()) // snr
                .integer(8, packet.channelIndex()) // channel
                .integer(9, packet.radio()) // rf_chain
                .integer(11, uplink.bestAntenna()) // antenna
                .bytes(13, counter) // context
                .integer(16, packet.crc() == Packet.Crc.OK ? CRC_OK : CRC_NONE); // crc_status
        for (AntennaLevel antenna : uplink.antennas()) {
            RoundedLevel level = uplink.level(antenna);
            String name = "antenna_" + antenna.antenna();
            rxInfo.message(15, new Protobuf().text(1, name + "_snr").text(2, String.valueOf(level.snrDb()))) // metadata
                    .message(
                            15, new Protobuf().text(1, name + "_rssi").text(2, String.valueOf(level.channelRssiDbm())));
        }
        byte[] frame = new Protobuf()
                .bytes(1, packet.payload())
                .message(4, txInfo)
                .message(5, located(rxInfo, 12, location))
                .toBytes();
        // This word anywhere in a body makes the server read it as JSON, and answer in JSON from then on.
        return new String(frame, ISO_8859_1).contains("gatewayId") ? null : frame;
    }

    static Protobuf modulation(AnyPacket packet) {
        if (packet instanceof FskPacket heard) {
            return fsk(heard.channel().deviationHz(), heard.channel().bitRate());
        }
        Packet heard = (Packet) packet;
        return lora(
                heard.channel().bandwidthHz(),
                heard.spreadingFactor(),
                heard.channel().inverted(),
                heard.codingRate());
    }

    static Protobuf modulation(Downlink downlink) {
        if (downlink.modulation() instanceof FskModulation sent) {
            return fsk(sent.deviationHz(), sent.bitRate());
        }
        LoraModulation sent = (LoraModulation) downlink.modulation();
        return lora(sent.bandwidthHz(), sent.sf(), sent.inverted(), sent.codingRate());
    }

    private static Protobuf fsk(long deviationHz, long bitRate) {
        Protobuf fsk = new Protobuf()
                .integer(1, deviationHz) // frequency_deviation
                .integer(2, bitRate); // datarate
        return new Protobuf().message(4, fsk);
    }

    private static Protobuf lora(double bandwidthHz, int sf, boolean inverted, int codingRate) {
        Protobuf lora = new Protobuf()
                .integer(1, Math.round(bandwidthHz)) // bandwidth
                .integer(2, sf) // spreading_factor
                .integer(4, inverted ? 1 : 0) // polarization_inversion
                .integer(5, codingRate - 4); // code_rate
        return new Protobuf().message(3, lora);
    }

    /** Returns a GatewayStats. */
    static byte[] statistics(
            Eui gateway,
            Instant time,
            IntervalCounts.Snapshot counts,
            Map<ChartCounts.Bar, Long> charts,
            @Nullable Location location) {
        Protobuf stats = new Protobuf()
                .text(17, gateway.toString()) // gateway_id
                .message(2, timestamp(time)) // time
                .integer(5, counts.received()) // rx_packets_received
                .integer(6, counts.good()) // rx_packets_received_ok
                .integer(7, counts.downlinks()) // tx_packets_received
                .integer(8, counts.emitted()); // tx_packets_emitted
        ChartCounts.write(charts, stats);
        return located(stats, 3, location).toBytes();
    }

    /** Returns a ConnState. */
    static byte[] state(Eui gateway, boolean online) {
        return new Protobuf()
                .integer(2, online ? 1 : 0)
                .text(3, gateway.toString())
                .toBytes();
    }

    private static Protobuf timestamp(Instant time) {
        return new Protobuf().integer(1, time.getEpochSecond()).integer(2, time.getNano());
    }

    private static Protobuf located(Protobuf message, int number, @Nullable Location location) {
        return location == null
                ? message
                : message.message(
                        number,
                        new Protobuf()
                                .float64(1, location.latitudeDegrees())
                                .float64(2, location.longitudeDegrees())
                                .float64(3, location.altitudeMetres())
                                .integer(4, LOCATION_FROM_CONFIG));
    }
}

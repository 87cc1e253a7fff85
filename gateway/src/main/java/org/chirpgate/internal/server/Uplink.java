package org.chirpgate.internal.server;

import java.time.Instant;
import org.chirpgate.AnyPacket;
import org.chirpgate.Channel;
import org.chirpgate.Packet;

/**
 * A packet with what only the gateway knows about it.
 *
 * @param packet with the radio's calibration in its RSSI
 * @param counterMicros the gateway's counter at the frame's end; each protocol cuts it to its own width
 * @param time the wall time of the frame's end
 * @param calibrated whether its RSSI is in dBm, and not in dBFS
 */
public record Uplink(AnyPacket packet, long counterMicros, Instant time, boolean calibrated) {
    /** At 290 K. */
    private static final double THERMAL_NOISE_DBM_PER_HZ = -174;

    /** Describes a packet of a calibrated radio. */
    public Uplink(AnyPacket packet, long counterMicros, Instant time) {
        this(packet, counterMicros, time, true);
    }

    /** Never sent. Encoding it at the start loads the classes that the first real uplink would wait for. */
    public static Uplink rehearsal() {
        Channel channel = Channel.of(868_100_000, 125e3);
        String frame = "40" + "00".repeat(15);
        return new Uplink(
                new Packet(0, 0, channel, 0, 0, 7, 5, false, 0x34, Packet.Crc.OK, frame, 1.5, -50, 0),
                1,
                Instant.now());
    }

    /** Returns the power of signal and noise together, which is what a concentrator calls RSSI. */
    public short channelRssiDbm() {
        return wholeDb(signalDbm() + 10 * Math.log10(1 + Math.pow(10, -snrDb() / 10)));
    }

    public short signalRssiDbm() {
        return wholeDb(signalDbm());
    }

    /**
     * Servers give downlinks to the gateway that reports the most power. So an uncalibrated radio reports the least that
     * can give its SNR, which is that of a receiver with no noise of its own.
     */
    private double signalDbm() {
        return calibrated
                ? packet.rssiDbfs()
                : THERMAL_NOISE_DBM_PER_HZ + 10 * Math.log10(packet.channel().bandwidthHz()) + snrDb();
    }

    /** Returns the SNR to a tenth. It is finite, as JSON needs, even where a simulation has no noise. */
    public double snrDb() {
        return Math.clamp(Math.round(packet.snrDb() * 10), -999, 999) / 10.0;
    }

    private static short wholeDb(double db) {
        return (short) Math.clamp(Math.round(db), -999, 999);
    }
}

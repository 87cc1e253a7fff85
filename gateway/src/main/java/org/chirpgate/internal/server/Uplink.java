package org.chirpgate.internal.server;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.chirpgate.AntennaLevel;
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
 * @param antennas how each heard it, with the same calibration, if the radio has several
 */
public record Uplink(
        AnyPacket packet, long counterMicros, Instant time, boolean calibrated, List<AntennaLevel> antennas) {
    /** At 290 K. */
    private static final double THERMAL_NOISE_DBM_PER_HZ = -174;

    /** Describes a packet of a calibrated radio with one antenna. */
    public Uplink(AnyPacket packet, long counterMicros, Instant time) {
        this(packet, counterMicros, time, true, List.of());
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
        return level().channelRssiDbm();
    }

    public short signalRssiDbm() {
        return level().signalRssiDbm();
    }

    /** Returns the SNR to a tenth. It is finite, as JSON needs, even where a simulation has no noise. */
    public double snrDb() {
        return level().snrDb();
    }

    /** Returns the antenna with the best SNR. */
    public int bestAntenna() {
        return antennas.stream()
                .max(Comparator.comparingDouble(AntennaLevel::snrDb))
                .map(AntennaLevel::antenna)
                .orElse(0);
    }

    public RoundedLevel level(AntennaLevel antenna) {
        return level(antenna.snrDb(), antenna.rssiDbfs());
    }

    /** Adding antennas raises the SNR and not the power at any of them, so the RSSI is that of the strongest. */
    private RoundedLevel level() {
        RoundedLevel whole = level(packet.snrDb(), packet.rssiDbfs());
        RoundedLevel strongest = antennas.stream()
                .map(this::level)
                .max(Comparator.comparingInt(RoundedLevel::signalRssiDbm).thenComparingDouble(RoundedLevel::snrDb))
                .orElse(whole);
        return new RoundedLevel(whole.snrDb(), strongest.signalRssiDbm(), strongest.channelRssiDbm());
    }

    /**
     * Servers give downlinks to the gateway that reports the most power. So an uncalibrated radio reports the least that
     * can give its SNR, which is that of a receiver with no noise of its own.
     */
    private RoundedLevel level(double snrDb, double rssiDb) {
        double noiseDbm =
                THERMAL_NOISE_DBM_PER_HZ + 10 * Math.log10(packet.channel().bandwidthHz());
        return RoundedLevel.of(snrDb, calibrated ? rssiDb : noiseDbm + snrDb);
    }
}

package org.chirpgate.internal.server.station;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.Json;
import org.chirpgate.internal.server.Uplink;
import org.jspecify.annotations.Nullable;

/** What a gateway says in the LNS protocol of LoRa Basics Station, which carries LoRaWAN frames field by field. */
final class StationMessages {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();
    private static final HexFormat DASHED = HEX.withDelimiter("-");
    private static final int JOIN_REQUEST_BYTES = 23;
    private static final int OPTIONS_OFFSET = 8;
    private static final int MIC_BYTES = 4;

    /** The low bits of an {@code xtime}. The byte above them tags the run. */
    static final int COUNTER_BITS = 48;

    private StationMessages() {}

    /** Returns the question for {@code /router-info}, with the EUI as an id6. */
    static String discovery(Eui gateway) {
        return Json.object()
                .put("router", gateway.toString().replaceAll("(.{4})(?!$)", "$1:"))
                .toString();
    }

    static String version() {
        return Json.object()
                .put("msgtype", "version")
                .put("station", "chirpgate")
                .put("firmware", "")
                .put("package", "")
                .put("model", "sdr")
                .put("protocol", 2)
                .put("features", "")
                .toString();
    }

    /**
     * Returns a {@code jreq}, {@code updf} or {@code propdf}, or null for a packet that the protocol cannot describe or
     * the server does not want.
     *
     * @param runTag 1 to 255; it tells the server when the counter has started again
     * @param refTimeSeconds the server's clock as the gateway last heard it, brought up to now, or 0
     */
    static @Nullable String uplink(Uplink uplink, RouterConfig config, int runTag, double refTimeSeconds) {
        AnyPacket packet = uplink.packet();
        int dataRate = packet instanceof Packet lora
                ? config.dataRate(lora.spreadingFactor(), lora.channel().bandwidthHz())
                : config.fskDataRate();
        boolean describable = dataRate >= 0
                && packet.crc() == Packet.Crc.OK
                && packet.channel().freqHz() >>> Integer.SIZE == 0;
        ObjectNode message = describable ? frame(packet.payload(), config) : null;
        if (message == null) {
            return null;
        }
        message.put("RefTime", refTimeSeconds)
                .put("DR", dataRate)
                .put("Freq", packet.channel().freqHz())
                .putObject("upinfo")
                .put("rctx", packet.radio())
                .put("xtime", xtime(runTag, uplink.counterMicros()))
                .put("gpstime", 0)
                .put("fts", -1)
                .put("rssi", uplink.channelRssiDbm())
                .put("snr", uplink.snrDb())
                .put("rxtime", ChronoUnit.MICROS.between(Instant.EPOCH, uplink.time()) / 1e6);
        return message.toString();
    }

    static long xtime(int runTag, long counterMicros) {
        return ((long) runTag << COUNTER_BITS) | (counterMicros & ((1L << COUNTER_BITS) - 1));
    }

    static int runTag(long xtime) {
        return (int) (xtime >> COUNTER_BITS) & 0xFF;
    }

    private static @Nullable ObjectNode frame(byte[] bytes, RouterConfig config) {
        // The low two bits are the major version, of which there is one.
        if (bytes.length == 0 || (bytes[0] & 3) != 0) {
            return null;
        }
        ByteBuffer frame = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        return switch ((bytes[0] & 0xFF) >> 5) {
            case 0 -> joinRequest(frame, config);
            case 2, 4 -> data(frame, bytes, config);
            case 7 -> Json.object().put("msgtype", "propdf").put("FRMPayload", HEX.formatHex(bytes));
            default -> null;
        };
    }

    private static @Nullable ObjectNode joinRequest(ByteBuffer frame, RouterConfig config) {
        if (frame.limit() != JOIN_REQUEST_BYTES || !config.wantsJoin(frame.getLong(1))) {
            return null;
        }
        return Json.object()
                .put("msgtype", "jreq")
                .put("MHdr", frame.get(0) & 0xFF)
                .put("JoinEui", dashed(frame.getLong(1)))
                .put("DevEui", dashed(frame.getLong(9)))
                .put("DevNonce", frame.getShort(17) & 0xFFFF)
                .put("MIC", frame.getInt(19));
    }

    private static @Nullable ObjectNode data(ByteBuffer frame, byte[] bytes, RouterConfig config) {
        int mic = bytes.length - MIC_BYTES;
        if (mic < OPTIONS_OFFSET) {
            return null;
        }
        int port = OPTIONS_OFFSET + (bytes[5] & 15);
        if (port > mic || !config.wantsDevice(frame.getInt(1))) {
            return null;
        }
        return Json.object()
                .put("msgtype", "updf")
                .put("MHdr", bytes[0] & 0xFF)
                .put("DevAddr", frame.getInt(1))
                .put("FCtrl", bytes[5] & 0xFF)
                .put("FCnt", frame.getShort(6) & 0xFFFF)
                .put("FOpts", HEX.formatHex(bytes, OPTIONS_OFFSET, port))
                .put("FPort", port == mic ? -1 : bytes[port] & 0xFF)
                .put("FRMPayload", HEX.formatHex(bytes, Math.min(port + 1, mic), mic))
                .put("MIC", frame.getInt(mic));
    }

    private static String dashed(long eui) {
        return DASHED.formatHex(ByteBuffer.allocate(Long.BYTES).putLong(eui).array());
    }
}

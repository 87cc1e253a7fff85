package org.chirpgate.internal.server.semtech;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import org.chirpgate.AntennaLevel;
import org.chirpgate.AnyPacket;
import org.chirpgate.FskPacket;
import org.chirpgate.Packet;
import org.chirpgate.internal.server.Eui;
import org.chirpgate.internal.server.ForwarderSettings.Location;
import org.chirpgate.internal.server.IntervalCounts;
import org.chirpgate.internal.server.Json;
import org.chirpgate.internal.server.RoundedLevel;
import org.chirpgate.internal.server.Uplink;
import org.jspecify.annotations.Nullable;

/**
 * The datagrams of the Semtech UDP protocol, version 2. ChirpStack refuses a whole datagram for one fraction in an
 * integer key, one number out of range or one time in another layout, so every value is forced into its type.
 */
final class SemtechMessages {
    private static final byte VERSION = 2;
    private static final int HEADER_BYTES = 4;
    private static final int PUSH_DATA = 0;
    private static final int PUSH_ACK = 1;
    private static final int PULL_DATA = 2;
    private static final int PULL_RESP = 3;
    private static final int PULL_ACK = 4;
    private static final int TX_ACK = 5;
    private static final DateTimeFormatter PACKET_TIME = utc("uuuu-MM-dd'T'HH:mm:ss.SSSSSS'Z'");
    private static final DateTimeFormatter STATISTICS_TIME = utc("uuuu-MM-dd HH:mm:ss 'GMT'");

    enum Kind {
        PUSH_ACK,
        PULL_ACK,
        DOWNLINK
    }

    /** A datagram from the server. Only a downlink has a {@code txpk}. */
    record Reply(Kind kind, short token, JsonNode txpk) {}

    private SemtechMessages() {}

    /** Returns one element of the {@code rxpk} array. */
    static String rxpk(Uplink uplink) {
        AnyPacket packet = uplink.packet();
        byte[] payload = packet.payload();
        String kilohertz = BigDecimal.valueOf(Math.round(packet.channel().bandwidthHz() / 10), 2)
                .stripTrailingZeros()
                .toPlainString();
        int crc = switch (packet.crc()) {
            case OK -> 1;
            case BAD -> -1;
            case NONE -> 0;
        };
        ObjectNode rxpk = Json.object()
                .put("tmst", uplink.counterMicros() & 0xFFFF_FFFFL)
                .put("time", PACKET_TIME.format(uplink.time()))
                .put("chan", Math.min(packet.channelIndex(), 255))
                .put("rfch", Math.min(packet.radio(), 255))
                .put("freq", megahertz(packet.channel().freqHz()))
                .put("stat", crc);
        if (packet instanceof FskPacket fsk) {
            rxpk.put("modu", "FSK").put("datr", fsk.channel().bitRate());
        } else if (packet instanceof Packet lora) {
            rxpk.put("modu", "LORA")
                    .put("datr", "SF" + lora.spreadingFactor() + "BW" + kilohertz)
                    .put("codr", "4/" + lora.codingRate());
        }
        // The Things Stack sends downlinks only to antenna 0, so a list without that one would cost the answer.
        if (!uplink.antennas().isEmpty() && uplink.antennas().getFirst().antenna() == 0) {
            for (AntennaLevel antenna : uplink.antennas()) {
                RoundedLevel level = uplink.level(antenna);
                rxpk.withArrayProperty("rsig")
                        .addObject()
                        .put("ant", antenna.antenna())
                        .put("chan", rxpk.path("chan").asInt())
                        .put("rssic", level.channelRssiDbm())
                        .put("rssis", level.signalRssiDbm())
                        .put("lsnr", level.snrDb());
            }
        }
        return rxpk.put("rssi", uplink.channelRssiDbm())
                .put("rssis", uplink.signalRssiDbm())
                .put("lsnr", uplink.snrDb())
                .put("foff", Math.round((float) packet.cfoHz()))
                .put("size", payload.length)
                .put("data", Base64.getEncoder().encodeToString(payload))
                .toString();
    }

    static byte[] uplinks(short token, Eui gateway, List<String> rxpks) {
        return datagram(token, PUSH_DATA, gateway, "{\"rxpk\":[" + String.join(",", rxpks) + "]}");
    }

    static byte[] statistics(
            short token, Eui gateway, Instant time, IntervalCounts.Snapshot counts, @Nullable Location location) {
        ObjectNode body = Json.object();
        ObjectNode stat = body.putObject("stat").put("time", STATISTICS_TIME.format(time));
        if (location != null) {
            stat.put("lati", location.latitudeDegrees())
                    .put("long", location.longitudeDegrees())
                    .put("alti", Math.round(location.altitudeMetres()));
        }
        stat.put("rxnb", counts.received())
                .put("rxok", counts.good())
                .put("rxfw", counts.sent())
                .put("ackr", counts.acknowledgedPercent())
                .put("dwnb", counts.downlinks())
                .put("txnb", counts.emitted());
        return datagram(token, PUSH_DATA, gateway, body.toString());
    }

    static byte[] keepalive(short token, Eui gateway) {
        return datagram(token, PULL_DATA, gateway, "");
    }

    static byte[] txAck(short token, Eui gateway, String json) {
        return datagram(token, TX_ACK, gateway, json);
    }

    /** Returns null for a datagram that no server should send. */
    static @Nullable Reply parse(byte[] datagram) {
        if (datagram.length < HEADER_BYTES || datagram[0] != VERSION) {
            return null;
        }
        short token = ByteBuffer.wrap(datagram).getShort(1);
        String body = new String(datagram, HEADER_BYTES, datagram.length - HEADER_BYTES, UTF_8);
        JsonNode txpk = Json.read(body).path("txpk");
        return switch (datagram[3]) {
            case PUSH_ACK -> new Reply(Kind.PUSH_ACK, token, txpk);
            case PULL_ACK -> new Reply(Kind.PULL_ACK, token, txpk);
            case PULL_RESP -> txpk.isObject() ? new Reply(Kind.DOWNLINK, token, txpk) : null;
            default -> null;
        };
    }

    /** Servers multiply by a million and truncate, so a double just below the true value would miss its channel. */
    private static double megahertz(long hertz) {
        double nearest = hertz / 1e6;
        return (long) (nearest * 1e6) < hertz ? Math.nextUp(nearest) : nearest;
    }

    private static byte[] datagram(short token, int type, Eui gateway, String json) {
        byte[] body = json.getBytes(UTF_8);
        return ByteBuffer.allocate(HEADER_BYTES + Long.BYTES + body.length)
                .put(VERSION)
                .putShort(token)
                .put((byte) type)
                .putLong(gateway.value())
                .put(body)
                .array();
    }

    private static DateTimeFormatter utc(String pattern) {
        return DateTimeFormatter.ofPattern(pattern, Locale.ROOT).withZone(ZoneOffset.UTC);
    }
}

package org.chirpgate.internal.output;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.chirpgate.AnyPacket;
import org.chirpgate.Packet;

/**
 * What a LoRaWAN frame shows without its keys, as text.
 *
 * @param type the message type
 * @param devAddr eight hexadecimal digits, or empty unless it is a data frame
 * @param frameCount the low 16 bits of FCnt, or empty likewise
 */
public record LoRaWanHeader(String type, String devAddr, String frameCount) {
    private static final int PUBLIC_SYNC_WORD = 0x34;
    private static final int MIN_DATA_BYTES = 12;

    /** The bit of FCtrl with which a device asks for an answer. */
    private static final int RESERVED_IN_DOWNLINKS = 0x40;

    private static final List<String> TYPES = List.of(
            "JoinRequest", "JoinAccept", "UnconfUp", "UnconfDown", "ConfUp", "ConfDown", "Rejoin", "Proprietary");

    /** Reads a packet that has the public sync word, an undamaged payload and the length that its type needs. */
    public static Optional<LoRaWanHeader> of(AnyPacket packet) {
        boolean foreign = packet instanceof Packet lora && lora.syncWord() != PUBLIC_SYNC_WORD;
        boolean eligible = !foreign && packet.crc() != Packet.Crc.BAD;
        return eligible ? of(packet.payload()) : Optional.empty();
    }

    /** Reads a payload that has the length that its type needs. */
    public static Optional<LoRaWanHeader> of(byte[] frame) {
        // The low five bits are reserved or name the major version, and are zero in every LoRaWAN release.
        if (frame.length == 0 || (frame[0] & 0x1F) != 0) {
            return Optional.empty();
        }
        int type = (frame[0] & 0xFF) >> 5;
        boolean fits = switch (type) {
            case 0 -> frame.length == 23;
            case 1 -> frame.length == 17 || frame.length == 33;
            case 6 -> frame.length == 19 || frame.length == 24;
            case 7 -> true;
            default -> frame.length >= MIN_DATA_BYTES && frame.length >= MIN_DATA_BYTES + (frame[5] & 15);
        };
        if (!fits) {
            return Optional.empty();
        }
        if (type < 2 || type > 5) {
            return Optional.of(new LoRaWanHeader(TYPES.get(type), "", ""));
        }
        ByteBuffer fields = ByteBuffer.wrap(frame).order(ByteOrder.LITTLE_ENDIAN);
        return Optional.of(new LoRaWanHeader(
                TYPES.get(type),
                HexFormat.of().toHexDigits(fields.getInt(1)),
                Integer.toString(fields.getShort(6) & 0xFFFF)));
    }

    /** Returns whether a payload is a well-formed join accept or data downlink. */
    public static boolean isDownlink(byte[] frame) {
        String type = typeOf(frame);
        return type.equals("JoinAccept") || (type.endsWith("Down") && (frame[5] & RESERVED_IN_DOWNLINKS) == 0);
    }

    /** Returns whether a payload asks for a new session. */
    public static boolean isJoin(byte[] frame) {
        return List.of("JoinRequest", "Rejoin").contains(typeOf(frame));
    }

    private static String typeOf(byte[] frame) {
        return of(frame).map(LoRaWanHeader::type).orElse("");
    }
}

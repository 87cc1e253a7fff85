package org.chirpgate;

/**
 * One received LoRa frame. Times count from the radio's first sample, skipped samples included.
 *
 * @param radio index of the radio, in the order given to the builder
 * @param channelIndex index of the channel in that radio's list
 * @param channel the channel on which it was heard
 * @param startSeconds when the preamble began
 * @param endSeconds when the last symbol ended
 * @param spreadingFactor 5 to 12
 * @param codingRate 5 to 8, for 4/5 to 4/8
 * @param ldro whether the frame used low-data-rate optimisation
 * @param syncWord 0x34 on public LoRaWAN networks
 * @param crc whether the payload can be trusted
 * @param payloadHex the payload in lower-case hexadecimal; {@link #payload} gives the bytes
 * @param snrDb signal power over the channel's noise floor, in the channel's bandwidth
 * @param rssiDbfs signal power, where a full-scale carrier is 0
 * @param cfoHz carrier offset from the channel's nominal centre, during the preamble
 */
public record Packet(
        int radio,
        int channelIndex,
        Channel channel,
        double startSeconds,
        double endSeconds,
        int spreadingFactor,
        int codingRate,
        boolean ldro,
        int syncWord,
        Crc crc,
        String payloadHex,
        double snrDb,
        double rssiDbfs,
        double cfoHz)
        implements AnyPacket {

    /** The verdict on a payload. */
    public enum Crc {
        /** The CRC holds, and no other reading of the frame is nearly as likely. */
        OK,
        /** The payload is damaged, or too doubtful to pass on. */
        BAD,
        /** The frame carries no CRC, and nothing suggests damage. */
        NONE
    }

    /** Returns the payload in a new array. */
    @Override
    public byte[] payload() {
        return AnyPacket.super.payload();
    }
}

package org.chirpgate;

import java.util.HexFormat;

/**
 * A {@link Packet} or an {@link FskPacket}. Times count from the radio's first sample, skipped samples included. Later
 * releases may add kinds and methods, so do not implement it.
 */
public interface AnyPacket {
    /** Returns the index of the radio, in the order given to the builder. */
    int radio();

    /** Returns the index of the channel in that radio's list. */
    int channelIndex();

    /** Returns the channel on which it was heard. */
    AnyChannel channel();

    /** Returns when the preamble began. */
    double startSeconds();

    /** Returns when the last symbol or bit ended. */
    double endSeconds();

    /** Returns whether the payload can be trusted. */
    Packet.Crc crc();

    /** Returns the payload in lower-case hexadecimal. */
    String payloadHex();

    /** Returns the payload in a new array. */
    default byte[] payload() {
        return HexFormat.of().parseHex(payloadHex());
    }

    /** Returns the signal's power over the channel's noise floor, in the channel's bandwidth. */
    double snrDb();

    /** Returns the signal's power, where a full-scale carrier is 0. */
    double rssiDbfs();

    /** Returns the carrier's offset from the channel's nominal centre. */
    double cfoHz();
}

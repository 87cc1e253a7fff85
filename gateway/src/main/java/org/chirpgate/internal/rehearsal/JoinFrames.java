package org.chirpgate.internal.rehearsal;

/**
 * The LoRaWAN frames of one join and one confirmed uplink, in their order. Each method checks the frame that it answers,
 * and throws {@link IllegalStateException} if that is wrong.
 */
public interface JoinFrames {
    byte[] joinRequest();

    byte[] joinAccept(byte[] joinRequest);

    byte[] confirmedUplink(byte[] joinAccept);

    byte[] acknowledgement(byte[] confirmedUplink);

    void checkAcknowledgement(byte[] acknowledgement);
}

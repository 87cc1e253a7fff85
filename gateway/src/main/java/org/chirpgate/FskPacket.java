package org.chirpgate;

/**
 * One frame from an {@link FskChannel}. Its {@link #crc} is {@code OK} or {@code BAD}, and its {@link #startSeconds}
 * assumes LoRaWAN's preamble of five bytes. Eb/N0 is 4 dB above its {@link #snrDb}.
 */
public interface FskPacket extends AnyPacket {
    @Override
    FskChannel channel();
}

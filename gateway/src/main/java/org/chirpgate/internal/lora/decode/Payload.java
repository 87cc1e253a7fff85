package org.chirpgate.internal.lora.decode;

import org.chirpgate.internal.lora.phy.FrameCode;

/**
 * A frame's contents as finally decoded.
 *
 * @param shifts of all data symbols, padding included
 * @param trusted whether any CRC holds and no other reading comes close
 */
public record Payload(FrameCode code, byte[] bytes, int[] shifts, boolean trusted) {}

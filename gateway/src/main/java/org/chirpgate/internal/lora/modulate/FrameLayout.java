package org.chirpgate.internal.lora.modulate;

import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.lora.phy.Framing;

/**
 * All that shapes a frame but its payload.
 *
 * @param lateGrid whether data starts a chip late with every shift one higher, as most software transmitters send it
 * @param signedSync whether sync nibbles from 8 up are sent as negative shifts, as the SX126x sends them
 */
public record FrameLayout(
        FrameCode code, int preambleSymbols, int syncWord, boolean inverted, boolean lateGrid, boolean signedSync) {

    /** Returns the length of the frame. */
    public double chips() {
        Framing framing = code.framing();
        return dataStartChips() + (double) (framing.fillerSymbols() + code.symbols()) * framing.chips();
    }

    double downchirpStartChips() {
        return (double) (preambleSymbols + Framing.SYNC_SYMBOLS)
                * code.framing().chips();
    }

    double dataStartChips() {
        return downchirpStartChips() + code.framing().downchirpChips() + (lateGrid ? 1 : 0);
    }
}

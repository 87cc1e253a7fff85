package org.chirpgate.internal.transmit;

import java.util.function.DoubleUnaryOperator;
import org.chirpgate.internal.fsk.modulate.FskWaveform;
import org.chirpgate.internal.fsk.phy.FskFrame;
import org.chirpgate.internal.text.Decimals;

/**
 * GFSK as a concentrator sends it, in a channel of 125 kHz. The constructor names a bad value in an {@link
 * IllegalArgumentException}.
 *
 * @param deviationHz 0 for half the bit rate, as in LoRaWAN
 * @param preambleBytes 0 for the usual
 */
public record FskModulation(int bitRate, int deviationHz, int preambleBytes, boolean crc) implements Modulation {
    /** LoRaWAN's one FSK mode. Its devices drop a downlink that has no CRC. */
    public static final FskModulation LORAWAN = new FskModulation(50_000, 0, 0, true);

    private static final int BANDWIDTH_HZ = 125_000;

    /** A concentrator's slowest. */
    private static final int MIN_BIT_RATE = 500;

    public FskModulation {
        deviationHz = deviationHz == 0 ? bitRate / 2 : deviationHz;
        // Carson's rule.
        if (bitRate < MIN_BIT_RATE || deviationHz < 0 || bitRate + 2L * deviationHz > BANDWIDTH_HZ) {
            throw new IllegalArgumentException("FSK at " + bitRate + " bit/s with a deviation of " + deviationHz
                    + " Hz is slower than " + MIN_BIT_RATE + " bit/s or does not fit in 125 kHz");
        }
        if (preambleBytes < 0 || preambleBytes > FskFrame.MAX_PREAMBLE_BYTES) {
            throw new IllegalArgumentException("the preamble is not of 0 to " + FskFrame.MAX_PREAMBLE_BYTES + " bytes");
        }
        preambleBytes =
                preambleBytes == 0 ? FskFrame.PREAMBLE_BYTES : Math.max(FskFrame.MIN_PREAMBLE_BYTES, preambleBytes);
    }

    @Override
    public double bandwidthHz() {
        return BANDWIDTH_HZ;
    }

    @Override
    public String dataRate() {
        return "FSK" + Decimals.upTo(bitRate / 1e3, 3);
    }

    @Override
    public double seconds(int payloadBytes) {
        return 8.0 * FskFrame.encode(new byte[payloadBytes], preambleBytes, crc).length / bitRate;
    }

    @Override
    public DoubleUnaryOperator phase(byte[] payload) {
        byte[] frame = FskFrame.encode(payload, preambleBytes, crc);
        FskWaveform waveform = new FskWaveform(frame, 2.0 * deviationHz / bitRate, FskWaveform.USUAL_BT);
        return seconds -> waveform.phase(seconds * bitRate);
    }
}

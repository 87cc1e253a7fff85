package org.chirpgate.internal.transmit;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.chirpgate.internal.lora.modulate.FrameLayout;
import org.chirpgate.internal.lora.modulate.Modulator;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.phy.Header;
import org.chirpgate.internal.text.Hertz;

/**
 * LoRa as a concentrator sends it. The constructor names a bad value in an {@link IllegalArgumentException}.
 *
 * @param codingRate 5 to 8, for 4/5 to 4/8
 * @param networkSyncWord see {@link #syncWord}
 */
public record LoraModulation(
        int sf,
        double bandwidthHz,
        int codingRate,
        int preambleSymbols,
        int networkSyncWord,
        boolean inverted,
        boolean explicitHeader,
        boolean crc)
        implements Modulation {

    public static final int USUAL_PREAMBLE = 8;
    public static final int PUBLIC_SYNC_WORD = 0x34;
    private static final int PRIVATE_SYNC_WORD = 0x12;

    // What a concentrator's registers allow.
    private static final int MIN_PREAMBLE = 6;
    private static final int MAX_PREAMBLE = 65_535;
    private static final List<Double> BANDWIDTHS_HZ = List.of(125e3, 250e3, 500e3);

    public LoraModulation {
        if (sf < 5 || sf > 12) {
            throw new IllegalArgumentException("the spreading factor " + sf + " is not from 5 to 12");
        }
        if (!BANDWIDTHS_HZ.contains(bandwidthHz)) {
            throw new IllegalArgumentException(
                    "the bandwidth " + Hertz.format(bandwidthHz) + "Hz is not 125, 250 or 500 kHz");
        }
        if (codingRate < 5 || codingRate > 8) {
            throw new IllegalArgumentException("the coding rate is not from 4/5 to 4/8");
        }
        if (preambleSymbols < 0 || preambleSymbols > MAX_PREAMBLE) {
            throw new IllegalArgumentException("the preamble is not of 0 to " + MAX_PREAMBLE + " symbols");
        }
        preambleSymbols = preambleSymbols == 0 ? USUAL_PREAMBLE : Math.max(MIN_PREAMBLE, preambleSymbols);
    }

    /** Returns the sync word that is sent. Like an SX1302, SF5 and SF6 use the private one on public networks too. */
    public int syncWord() {
        return sf < 7 && networkSyncWord == PUBLIC_SYNC_WORD ? PRIVATE_SYNC_WORD : networkSyncWord;
    }

    @Override
    public String dataRate() {
        return "SF" + sf + "BW" + Math.round(bandwidthHz / 1e3);
    }

    @Override
    public double seconds(int payloadBytes) {
        return layout(payloadBytes).chips() / bandwidthHz;
    }

    @Override
    public DoubleUnaryOperator phase(byte[] payload) {
        Modulator modulator = new Modulator(layout(payload.length), payload);
        return seconds -> modulator.phase(seconds * bandwidthHz);
    }

    private FrameLayout layout(int payloadBytes) {
        Framing framing = new Framing(sf, explicitHeader, false);
        FrameCode code =
                new FrameCode(framing, new Header(payloadBytes, codingRate, crc), framing.usualLdro(bandwidthHz));
        return new FrameLayout(code, preambleSymbols, syncWord(), inverted, false, false);
    }
}

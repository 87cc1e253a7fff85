package org.chirpgate.internal.simulate;

import org.chirpgate.internal.lora.modulate.FrameLayout;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.phy.Header;
import org.jspecify.annotations.Nullable;

/**
 * One LoRa frame on the air. {@link SimulatedFrame} defines most of its parts.
 *
 * @param lateGrid whether data starts a chip late with every shift one higher, as most software transmitters send it
 * @param signedSync whether sync nibbles from 8 up are sent as negative shifts, as the SX126x sends them
 */
public record Transmission(
        FrameCode code,
        byte[] payload,
        long freqHz,
        double bandwidthHz,
        double startSeconds,
        double snrDb,
        double ppm,
        double cfoHz,
        double driftHzPerSecond,
        int preambleSymbols,
        int syncWord,
        boolean inverted,
        boolean lateGrid,
        boolean signedSync,
        Variation variation)
        implements SimulatedFrame {

    /** Starts from a flawless LoRaWAN uplink at 868.1 MHz, 125 kHz and 10 dB. */
    public static Builder of(int sf, byte[] payload) {
        return new Builder(sf, payload);
    }

    public int sf() {
        return code.framing().sf();
    }

    /** Returns the chips sent in a second, by the radio's clock. */
    public double chipRateHz() {
        return bandwidthHz * (1 + ppm * 1e-6);
    }

    @Override
    public boolean crc() {
        return code.header().crc();
    }

    @Override
    public double endSeconds() {
        return startSeconds + layout().chips() / chipRateHz();
    }

    FrameLayout layout() {
        return new FrameLayout(code, preambleSymbols, syncWord, inverted, lateGrid, signedSync);
    }

    /** Collects what differs from the default. */
    public static final class Builder extends FrameBuilder<Builder> {
        private final int sf;
        private final byte[] payload;
        private long freqHz = 868_100_000;
        private double bandwidthHz = 125e3;
        private int codingRate = 5;
        private int preambleSymbols = 8;
        private int syncWord = 0x34;
        private boolean explicit = true;
        private boolean sx127x;
        private boolean inverted;
        private boolean lateGrid;
        private boolean signedSync;
        private @Nullable Boolean ldro;

        private Builder(int sf, byte[] payload) {
            this.sf = sf;
            this.payload = payload.clone();
        }

        @Override
        Builder self() {
            return this;
        }

        public Builder channel(long centerHz, double widthHz) {
            freqHz = centerHz;
            bandwidthHz = widthHz;
            return this;
        }

        public Builder codingRate(int value) {
            codingRate = value;
            return this;
        }

        public Builder preambleSymbols(int value) {
            preambleSymbols = value;
            return this;
        }

        public Builder syncWord(int value) {
            syncWord = value;
            return this;
        }

        /** Leaves the header out, with SF6 framed as the SX127x or as the SX126x does it. */
        public Builder implicit(boolean likeSx127x) {
            explicit = false;
            sx127x = likeSx127x;
            return this;
        }

        public Builder inverted(boolean value) {
            inverted = value;
            return this;
        }

        public Builder lateGrid(boolean value) {
            lateGrid = value;
            return this;
        }

        public Builder signedSync(boolean value) {
            signedSync = value;
            return this;
        }

        /** Overrides the usual rule for low-data-rate optimisation. */
        public Builder ldro(boolean value) {
            ldro = value;
            return this;
        }

        @Override
        public Transmission build() {
            Framing framing = new Framing(sf, explicit, sx127x);
            Header header = new Header(payload.length, codingRate, crc);
            return new Transmission(
                    new FrameCode(framing, header, ldro == null ? framing.usualLdro(bandwidthHz) : ldro),
                    payload,
                    freqHz,
                    bandwidthHz,
                    startSeconds,
                    snrDb,
                    ppm,
                    cfoHz,
                    driftHzPerSecond,
                    preambleSymbols,
                    syncWord,
                    inverted,
                    lateGrid,
                    signedSync,
                    variation());
        }
    }
}

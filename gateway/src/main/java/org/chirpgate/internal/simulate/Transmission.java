package org.chirpgate.internal.simulate;

import java.util.function.DoubleUnaryOperator;
import org.chirpgate.internal.lora.modulate.FrameLayout;
import org.chirpgate.internal.lora.phy.FrameCode;
import org.chirpgate.internal.lora.phy.Framing;
import org.chirpgate.internal.lora.phy.Header;
import org.jspecify.annotations.Nullable;

/**
 * One frame on the air, with its sender's flaws.
 *
 * @param startSeconds when the preamble begins
 * @param snrDb signal power over the noise in the frame's bandwidth
 * @param ppm crystal error, which moves both the carrier and the symbol clock
 * @param cfoHz a further carrier offset that leaves the symbol clock alone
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
        Variation variation) {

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

    /** Returns the carrier's offset from the nominal centre at the start. */
    public double carrierOffsetHz() {
        return freqHz * ppm * 1e-6 + cfoHz;
    }

    public double endSeconds() {
        return startSeconds + layout().chips() / chipRateHz();
    }

    FrameLayout layout() {
        return new FrameLayout(code, preambleSymbols, syncWord, inverted, lateGrid, signedSync);
    }

    /** Collects what differs from the default. */
    public static final class Builder {
        private final int sf;
        private final byte[] payload;
        private long freqHz = 868_100_000;
        private double bandwidthHz = 125e3;
        private double startSeconds;
        private double snrDb = 10;
        private double ppm;
        private double cfoHz;
        private double driftHzPerSecond;
        private int codingRate = 5;
        private int preambleSymbols = 8;
        private int syncWord = 0x34;
        private boolean crc = true;
        private boolean explicit = true;
        private boolean sx127x;
        private boolean inverted;
        private boolean lateGrid;
        private boolean signedSync;
        private double dopplerHz;
        private double linewidthHz;
        private @Nullable DoubleUnaryOperator gain;
        private @Nullable DoubleUnaryOperator phase;
        private @Nullable Boolean ldro;

        private Builder(int sf, byte[] payload) {
            this.sf = sf;
            this.payload = payload.clone();
        }

        public Builder channel(long centerHz, double widthHz) {
            freqHz = centerHz;
            bandwidthHz = widthHz;
            return this;
        }

        public Builder startSeconds(double value) {
            startSeconds = value;
            return this;
        }

        public Builder snrDb(double value) {
            snrDb = value;
            return this;
        }

        public Builder ppm(double value) {
            ppm = value;
            return this;
        }

        public Builder cfoHz(double value) {
            cfoHz = value;
            return this;
        }

        public Builder driftHzPerSecond(double value) {
            driftHzPerSecond = value;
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

        public Builder crc(boolean value) {
            crc = value;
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

        /**
         * Adds flat Rayleigh fading with a mean power of 1 over the frame. The seed of the {@link Air} picks the fades.
         *
         * @param spreadHz the largest Doppler shift, which is the sender's speed over the wavelength
         */
        public Builder fading(double spreadHz) {
            dopplerHz = spreadHz;
            return this;
        }

        /** Adds the phase noise of an oscillator whose line is this wide at half its power. */
        public Builder linewidthHz(double value) {
            linewidthHz = value;
            return this;
        }

        /** Multiplies the amplitude by a function of the seconds since the frame's start. */
        public Builder gain(DoubleUnaryOperator factor) {
            gain = factor;
            return this;
        }

        /** Adds to the phase a function of the seconds since the frame's start. */
        public Builder phase(DoubleUnaryOperator cycles) {
            phase = cycles;
            return this;
        }

        /** Overrides the usual rule for low-data-rate optimisation. */
        public Builder ldro(boolean value) {
            ldro = value;
            return this;
        }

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
                    new Variation(dopplerHz, linewidthHz, gain, phase));
        }
    }
}
